package org.p15kit.keys.format;

/** The type and hash that a format implies where neither the file nor the user names one. */
public enum FormatDefaults {
  /** PSKC and RFC 6031: it could be a key of any kind. The hash is SHA-1, as in RFC 4226. */
  STANDARD,
  /** A vendor's list of one-time password seeds: HOTP, with SHA-1. */
  SEED_LIST,
  /** privacyIDEA's and LinOTP's lists: HOTP, with the hash that is as long as the seed. */
  SERVER_LIST,
  /** Yubico's logs: HOTP. The device knows only SHA-1, so the hash is not left open. */
  YUBICO
}
