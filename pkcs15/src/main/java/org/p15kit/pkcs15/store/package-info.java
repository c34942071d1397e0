/** Keeps PKCS #15 objects on a card. {@code docs/layout.md} defines the format and its terms. */
package org.p15kit.pkcs15.store;
