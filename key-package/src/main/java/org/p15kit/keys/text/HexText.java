package org.p15kit.keys.text;

import java.util.Arrays;
import java.util.HexFormat;
import org.jspecify.annotations.Nullable;

/** Reads a secret in hex as people write it, without making a string that could not be wiped. */
public final class HexText {
  private HexText() {}

  /**
   * Returns the bytes, which the caller wipes, or null if the text is not whole bytes in hex. It
   * may start with 0x, and have spaces, colons or hyphens between its digits.
   */
  public static byte @Nullable [] decode(CharSequence text) {
    boolean prefixed =
        text.length() > 2 && text.charAt(0) == '0' && Character.toLowerCase(text.charAt(1)) == 'x';
    char[] digits = new char[text.length()];
    int count = 0;
    try {
      for (int i = prefixed ? 2 : 0; i < text.length(); i++) {
        char c = text.charAt(i);
        if (HexFormat.isHexDigit(c)) {
          digits[count++] = c;
        } else if (c != ':'
            && c != '-'
            && !Character.isWhitespace(c)
            && !Character.isSpaceChar(c)) {
          return null;
        }
      }
      return count == 0 || count % 2 != 0 ? null : HexFormat.of().parseHex(digits, 0, count);
    } finally {
      Arrays.fill(digits, '\0');
    }
  }
}
