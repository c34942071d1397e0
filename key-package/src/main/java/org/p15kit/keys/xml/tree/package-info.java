/** Parses XML into small trees, and writes canonical XML. */
package org.p15kit.keys.xml.tree;
