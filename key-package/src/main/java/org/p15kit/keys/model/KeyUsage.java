package org.p15kit.keys.model;

import org.jspecify.annotations.Nullable;

/** What a key may be used for. */
public enum KeyUsage {
  /** One-time passwords. */
  OTP("OTP"),
  /** Challenge and response. */
  CHALLENGE_RESPONSE("CR"),
  /** Encrypting data. */
  ENCRYPT("Encrypt"),
  /** Computing a MAC. */
  INTEGRITY("Integrity"),
  /** Verifying a MAC. */
  VERIFY("Verify"),
  /** Unlocking a device by challenge and response. */
  UNLOCK("Unlock"),
  /** Decrypting data. */
  DECRYPT("Decrypt"),
  /** Wrapping keys. */
  KEY_WRAP("KeyWrap"),
  /** Unwrapping keys. */
  UNWRAP("Unwrap"),
  /** Deriving keys. */
  DERIVE("Derive"),
  /** Generating a new key from this one and a random number. */
  GENERATE("Generate");

  private final String text;

  KeyUsage(String text) {
    this.text = text;
  }

  /** Returns the usage of that name in any letter case, or null if there is none. */
  public static @Nullable KeyUsage fromText(String text) {
    return EnumNames.find(values(), KeyUsage::text, text);
  }

  /** Returns the name that RFC 6030 and RFC 6031 use. */
  public String text() {
    return text;
  }
}
