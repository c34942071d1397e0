package org.p15kit.tool.common;

import java.security.SecureRandom;
import java.util.HexFormat;

/** Random identifiers and PINs. */
public final class RandomText {
  private static final SecureRandom RANDOM = new SecureRandom();

  private RandomText() {}

  public static String hex(int bytes) {
    byte[] value = new byte[bytes];
    RANDOM.nextBytes(value);
    return HexFormat.of().withUpperCase().formatHex(value);
  }

  /** The first digit is never 0, which a spreadsheet would drop from a PIN letter. */
  public static char[] pin(int digits) {
    char[] pin = new char[digits];
    for (int at = 0; at < digits; at++) {
      pin[at] = (char) ('0' + RANDOM.nextInt(at == 0 ? 1 : 0, 10));
    }
    return pin;
  }
}
