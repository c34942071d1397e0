package org.p15kit.pkcs15.selection;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.p15kit.keys.model.PinPolicy;
import org.p15kit.keys.model.SymmetricKey;

/** The keys of a package that other keys name as their PIN (RFC 6030, section 5.1). */
public final class PinKeys {
  private record Name(@Nullable String serial, @Nullable String id) {}

  private final Map<Name, SymmetricKey> byName = new HashMap<>();

  PinKeys(List<SymmetricKey> all) {
    Set<String> named = new HashSet<>();
    all.forEach(key -> named.add(pinKeyId(key)));
    for (SymmetricKey key : all) {
      if (key.id() != null && named.contains(key.id())) {
        byName.putIfAbsent(new Name(key.device().serial(), key.id()), key);
      }
    }
  }

  /** Returns the id of the PIN key that a key's policy names. */
  public static @Nullable String pinKeyId(SymmetricKey key) {
    PinPolicy policy = key.policy().pinPolicy();
    return policy == null ? null : policy.pinKeyId();
  }

  /** Tells whether a key belongs to no device and serves only as the PIN of other keys. */
  boolean isShared(SymmetricKey key) {
    return key.device().serial() == null
        && pinKeyId(key) == null
        && byName.containsKey(new Name(null, key.id()));
  }

  /** Returns the PIN keys that these keys name and lack: their device's, or else a shared one. */
  List<SymmetricKey> missingFrom(List<SymmetricKey> keys) {
    List<SymmetricKey> missing = new ArrayList<>();
    for (SymmetricKey key : keys) {
      String id = pinKeyId(key);
      if (id != null && keys.stream().noneMatch(other -> id.equals(other.id()))) {
        SymmetricKey shared = byName.get(new Name(null, id));
        SymmetricKey pin = byName.getOrDefault(new Name(key.device().serial(), id), shared);
        if (pin != null && !missing.contains(pin)) {
          missing.add(pin);
        }
      }
    }
    return List.copyOf(missing);
  }
}
