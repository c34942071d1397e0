package org.p15kit.cardio.connection;

import java.util.Arrays;
import java.util.HexFormat;
import org.jspecify.annotations.Nullable;

/** A card's answer to reset. A malformed one declares nothing. Immutable. */
public final class Atr {
  private static final int CARD_CAPABILITIES = 0x7;

  private final byte[] bytes;

  private Atr(byte[] bytes) {
    this.bytes = bytes;
  }

  /** Returns the ATR with a copy of these bytes. */
  public static Atr of(byte[] bytes) {
    return new Atr(bytes.clone());
  }

  /** Returns a copy of the bytes. */
  public byte[] bytes() {
    return bytes.clone();
  }

  /** Returns the historical bytes, in which cards name themselves. */
  public byte[] historicalBytes() {
    int indicator = 1;
    while (indicator < bytes.length) {
      // The high nibble says which of TA, TB, TC and TD follow; TD is the next indicator.
      int lastOfGroup = indicator + Integer.bitCount(bytes[indicator] & 0xF0);
      if ((bytes[indicator] & 0x80) == 0) {
        int end = lastOfGroup + 1 + (bytes[1] & 0xF);
        return end > bytes.length ? new byte[0] : Arrays.copyOfRange(bytes, lastOfGroup + 1, end);
      }
      indicator = lastOfGroup;
    }
    return new byte[0];
  }

  /** Tells whether the card declares extended Lc and Le fields. */
  public boolean declaresExtendedLength() {
    return (thirdCapabilityByte() & 0x40) != 0;
  }

  /** Returns byte 3 of the card capabilities, a COMPACT-TLV object of ISO 7816-4. */
  private int thirdCapabilityByte() {
    byte[] historical = historicalBytes();
    if (historical.length == 0 || (historical[0] & 0x7F) != 0) {
      return 0;
    }
    // Category 00 ends in three status bytes that are not TLV; category 80 does not.
    int end = historical[0] == 0 ? historical.length - 3 : historical.length;
    int at = 1;
    while (at < end) {
      int length = historical[at] & 0xF;
      if ((historical[at] & 0xF0) >> 4 == CARD_CAPABILITIES) {
        return length >= 3 && at + length < end ? historical[at + 3] & 0xFF : 0;
      }
      at += 1 + length;
    }
    return 0;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Atr atr && Arrays.equals(bytes, atr.bytes);
  }

  @Override
  public int hashCode() {
    return Arrays.hashCode(bytes);
  }

  /** Returns the bytes in upper-case hex. */
  @Override
  public String toString() {
    return HexFormat.of().withUpperCase().formatHex(bytes);
  }
}
