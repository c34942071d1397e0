package org.p15kit.keys.table;

import java.util.Arrays;
import java.util.Base64;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.p15kit.keys.model.Credentials.SecretEncoding;
import org.p15kit.keys.text.HexText;

/** Decodes the secrets of a table. */
final class SecretDecoder {
  private static final String BASE32 = "ABCDEFGHIJKLMNOPQRSTUVWXYZ234567";
  private static final Pattern SEPARATORS = Pattern.compile("[-\\p{Z}]");

  private SecretDecoder() {}

  /** Returns the bytes, which the caller wipes, or null if the text is not in that encoding. */
  static byte @Nullable [] decode(String text, SecretEncoding encoding) {
    return switch (encoding) {
      case HEX -> HexText.decode(text);
      case BASE32 -> base32(SEPARATORS.matcher(text).replaceAll(""));
      case BASE64 -> base64(text);
    };
  }

  /**
   * Tells whether the text looks like that encoding, which is stricter than that it decodes: hex or
   * base32 with a typing error in it is still valid base64.
   */
  static boolean looksLike(String text, SecretEncoding encoding) {
    byte[] bytes = decode(text, encoding);
    if (bytes == null) {
      return false;
    }
    Arrays.fill(bytes, (byte) 0);
    return switch (encoding) {
      case HEX, BASE32 -> true;
      case BASE64 ->
          text.length() % 4 == 0
              && count(text, 'a', 'z') > 1
              && count(text, 'A', 'Z') > 1
              && count(text, 'g', 'z') + count(text, 'G', 'Z') > 2;
    };
  }

  private static int count(String text, char first, char last) {
    int count = 0;
    for (int i = 0; i < text.length(); i++) {
      count += text.charAt(i) >= first && text.charAt(i) <= last ? 1 : 0;
    }
    return count;
  }

  /** Takes either case, no padding and spare bits that are not zero, as vendors write it. */
  private static byte @Nullable [] base32(CharSequence text) {
    int length = text.length();
    while (length > 0 && text.charAt(length - 1) == '=') {
      length--;
    }
    if (length == 0 || length * 5 % 8 >= 5) {
      return null;
    }
    byte[] bytes = new byte[length * 5 / 8];
    int pending = 0;
    for (int i = 0; i < length; i++) {
      char c = text.charAt(i);
      int digit = c > '~' ? -1 : BASE32.indexOf(Character.toUpperCase(c));
      if (digit < 0) {
        return null;
      }
      pending = pending << 5 | digit;
      int bits = (i + 1) * 5;
      if (bits % 8 < 5) {
        bytes[bits / 8 - 1] = (byte) (pending >> (bits % 8));
      }
    }
    return bytes;
  }

  private static byte @Nullable [] base64(String text) {
    try {
      return Base64.getDecoder().decode(text);
    } catch (IllegalArgumentException e) {
      return null;
    }
  }
}
