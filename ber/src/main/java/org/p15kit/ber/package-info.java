/** A tolerant BER reader and a strict DER writer, with the codecs of ASN.1's basic types. */
package org.p15kit.ber;
