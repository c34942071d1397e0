package org.p15kit.keys.otp;

import org.jspecify.annotations.Nullable;
import org.p15kit.keys.model.KeyPackageException;
import org.p15kit.keys.model.SymmetricKey;

/** The hash functions of OATH's algorithms. */
public enum Hash {
  /** SHA-1, the default. */
  SHA1("SHA-1", 20),
  /** SHA-256. */
  SHA256("SHA-256", 32),
  /** SHA-512. */
  SHA512("SHA-512", 64);

  private final String digestName;
  private final int length;

  Hash(String digestName, int length) {
    this.digestName = digestName;
    this.length = length;
  }

  /** Returns the hash that a key's codes use; null if it is no OTP key or names an unknown one. */
  public static @Nullable Hash of(SymmetricKey key) {
    try {
      return switch (key.algorithm()) {
        case HOTP, TOTP -> OtpScheme.hashOf(key);
        case OCRA -> OcraSuite.of(key).hash();
        default -> null;
      };
    } catch (KeyPackageException unknown) {
      return null;
    }
  }

  /** Returns the standard's name, such as {@code SHA-256}. */
  public String digestName() {
    return digestName;
  }

  /** Returns the length of a hash or an HMAC, in bytes. */
  public int length() {
    return length;
  }

  /** Returns the JCA name of the HMAC, such as {@code HmacSHA256}. */
  public String macName() {
    return "Hmac" + name();
  }
}
