package org.p15kit.keys.otp;

import org.p15kit.keys.format.KeyConventions;
import org.p15kit.keys.model.KeyPackageException;
import org.p15kit.keys.model.KeyPackageException.Reason;
import org.p15kit.keys.model.SymmetricKey;

/** Words the refusals of this package. */
final class Refusal {
  private Refusal() {}

  static KeyPackageException unsupported(SymmetricKey key, String cause) {
    return new KeyPackageException(
        Reason.UNSUPPORTED,
        KeyConventions.describe(key) + ": " + cause + "; check the key with its issuer");
  }

  static KeyPackageException input(SymmetricKey key, String text) {
    return new KeyPackageException(
        Reason.INVALID_INPUT, KeyConventions.describe(key) + ": " + text);
  }
}
