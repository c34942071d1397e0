/** Reads PSKC (RFC 6030) and its drafts. */
package org.p15kit.keys.xml.pskc.read;
