package org.p15kit.keys.crypto;

import java.security.SecureRandom;
import java.util.HexFormat;

/** Random keys, identifiers and PINs. */
public final class Randoms {
  private static final SecureRandom RANDOM = new SecureRandom();

  private Randoms() {}

  public static byte[] bytes(int length) {
    byte[] bytes = new byte[length];
    RANDOM.nextBytes(bytes);
    return bytes;
  }

  public static String hex(int bytes) {
    return HexFormat.of().withUpperCase().formatHex(bytes(bytes));
  }

  /** Returns a serial for a token whose keys name no device. */
  public static String serial() {
    return hex(8);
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
