package org.p15kit.pkcs15.selection;

import static java.util.Objects.requireNonNull;

import java.util.BitSet;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.p15kit.keys.model.SymmetricKey;
import org.p15kit.keys.spool.NameIndex;
import org.p15kit.pkcs15.model.KeyIds;

/**
 * Where each device's keys are in a package. It holds positions and no key, so the list may be a
 * spool's, and need not have secrets. A key that names no device is <em>loose</em>. Thread-safe.
 */
public final class DeviceIndex {
  final List<SymmetricKey> keys;
  final PinKeys pins;

  private final NameIndex bySerial;
  private final BitSet loose = new BitSet();

  /** The first key of each device. */
  private final BitSet firsts = new BitSet();

  public DeviceIndex(List<SymmetricKey> keys) {
    this.keys = keys;
    var serials = new NameIndex.Builder(keys.size());
    var pinKeys = new PinKeys.Builder();
    for (int position = 0; position < keys.size(); position++) {
      SymmetricKey key = keys.get(position);
      serials.add(key.device().serial(), position);
      pinKeys.add(key, position);
      (key.device().serial() == null ? loose : firsts).set(position);
    }
    bySerial = serials.build();
    pins = pinKeys.build(keys);
    firsts.andNot(bySerial.repeats(this::serialAt));
  }

  /** Returns the serials of the devices, in the order of the file. */
  public Stream<String> serials() {
    return firsts.stream().mapToObj(position -> requireNonNull(serialAt(position)));
  }

  public int deviceCount() {
    return firsts.cardinality();
  }

  public boolean has(String serial) {
    return positionsOf(serial).findAny().isPresent();
  }

  /** Returns a serial with its letters in the case that the package has. */
  public String spelling(String serial) {
    return has(serial)
        ? serial
        : serials().filter(serial::equalsIgnoreCase).reduce(serial, (any, last) -> last);
  }

  /** Returns the id of a loose key. Without one it is its position, as in {@link KeyIds}. */
  public String looseId(int position) {
    String id = keys.get(position).id();
    return id == null || id.isEmpty() ? Integer.toString(position + 1) : id;
  }

  @Nullable String serialAt(int position) {
    return keys.get(position).device().serial();
  }

  boolean isLoose(int position) {
    return loose.get(position);
  }

  IntStream positionsOf(String serial) {
    return bySerial.candidates(serial).filter(position -> serial.equals(serialAt(position)));
  }

  /** Returns the first key of each device, and each loose key. */
  BitSet groups() {
    BitSet starts = (BitSet) firsts.clone();
    starts.or(loose);
    return starts;
  }

  /** Returns the keys of the device of one key, or else that loose key, each with an id. */
  List<Placed> group(int position, IntFunction<SymmetricKey> source) {
    if (isLoose(position)) {
      return List.of(
          new Placed(position, source.apply(position).toBuilder().id(looseId(position)).build()));
    }
    int[] positions = positionsOf(requireNonNull(serialAt(position))).toArray();
    List<SymmetricKey> named = KeyIds.assign(IntStream.of(positions).mapToObj(source).toList());
    return IntStream.range(0, positions.length)
        .mapToObj(at -> new Placed(positions[at], named.get(at)))
        .toList();
  }

  /** A key and its position in the package. */
  record Placed(int position, SymmetricKey key) {}
}
