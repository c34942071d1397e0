package org.p15kit.keys.rfc6031;

import org.jspecify.annotations.Nullable;
import org.p15kit.keys.format.Losses;
import org.p15kit.keys.model.ChallengeFormat;
import org.p15kit.keys.model.PinPolicy;
import org.p15kit.keys.model.ResponseFormat;
import org.p15kit.keys.model.SymmetricKey;

/** Warns of values that RFC 6031 forbids and that only the key's issuer can correct. */
final class ConformanceCheck {
  private ConformanceCheck() {}

  static void check(SymmetricKey key, Losses losses) {
    String algorithm = key.algorithmName();
    if (algorithm == null || algorithm.isBlank()) {
      warn(key, losses, "requires an algorithm, and the key names none");
    }
    String manufacturer = key.device().manufacturer();
    if (manufacturer != null
        && !manufacturer.startsWith("oath.")
        && !manufacturer.startsWith("iana.")) {
      warn(key, losses, "requires a manufacturer that starts with \"oath.\" or \"iana.\"");
    }
    if (!key.policy().notUnderstood().isEmpty()) {
      warn(key, losses, "has no key usage for a rule that is not understood, which is kept as one");
    }
    checkSign(key, losses, "counter", key.counter());
    checkSign(key, losses, "time", key.time());
    checkSign(key, losses, "time interval", key.timeInterval());
    checkSign(key, losses, "time drift", key.timeDrift());
    checkSign(key, losses, "number of transactions", key.policy().numberOfTransactions());
    ChallengeFormat challenge = key.challengeFormat();
    if (challenge != null) {
      checkSign(key, losses, "challenge length", Math.min(challenge.min(), challenge.max()));
    }
    ResponseFormat response = key.responseFormat();
    if (response != null) {
      checkSign(key, losses, "response length", response.length());
    }
    PinPolicy pin = key.policy().pinPolicy();
    if (pin != null) {
      checkSign(key, losses, "number of PIN tries", pin.maxFailedAttempts());
      checkSign(key, losses, "least PIN length", pin.minLength());
      checkSign(key, losses, "greatest PIN length", pin.maxLength());
    }
  }

  private static void checkSign(
      SymmetricKey key, Losses losses, String name, @Nullable Number value) {
    if (value != null && value.longValue() < 0) {
      warn(key, losses, "allows no negative " + name);
    }
  }

  private static void warn(SymmetricKey key, Losses losses, String rule) {
    losses.warn(key, "RFC 6031 " + rule + "; a strict reader may refuse the file");
  }
}
