package org.p15kit.pkcs15.selection;

import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;
import org.p15kit.keys.model.PinPolicy;
import org.p15kit.keys.model.SymmetricKey;
import org.p15kit.keys.spool.NameIndex;

/** The keys of a package that other keys name as their PIN (RFC 6030, section 5.1). */
public final class PinKeys {
  private final List<SymmetricKey> all;
  private final NameIndex byPinKeyId;
  private final NameIndex looseById;

  private PinKeys(List<SymmetricKey> all, NameIndex byPinKeyId, NameIndex looseById) {
    this.all = all;
    this.byPinKeyId = byPinKeyId;
    this.looseById = looseById;
  }

  /** Returns the id of the PIN key that a key's policy names. */
  public static @Nullable String pinKeyId(SymmetricKey key) {
    PinPolicy policy = key.policy().pinPolicy();
    return policy == null ? null : policy.pinKeyId();
  }

  /** Tells whether a key belongs to no device and serves only as the PIN of other keys. */
  boolean isShared(SymmetricKey key) {
    String id = key.id();
    return key.device().serial() == null
        && pinKeyId(key) == null
        && id != null
        && byPinKeyId.candidates(id).anyMatch(at -> id.equals(pinKeyId(all.get(at))));
  }

  /** Returns the PIN keys that these keys name and lack: their device's, or else a shared one. */
  List<SymmetricKey> missingFrom(
      List<SymmetricKey> keys, DeviceIndex index, IntFunction<SymmetricKey> source) {
    Set<String> present = new HashSet<>();
    keys.forEach(key -> present.add(key.id()));
    Map<String, Map<String, Integer>> ofDevice = new HashMap<>();
    Set<Integer> missing = new LinkedHashSet<>();
    for (SymmetricKey key : keys) {
      String id = pinKeyId(key);
      String serial = key.device().serial();
      if (id != null && !present.contains(id)) {
        Integer own =
            serial == null ? null : ofDevice.computeIfAbsent(serial, it -> byId(index, it)).get(id);
        if (own != null) {
          missing.add(own);
        } else {
          looseById
              .candidates(id)
              .filter(at -> id.equals(all.get(at).id()))
              .findFirst()
              .ifPresent(missing::add);
        }
      }
    }
    return missing.stream().map(source::apply).toList();
  }

  private Map<String, Integer> byId(DeviceIndex index, String serial) {
    Map<String, Integer> positions = new HashMap<>();
    index.positionsOf(serial).forEach(at -> positions.putIfAbsent(all.get(at).id(), at));
    return positions;
  }

  /** Takes a package's keys in their order. */
  static final class Builder {
    private final NameIndex.Builder byPinKeyId = new NameIndex.Builder(0);
    private final NameIndex.Builder looseById = new NameIndex.Builder(0);

    void add(SymmetricKey key, int position) {
      byPinKeyId.add(pinKeyId(key), position);
      looseById.add(key.device().serial() == null ? key.id() : null, position);
    }

    PinKeys build(List<SymmetricKey> all) {
      return new PinKeys(all, byPinKeyId.build(), looseById.build());
    }
  }
}
