package org.p15kit.keys.model;

import org.jspecify.annotations.Nullable;

/** The characters of a challenge, a response or a PIN. The names are those of RFC 6030. */
public enum Encoding {
  /** Digits. */
  DECIMAL,
  /** Hexadecimal digits. */
  HEXADECIMAL,
  /** Letters and digits. */
  ALPHANUMERIC,
  /** Base64 text; lengths count the decoded bytes. */
  BASE64,
  /** Bytes. */
  BINARY;

  /** Returns the encoding of that name in any letter case, or null if there is none. */
  public static @Nullable Encoding fromText(String text) {
    return EnumNames.find(values(), Encoding::name, text);
  }
}
