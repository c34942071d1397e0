package org.p15kit.pkcs15.backend;

import java.util.Objects;
import org.p15kit.keys.model.SymmetricKey;

/**
 * What a token keeps about a key besides its secret.
 *
 * @param attributes those of its package, with the present counter and without the secret
 * @param uses how often it has been used, as far as that was counted
 */
public record KeyRecord(SymmetricKey attributes, long uses) {
  /** Returns the counter of the next code, which is 0 if the package gave none. */
  public long counter() {
    return Objects.requireNonNullElse(attributes.counter(), 0L);
  }
}
