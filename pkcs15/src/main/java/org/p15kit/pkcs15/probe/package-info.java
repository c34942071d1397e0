/** Picks the backend for a card or a file. */
package org.p15kit.pkcs15.probe;
