/** A small tolerant BER-TLV reader and a strict DER writer. */
package org.p15kit.ber;
