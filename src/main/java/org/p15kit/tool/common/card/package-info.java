/** Opening a card by its address: a reader, a simulator image or a soft token. */
package org.p15kit.tool.common.card;
