/** A card while a batch works on it, and the mark that identifies it. */
package org.p15kit.tool.batch.card;
