package org.p15kit.pkcs15.backend;

import org.jspecify.annotations.Nullable;
import org.p15kit.keys.model.SymmetricKey;

/** A change to the key that has an id. It happens wholly or not at all. */
public sealed interface KeyChange {
  /**
   * Adds or replaces a key. Without a secret, it is a reference to one that is held elsewhere.
   *
   * @param pin the PIN that is to protect it instead of the user PIN
   */
  record Put(String id, SymmetricKey key, @Nullable KeyPin pin) implements KeyChange {}

  /** Gives a key other attributes, counter included, and keeps its secret and number of uses. */
  record Update(String id, SymmetricKey attributes) implements KeyChange {}
}
