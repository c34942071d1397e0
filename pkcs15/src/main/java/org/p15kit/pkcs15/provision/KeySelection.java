package org.p15kit.pkcs15.provision;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.p15kit.keys.model.SymmetricKey;
import org.p15kit.pkcs15.backend.Labels;
import org.p15kit.pkcs15.model.KeyIds;
import org.p15kit.pkcs15.model.PersonaliseOptions;
import org.p15kit.pkcs15.model.RefusedException;
import org.p15kit.pkcs15.model.RefusedException.Reason;
import org.p15kit.pkcs15.model.Remedy;

/**
 * The keys of a package that are meant for one token.
 *
 * @param serial the serial of their device, or null if they name none
 * @param keys each has an id, and no two the same
 */
record KeySelection(@Nullable String serial, List<SymmetricKey> keys, List<String> warnings) {
  private static final int SERIALS_SHOWN = 3;

  /** Chooses by the options, and among several devices by the token's serial if that is known. */
  static KeySelection of(
      List<SymmetricKey> all, PersonaliseOptions options, @Nullable String tokenSerial)
      throws RefusedException {
    // Keys without an id are named first, so that they can be chosen by that name.
    List<SymmetricKey> keys = new ArrayList<>(options.keys().isEmpty() ? all : KeyIds.assign(all));
    if (!options.keys().isEmpty()) {
      keys.removeIf(key -> key.id() == null || !options.keys().contains(key.id()));
    }
    Set<String> serials = new LinkedHashSet<>();
    keys.stream().map(key -> key.device().serial()).filter(Objects::nonNull).forEach(serials::add);
    String serial = device(serials, options.device(), tokenSerial);
    // Among several devices, a key that names none would end up on all of them.
    boolean takeLoose = serials.size() <= 1;
    long loose = keys.stream().filter(key -> key.device().serial() == null).count();
    keys.removeIf(
        key -> key.device().serial() == null ? !takeLoose : !key.device().serial().equals(serial));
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
    List<String> warnings =
        takeLoose || loose == 0
            ? List.of()
            : List.of(loose + " keys name no device and were left out; choose them by id");
    return new KeySelection(serial, identified(keys), warnings);
  }

  private static @Nullable String device(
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

  private static String describe(Set<String> serials) {
    String shown =
        serials.stream().limit(SERIALS_SHOWN).map(Labels::quote).collect(Collectors.joining(", "));
    return serials.isEmpty()
        ? "no device"
        : shown + (serials.size() > SERIALS_SHOWN ? ", ..." : "");
  }

  /** A key without an id takes its device's serial, or else its position. */
  private static List<SymmetricKey> identified(List<SymmetricKey> keys) throws RefusedException {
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
