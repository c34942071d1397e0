package org.p15kit.ber;

import java.util.HexFormat;

/** Converts the hex of test vectors, which may be grouped by spaces. */
final class Hex {
  private Hex() {}

  static byte[] bytes(String grouped) {
    return HexFormat.of().parseHex(grouped.replace(" ", ""));
  }

  static String hex(byte[] encoding) {
    return HexFormat.of().withUpperCase().formatHex(encoding);
  }
}
