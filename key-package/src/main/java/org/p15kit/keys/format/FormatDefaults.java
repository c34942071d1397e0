package org.p15kit.keys.format;

import org.jspecify.annotations.Nullable;
import org.p15kit.keys.model.Algorithm;

/**
 * What a format means when it does not name a key's type or hash, unless the user says otherwise.
 *
 * @param type the type of such a key; null where it could be a key of any kind
 */
public record FormatDefaults(@Nullable Algorithm type, HashRule hash) {
  /** The defaults of PSKC and RFC 6031. */
  public static final FormatDefaults STANDARD = new FormatDefaults(null, HashRule.SHA1);

  /** The defaults of a vendor's list of one-time password seeds. */
  public static final FormatDefaults SEED_LIST = new FormatDefaults(Algorithm.HOTP, HashRule.SHA1);

  /** The defaults of the lists that privacyIDEA and LinOTP import. */
  public static final FormatDefaults SERVER_LIST =
      new FormatDefaults(Algorithm.HOTP, HashRule.BY_LENGTH);

  /** The defaults of Yubico's logs. */
  public static final FormatDefaults YUBICO =
      new FormatDefaults(Algorithm.HOTP, HashRule.ALWAYS_SHA1);

  /** How the hash is found. */
  public enum HashRule {
    /** SHA-1, as in RFC 4226 and RFC 6238. */
    SHA1,
    /** The hash whose output is as long as the secret, else SHA-1. */
    BY_LENGTH,
    /** The device knows no other hash, so nothing is left open. */
    ALWAYS_SHA1
  }
}
