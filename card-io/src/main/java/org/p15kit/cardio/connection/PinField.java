package org.p15kit.cardio.connection;

import java.util.Optional;
import org.p15kit.cardio.connection.PinFormat.Encoding;

/**
 * The place of a PIN in a command, in the terms of PC/SC part 10.
 *
 * @param size its bytes, or 0 if the reader makes it as long as what was typed
 */
record PinField(boolean bcd, int minDigits, int maxDigits, int size, int padding) {
  /** Part 10 has four bits for the size. */
  private static final int MAX_SIZE = 15;

  /** Returns nothing where readers might differ in what they send, as that would cost a try. */
  static Optional<PinField> of(PinFormat format, int readerMin, int readerMax) {
    boolean bcd = format.encoding() == Encoding.BCD;
    int digitsPerByte = bcd ? 2 : 1;
    int size = 0;
    if (format.padding().isPresent()) {
      size = format.storedLength();
    } else if (format.minLength() == format.maxLength()
        && format.maxLength() % digitsPerByte == 0) {
      size = format.maxLength() / digitsPerByte;
    }
    boolean variableLength = size == 0 && !bcd && format.padding().isEmpty();
    if (format.encoding() == Encoding.HALF_NIBBLE_BCD
        || !(variableLength || (size >= 1 && size <= MAX_SIZE))) {
      return Optional.empty();
    }
    int min = Math.max(1, Math.max(format.minLength(), readerMin));
    int capacity = variableLength ? MAX_SIZE : size * digitsPerByte;
    int max = Math.min(capacity, Math.min(format.maxLength(), readerMax));
    PinField field = new PinField(bcd, min, max, size, format.padding().orElse(0xFF));
    return min <= max ? Optional.of(field) : Optional.empty();
  }

  /**
   * PIN_MODIFY has one format for both this PIN and the new one after it. Returns the format whose
   * lengths suit both, or nothing if it would rule out this PIN's greatest length.
   */
  Optional<PinField> sharedWith(PinField next) {
    int min = Math.max(minDigits, next.minDigits);
    boolean sameLayout = size > 0 && size == next.size && bcd == next.bcd;
    return sameLayout && min <= maxDigits && maxDigits <= next.maxDigits
        ? Optional.of(new PinField(bcd, min, maxDigits, size, padding))
        : Optional.empty();
  }
}
