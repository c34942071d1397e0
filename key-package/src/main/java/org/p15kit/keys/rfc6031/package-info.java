/** Reads and writes the symmetric key packages of RFC 6031. */
package org.p15kit.keys.rfc6031;
