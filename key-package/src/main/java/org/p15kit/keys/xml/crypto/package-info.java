/** The algorithms of XML Encryption. */
package org.p15kit.keys.xml.crypto;
