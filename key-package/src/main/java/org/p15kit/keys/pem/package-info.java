/** Reads certificates and private keys, and the PEM or S/MIME armour of key files. */
package org.p15kit.keys.pem;
