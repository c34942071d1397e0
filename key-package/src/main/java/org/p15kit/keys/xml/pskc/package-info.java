/** What the readers and writers of PSKC share. */
package org.p15kit.keys.xml.pskc;
