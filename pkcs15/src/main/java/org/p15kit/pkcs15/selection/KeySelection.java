package org.p15kit.pkcs15.selection;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.p15kit.keys.model.SymmetricKey;
import org.p15kit.pkcs15.model.KeyIds;

/**
 * The keys of a package that go onto one token.
 *
 * @param serial the serial of their device, or null if they name none
 * @param keys the keys to write, each with an id
 * @param pinKeys the PIN keys that they name and that were not chosen. These are not stored as
 *     keys.
 */
public record KeySelection(
    @Nullable String serial,
    List<SymmetricKey> keys,
    List<SymmetricKey> pinKeys,
    List<String> warnings) {

  /** Returns the keys with these ids, or all if there are none, named by {@link KeyIds}. */
  public static List<SymmetricKey> withIds(List<SymmetricKey> all, List<String> ids) {
    List<SymmetricKey> named = KeyIds.assign(all);
    Set<String> wanted = Set.copyOf(ids);
    return ids.isEmpty() ? named : named.stream().filter(key -> wanted.contains(key.id())).toList();
  }

  public List<String> ids() {
    return keys.stream().map(key -> requireNonNull(key.id())).toList();
  }

  public List<SymmetricKey> withPinKeys() {
    return pinKeys.isEmpty() ? keys : Stream.concat(keys.stream(), pinKeys.stream()).toList();
  }
}
