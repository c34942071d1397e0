package org.p15kit.tool.common;

import java.util.HexFormat;

/** Distinguishes a file with the raw bytes of a transport key from one with hex digits. */
public final class BinaryKey {
  private static final int LONGEST = 32;

  /** Hex with at most this many wrong characters is mistyped, and must not pass as a raw key. */
  private static final int MOST_TYPING_ERRORS = 4;

  private BinaryKey() {}

  /** Tells whether a file, given as the first {@code length} bytes of an array, is a raw key. */
  public static boolean isIn(byte[] content, int length) {
    if (length != 16 && length != 24 && length != LONGEST) {
      return false;
    }
    int hexDigits = 0;
    for (int i = 0; i < length; i++) {
      byte b = content[i];
      if (b > '~' || (b < ' ' && b != '\r' && b != '\n' && b != '\t')) {
        return true;
      }
      hexDigits += HexFormat.isHexDigit(b) ? 1 : 0;
    }
    // As hex, 16 or 24 characters would be too short for any key.
    return content[length - 1] != '\n'
        && (length < LONGEST || hexDigits < LONGEST - MOST_TYPING_ERRORS);
  }
}
