/** The XML key files: finds their documents and dialect. */
package org.p15kit.keys.xml;
