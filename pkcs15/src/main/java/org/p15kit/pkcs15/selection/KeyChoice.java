package org.p15kit.pkcs15.selection;

import static java.util.Comparator.comparingInt;
import static java.util.Objects.requireNonNull;

import java.util.BitSet;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.p15kit.keys.model.SymmetricKey;
import org.p15kit.pkcs15.backend.Labels;
import org.p15kit.pkcs15.model.PersonaliseOptions;
import org.p15kit.pkcs15.model.RefusedException;
import org.p15kit.pkcs15.model.RefusedException.Reason;
import org.p15kit.pkcs15.model.Remedy;
import org.p15kit.pkcs15.selection.DeviceIndex.Placed;

/**
 * The keys of a package that the options choose, and which of them go onto which token. Selections
 * take their keys, with secrets, from a <em>source</em> that is asked by position. Thread-safe.
 */
public final class KeyChoice {
  private static final int SERIALS_SHOWN = 3;

  private final DeviceIndex index;
  private final PersonaliseOptions options;
  private final Set<String> ids;

  /** The first chosen key of each device. */
  private final BitSet devices = new BitSet();

  private final BitSet loose = new BitSet();
  private final Set<String> idsFound = new HashSet<>();

  /** Choosing by id reads the whole package, so do this before a transaction. */
  public KeyChoice(DeviceIndex index, PersonaliseOptions options) {
    this.index = index;
    this.options = options;
    this.ids = Set.copyOf(options.keys());
    index.groups().stream().forEach(this::consider);
  }

  private void consider(int start) {
    BitSet kind = index.isLoose(start) ? loose : devices;
    if (ids.isEmpty()) {
      kind.set(start);
      return;
    }
    List<Placed> chosen = chosen(start, index.keys::get);
    if (!chosen.isEmpty()) {
      kind.set(chosen.get(0).position());
      idsFound.addAll(idsOf(chosen));
    }
  }

  /** Tells whether only a token's serial can say which device is meant. */
  public boolean dependsOnToken() {
    return options.device() == null && devices.cardinality() > 1;
  }

  /** Chooses by the options, and among several devices by the token's serial if that is known. */
  public KeySelection forToken(@Nullable String tokenSerial, IntFunction<SymmetricKey> source)
      throws RefusedException {
    int first = chooseDevice(tokenSerial);
    String serial = first < 0 ? null : index.serialAt(first);
    // A key that names no device would otherwise end up on every device's token.
    boolean leavesOutLoose = devices.cardinality() > 1;
    List<Placed> keys =
        IntStream.concat(
                first < 0 ? IntStream.empty() : IntStream.of(first),
                leavesOutLoose ? IntStream.empty() : loose.stream())
            .mapToObj(start -> chosen(start, source))
            .flatMap(List::stream)
            .sorted(comparingInt(Placed::position))
            .toList();
    requireFound(idsOf(keys), keys.isEmpty(), serial);

    long leftOut = leavesOutLoose ? looseButPins().count() : 0;
    List<String> warnings =
        leftOut == 0
            ? List.of()
            : List.of(leftOut + " keys name no device and were left out; choose them by id");
    List<SymmetricKey> chosen = withDistinctIds(keys);
    return new KeySelection(
        serial, chosen, index.pins.missingFrom(chosen, index, source), warnings);
  }

  /**
   * Chooses for a batch, in which a key that names no device counts as a device of its own.
   *
   * @return the position of each device's first key, for {@link #forDevice}
   */
  public BitSet eachDevice() throws RefusedException {
    BitSet starts = new BitSet();
    if (options.device() != null) {
      int first = chooseDevice(null);
      requireFound(idsOf(chosen(first, index.keys::get)), false, options.device());
      starts.set(first);
      return starts;
    }
    requireFound(idsFound, index.keys.isEmpty(), null);
    starts.or(devices);
    looseButPins().forEach(starts::set);
    if (starts.isEmpty()) {
      throw new RefusedException(Reason.NOT_FOUND, "Only PINs were chosen. Choose their keys.");
    }
    return starts;
  }

  /** Returns the keys of one of {@link #eachDevice}. */
  public KeySelection forDevice(int start, IntFunction<SymmetricKey> source) {
    List<SymmetricKey> own = chosen(start, source).stream().map(Placed::key).toList();
    return new KeySelection(
        own.get(0).device().serial(), own, index.pins.missingFrom(own, index, source), List.of());
  }

  private List<Placed> chosen(int start, IntFunction<SymmetricKey> source) {
    List<Placed> all = index.group(start, source);
    return ids.isEmpty() ? all : all.stream().filter(one -> ids.contains(one.key().id())).toList();
  }

  private IntStream looseButPins() {
    return loose.stream().filter(position -> !index.pins.isShared(index.keys.get(position)));
  }

  /** Returns the position of the device's first chosen key, or -1 if the keys name no device. */
  private int chooseDevice(@Nullable String tokenSerial) throws RefusedException {
    String named = options.device();
    if (named == null && !dependsOnToken()) {
      return devices.nextSetBit(0);
    }
    String serial = named != null ? named : tokenSerial;
    int first =
        serial == null ? -1 : index.positionsOf(serial).filter(devices::get).findFirst().orElse(-1);
    if (first >= 0) {
      return first;
    } else if (named != null) {
      throw new RefusedException(
          Reason.NOT_FOUND,
          "The package has no such keys for device %s. It names %s."
              .formatted(Labels.quote(named), describeDevices()));
    }
    throw new RefusedException(
        Reason.AMBIGUOUS,
        Remedy.CHOOSE_DEVICE,
        "The package has keys for %d devices (%s)%s. Choose one."
            .formatted(
                devices.cardinality(),
                describeDevices(),
                tokenSerial == null ? "" : ", none of them " + Labels.quote(tokenSerial)));
  }

  private void requireFound(Set<String> found, boolean noKeys, @Nullable String serial)
      throws RefusedException {
    for (String id : options.keys()) {
      if (!found.contains(id)) {
        String where = serial == null ? "" : " for device " + Labels.quote(serial);
        throw new RefusedException(
            Reason.NOT_FOUND, "The package has no key " + Labels.quote(id) + where + ".");
      }
    }
    if (noKeys) {
      throw new RefusedException(Reason.NOT_FOUND, "The package holds no keys.");
    }
  }

  private String describeDevices() {
    Stream<String> shown =
        devices.stream().limit(SERIALS_SHOWN).mapToObj(at -> requireNonNull(index.serialAt(at)));
    return devices.isEmpty()
        ? "no device"
        : shown.map(Labels::quote).collect(Collectors.joining(", "))
            + (devices.cardinality() > SERIALS_SHOWN ? ", ..." : "");
  }

  private static Set<String> idsOf(List<Placed> keys) {
    return keys.stream().map(one -> requireNonNull(one.key().id())).collect(Collectors.toSet());
  }

  /**
   * Drops repeated keys. Keys that have no id in the file, and were not chosen by the one that they
   * were given, are numbered again: a file's one device may share the token with keys of no device,
   * and their ids must not collide.
   */
  private List<SymmetricKey> withDistinctIds(List<Placed> keys) throws RefusedException {
    Map<String, SymmetricKey> byId = new LinkedHashMap<>();
    for (Placed placed : keys) {
      SymmetricKey key = placed.key();
      String id = requireNonNull(key.id());
      if (ids.isEmpty() && !Objects.equals(id, index.keys.get(placed.position()).id())) {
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
