/** Writes PSKC (RFC 6030) and its 2006 draft. */
package org.p15kit.keys.xml.pskc.write;
