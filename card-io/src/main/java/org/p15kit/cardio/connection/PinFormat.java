package org.p15kit.cardio.connection;

import java.util.OptionalInt;

/**
 * How a card expects a PIN, which a {@link Pinpad} must know to encode the digits. Immutable.
 *
 * @param encoding how digits become bytes
 * @param minLength the fewest digits
 * @param maxLength the most digits; {@link Integer#MAX_VALUE} if the card states no limit
 * @param storedLength the bytes that a padded PIN fills; ignored without padding
 * @param padding the byte that fills them, from 0 to 255, or nothing if the PIN is sent as typed
 */
public record PinFormat(
    Encoding encoding, int minLength, int maxLength, int storedLength, OptionalInt padding) {

  /** How the digits of a PIN become bytes. */
  public enum Encoding {
    /** One byte for each digit: 1234 is 31 32 33 34. Digits are the same in UTF-8. */
    ASCII,
    /** Two digits in each byte: 1234 is 12 34. */
    BCD,
    /** One byte for each digit: 1234 is F1 F2 F3 F4. No pinpad can produce it. */
    HALF_NIBBLE_BCD
  }

  /** Checks the padding. Lengths come from cards, so invalid ones only rule out a pinpad. */
  public PinFormat {
    if ((padding.orElse(0) & ~0xFF) != 0) {
      throw new IllegalArgumentException("Padding is from 0 to 255, not " + padding.getAsInt());
    }
  }
}
