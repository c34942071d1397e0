/** Decodes a file that was dumped from a token into a tree of plain values. */
package org.p15kit.pkcs15.decode;
