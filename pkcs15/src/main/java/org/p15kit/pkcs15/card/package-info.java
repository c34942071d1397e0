/** A session with one card: its family, files and PINs, and the commands planned for it. */
package org.p15kit.pkcs15.card;
