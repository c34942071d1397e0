/** Makes and verifies enveloped XML signatures. */
package org.p15kit.keys.xml.signature;
