package org.p15kit.pkcs15.selection;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.p15kit.keys.model.SymmetricKey;
import org.p15kit.pkcs15.backend.Labels;
import org.p15kit.pkcs15.model.KeyIds;
import org.p15kit.pkcs15.model.PersonaliseOptions;
import org.p15kit.pkcs15.model.RefusedException;
import org.p15kit.pkcs15.model.RefusedException.Reason;
import org.p15kit.pkcs15.model.Remedy;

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
  private static final int SERIALS_SHOWN = 3;

  /** Chooses by the options, and among several devices by the token's serial if that is known. */
  public static KeySelection forToken(
      List<SymmetricKey> all, PersonaliseOptions options, @Nullable String tokenSerial)
      throws RefusedException {
    List<SymmetricKey> keys =
        new ArrayList<>(options.keys().isEmpty() ? all : withIds(all, options.keys()));
    Set<String> serials = serials(keys);
    String serial = chooseDevice(serials, options.device(), tokenSerial);
    PinKeys pins = new PinKeys(all);
    long leftOut = 0;
    if (serials.size() > 1) {
      // A key that names no device would otherwise end up on every device's token.
      leftOut =
          keys.stream().filter(key -> key.device().serial() == null && !pins.isShared(key)).count();
      keys.removeIf(key -> !Objects.equals(serial, key.device().serial()));
    }
    requireFound(keys, options, serial);
    List<String> warnings =
        leftOut == 0
            ? List.of()
            : List.of(leftOut + " keys name no device and were left out; choose them by id");
    List<SymmetricKey> chosen = withDistinctIds(keys);
    return new KeySelection(serial, chosen, pins.missingFrom(chosen), warnings);
  }

  /**
   * Chooses by the options for a batch: one selection for each device, in the order of the file. A
   * key that names no device counts as a device of its own.
   */
  public static List<KeySelection> forEachDevice(List<SymmetricKey> all, PersonaliseOptions options)
      throws RefusedException {
    List<SymmetricKey> keys = new ArrayList<>(withIds(all, options.keys()));
    if (options.device() != null) {
      String serial = chooseDevice(serials(keys), options.device(), null);
      keys.removeIf(key -> !Objects.equals(serial, key.device().serial()));
    }
    requireFound(keys, options, options.device());
    PinKeys pins = new PinKeys(all);
    keys.removeIf(pins::isShared);
    if (keys.isEmpty()) {
      throw new RefusedException(Reason.NOT_FOUND, "Only PINs were chosen. Choose their keys.");
    }
    Map<Object, List<SymmetricKey>> devices = new LinkedHashMap<>();
    for (SymmetricKey key : keys) {
      Object device = Objects.requireNonNullElseGet(key.device().serial(), Object::new);
      devices.computeIfAbsent(device, any -> new ArrayList<>(1)).add(key);
    }
    return devices.values().stream()
        .map(
            own ->
                new KeySelection(
                    own.get(0).device().serial(), own, pins.missingFrom(own), List.of()))
        .toList();
  }

  /** Returns the keys with these ids, or all if there are none, named by {@link KeyIds}. */
  public static List<SymmetricKey> withIds(List<SymmetricKey> all, List<String> ids) {
    List<SymmetricKey> named = KeyIds.assign(all);
    Set<String> wanted = Set.copyOf(ids);
    return ids.isEmpty() ? named : named.stream().filter(key -> wanted.contains(key.id())).toList();
  }

  /** Returns the serials of the keys' devices, in the order of the file. */
  public static Set<String> serials(List<SymmetricKey> keys) {
    Set<String> serials = new LinkedHashSet<>();
    keys.stream().map(key -> key.device().serial()).filter(Objects::nonNull).forEach(serials::add);
    return serials;
  }

  public List<String> ids() {
    return keys.stream().map(key -> requireNonNull(key.id())).toList();
  }

  public List<SymmetricKey> withPinKeys() {
    return pinKeys.isEmpty() ? keys : Stream.concat(keys.stream(), pinKeys.stream()).toList();
  }

  private static @Nullable String chooseDevice(
      Set<String> serials, @Nullable String chosen, @Nullable String tokenSerial)
      throws RefusedException {
    if (chosen != null) {
      if (!serials.contains(chosen)) {
        throw new RefusedException(
            Reason.NOT_FOUND,
            "The package has no such keys for device %s. It names %s."
                .formatted(Labels.quote(chosen), describe(serials)));
      }
      return chosen;
    }
    if (serials.size() <= 1) {
      return serials.stream().findFirst().orElse(null);
    }
    if (tokenSerial != null && serials.contains(tokenSerial)) {
      return tokenSerial;
    }
    throw new RefusedException(
        Reason.AMBIGUOUS,
        Remedy.CHOOSE_DEVICE,
        "The package has keys for %d devices (%s)%s. Choose one."
            .formatted(
                serials.size(),
                describe(serials),
                tokenSerial == null ? "" : ", none of them " + Labels.quote(tokenSerial)));
  }

  private static void requireFound(
      List<SymmetricKey> keys, PersonaliseOptions options, @Nullable String serial)
      throws RefusedException {
    for (String id : options.keys()) {
      if (keys.stream().noneMatch(key -> id.equals(key.id()))) {
        String where = serial == null ? "" : " for device " + Labels.quote(serial);
        throw new RefusedException(
            Reason.NOT_FOUND, "The package has no key " + Labels.quote(id) + where + ".");
      }
    }
    if (keys.isEmpty()) {
      throw new RefusedException(Reason.NOT_FOUND, "The package holds no keys.");
    }
  }

  private static String describe(Set<String> serials) {
    String shown =
        serials.stream().limit(SERIALS_SHOWN).map(Labels::quote).collect(Collectors.joining(", "));
    return serials.isEmpty()
        ? "no device"
        : shown + (serials.size() > SERIALS_SHOWN ? ", ..." : "");
  }

  /**
   * Drops repeated keys, and names those without an id. The result differs from {@link KeyIds} only
   * where a file's one device shares the token with keys of no device. Those are numbered together,
   * so that their ids cannot collide.
   */
  private static List<SymmetricKey> withDistinctIds(List<SymmetricKey> keys)
      throws RefusedException {
    Map<String, SymmetricKey> byId = new LinkedHashMap<>();
    for (SymmetricKey key : keys) {
      String id = key.id();
      if (id == null || id.isEmpty()) {
        String serial = key.device().serial();
        id = serial != null && keys.size() == 1 ? serial : Integer.toString(byId.size() + 1);
      }
      SymmetricKey named = key.toBuilder().id(id).build();
      SymmetricKey before = byId.putIfAbsent(id, named);
      if (before != null && !before.equals(named)) {
        throw new RefusedException(
            Reason.INVALID,
            "The package has two different keys with the id %s for one device. Ask its sender."
                .formatted(Labels.quote(id)));
      }
    }
    return List.copyOf(byId.values());
  }
}
