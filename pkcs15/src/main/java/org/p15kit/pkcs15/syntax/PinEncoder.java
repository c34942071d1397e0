package org.p15kit.pkcs15.syntax;

import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.p15kit.keys.crypto.Wiper;

/** Turns a typed PIN into what the card compares (PKCS #15 section 6.8.2.1, steps 1 and 2). */
public final class PinEncoder {
  /** The most that one short APDU carries. */
  private static final int MAX_BYTES = 255;

  private PinEncoder() {}

  /** Encodes an existing PIN, which may be shorter than minLength. The caller wipes both arrays. */
  public static byte[] encode(PinAttributes attributes, char[] pin) throws MalformedPinException {
    if (pin.length == 0) {
      throw new MalformedPinException("the PIN is empty");
    }
    Integer max = attributes.maxLength();
    if (max != null && max > 0 && characters(pin) > max) {
      throw new MalformedPinException(
          "the PIN is too long: the card takes at most " + max + " characters");
    }
    byte[] converted =
        switch (attributes.pinType()) {
          case UTF8 -> utf8(pin, attributes.has(PinFlag.CASE_SENSITIVE));
          case BCD -> bcd(pin, attributes.padChar());
          case ASCII_NUMERIC, ISO9564_1 -> digits(pin, 0x30);
          case HALF_NIBBLE_BCD -> digits(pin, 0xF0);
        };
    try (Wiper wiper = new Wiper()) {
      return pad(attributes, wiper.add(converted));
    }
  }

  /** Encodes a PIN that is about to be set, which must also be as long as minLength. */
  public static byte[] encodeNew(PinAttributes attributes, char[] pin)
      throws MalformedPinException {
    int minLength = attributes.enforcedMinLength();
    if (characters(pin) < minLength) {
      throw new MalformedPinException(
          "the PIN is too short: the card needs at least " + minLength + " characters");
    }
    return encode(attributes, pin);
  }

  /** Returns text as UTF-8, in upper case unless the case counts. No copy is left behind. */
  public static byte[] utf8(char[] text, boolean caseSensitive) throws MalformedPinException {
    try (Wiper wiper = new Wiper()) {
      char[] folded = wiper.add(new char[2 * text.length]);
      ByteBuffer encoded = ByteBuffer.wrap(wiper.add(new byte[4 * text.length]));
      int length = 0;
      for (int at = 0; at < text.length; ) {
        int c = Character.codePointAt(text, at);
        at += Character.charCount(c);
        length += Character.toChars(caseSensitive ? c : Character.toUpperCase(c), folded, length);
      }
      if (StandardCharsets.UTF_8
          .newEncoder()
          .encode(CharBuffer.wrap(folded, 0, length), encoded, true)
          .isError()) {
        throw new MalformedPinException("the PIN is not valid Unicode text");
      }
      return Arrays.copyOf(encoded.array(), encoded.position());
    }
  }

  private static int characters(char[] pin) {
    return Character.codePointCount(pin, 0, pin.length);
  }

  private static byte[] digits(char[] pin, int upperNibble) throws MalformedPinException {
    requireDigits(pin);
    byte[] bytes = new byte[pin.length];
    for (int i = 0; i < pin.length; i++) {
      bytes[i] = (byte) (upperNibble | (pin[i] - '0'));
    }
    return bytes;
  }

  /** An odd number of digits is completed with the padding nibble, or with F if there is none. */
  private static byte[] bcd(char[] pin, @Nullable Integer padChar) throws MalformedPinException {
    requireDigits(pin);
    int pad = padChar == null ? 0xFF : padChar;
    if (pin.length % 2 != 0 && pad >> 4 != (pad & 0x0F)) {
      throw new MalformedPinException(
          "the card's padChar has two different nibbles, so an odd number of digits cannot be padded");
    }
    byte[] bytes = new byte[(pin.length + 1) / 2];
    for (int i = 0; i < pin.length; i += 2) {
      int low = i + 1 < pin.length ? pin[i + 1] - '0' : pad & 0x0F;
      bytes[i / 2] = (byte) (((pin[i] - '0') << 4) | low);
    }
    return bytes;
  }

  private static void requireDigits(char[] pin) throws MalformedPinException {
    for (char c : pin) {
      if (c < '0' || c > '9') {
        throw new MalformedPinException("the PIN may contain only the digits 0 to 9");
      }
    }
  }

  private static byte[] pad(PinAttributes attributes, byte[] pin) throws MalformedPinException {
    // Without padding, storedLength is to be disregarded; some cards give less than maxLength.
    boolean padded = attributes.has(PinFlag.NEEDS_PADDING) && attributes.storedLength() > 0;
    int length = padded ? attributes.storedLength() : pin.length;
    if (pin.length > Math.min(length, MAX_BYTES)) {
      throw new MalformedPinException(
          "the PIN is too long: the card stores at most " + Math.min(length, MAX_BYTES) + " bytes");
    }
    if (length == pin.length) {
      return pin.clone();
    }
    Integer padChar = attributes.padChar();
    if (padChar == null) {
      throw new MalformedPinException("the card asks for a padded PIN but names no padding byte");
    }
    if (length > MAX_BYTES) {
      throw new MalformedPinException("the card asks for a PIN padded to " + length + " bytes");
    }
    byte[] result = Arrays.copyOf(pin, length);
    Arrays.fill(result, pin.length, length, padChar.byteValue());
    return result;
  }
}
