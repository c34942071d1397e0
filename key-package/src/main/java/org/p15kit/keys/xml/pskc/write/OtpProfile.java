package org.p15kit.keys.xml.pskc.write;

import org.p15kit.keys.attributes.KeyConventions;
import org.p15kit.keys.format.Losses;
import org.p15kit.keys.model.Algorithm;
import org.p15kit.keys.model.ResponseFormat;
import org.p15kit.keys.model.SymmetricKey;
import org.p15kit.keys.otp.Hash;
import org.p15kit.keys.otp.OtpScheme;

/** Spells an HOTP or TOTP key as RFC 6030 and importers expect. Its codes stay the same. */
final class OtpProfile {
  private final boolean statesDigits;
  private final Losses losses;

  /**
   * Section 10.1 requires the digits. An encrypted file is meant for a server, so it states the
   * default of six. A plain one is a working copy, so the user can still choose them later.
   */
  OtpProfile(boolean encrypted, Losses losses) {
    statesDigits = encrypted;
    this.losses = losses;
  }

  SymmetricKey apply(SymmetricKey key) {
    Algorithm algorithm = key.algorithm();
    if (!KeyConventions.isHotpOrTotp(algorithm)) {
      return key;
    }
    SymmetricKey.Builder builder = key.toBuilder().algorithmName(algorithm.uri());
    Hash hash = key.suite() == null ? null : Hash.of(key);
    if (hash != null) {
      // Section 4.3.4 has "SHA256". privacyIDEA takes "HMAC-SHA256" for SHA-1, without a warning;
      // ykman fails even on "HMAC-SHA1".
      builder.suite(hash.name());
    }
    if (key.responseFormat() == null && statesDigits) {
      builder.responseFormat(ResponseFormat.decimal(OtpScheme.DEFAULT_DIGITS));
    } else if (key.responseFormat() == null) {
      losses.warn(
          key,
          "the output leaves the digits open, so privacyIDEA and LinOTP cannot import it; write it"
              + " for the server, or encrypt it");
    }
    return builder.build();
  }
}
