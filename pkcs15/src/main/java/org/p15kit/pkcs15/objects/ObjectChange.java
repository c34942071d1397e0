package org.p15kit.pkcs15.objects;

import org.jspecify.annotations.Nullable;
import org.p15kit.keys.model.SymmetricKey;
import org.p15kit.pkcs15.backend.KeyPin;
import org.p15kit.pkcs15.model.NewObject;
import org.p15kit.pkcs15.syntax.Pkcs15Object;

/** One thing to change on a token. Each happens wholly or not at all. */
public sealed interface ObjectChange {
  /**
   * Stores a key, or a reference if it has no secret.
   *
   * @param key has an id
   * @param old the entry that it replaces
   * @param pin the PIN that is to guard it instead of the user PIN
   */
  record PutKey(SymmetricKey key, @Nullable Pkcs15Object old, @Nullable KeyPin pin)
      implements ObjectChange {}

  /** Gives a key other attributes, counter included, and keeps its secret and number of uses. */
  record UpdateKey(Pkcs15Object old, SymmetricKey attributes) implements ObjectChange {}

  record Rename(Pkcs15Object old, String label) implements ObjectChange {}

  /** Stores a certificate, public key or data object, perhaps replacing another. */
  record PutObject(NewObject object, @Nullable Pkcs15Object old) implements ObjectChange {}

  /** Removes an object, and with a key its attributes and its own PIN. */
  record Delete(Pkcs15Object old) implements ObjectChange {}
}
