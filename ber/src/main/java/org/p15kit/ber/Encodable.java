package org.p15kit.ber;

/** A value that a {@link DerWriter} can write. */
public interface Encodable {
  /** Returns the DER encoding, tag included, in a new array. */
  byte[] encode();
}
