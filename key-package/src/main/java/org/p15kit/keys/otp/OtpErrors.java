package org.p15kit.keys.otp;

import org.p15kit.keys.attributes.KeyConventions;
import org.p15kit.keys.model.KeyPackageException;
import org.p15kit.keys.model.KeyPackageException.Reason;
import org.p15kit.keys.model.SymmetricKey;

/** Builds the exceptions of this package, each of which names the key. */
final class OtpErrors {
  private OtpErrors() {}

  static KeyPackageException unsupported(SymmetricKey key, String cause) {
    return new KeyPackageException(
        Reason.UNSUPPORTED,
        KeyConventions.describe(key) + ": " + cause + "; check the key with its issuer");
  }

  static KeyPackageException invalidInput(SymmetricKey key, String text) {
    return new KeyPackageException(
        Reason.INVALID_INPUT, KeyConventions.describe(key) + ": " + text);
  }
}
