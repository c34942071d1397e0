package org.p15kit.tool.batch.device;

import java.io.IOException;
import java.util.BitSet;
import java.util.Collections;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.p15kit.keys.spool.KeySpool;
import org.p15kit.keys.spool.NameIndex;
import org.p15kit.pkcs15.model.PersonaliseOptions;
import org.p15kit.pkcs15.selection.DeviceIndex;
import org.p15kit.pkcs15.selection.KeyChoice;
import org.p15kit.pkcs15.selection.KeySelection;
import org.p15kit.tool.batch.ledger.Ledger;

/**
 * The devices of a batch, each once. A device's number is the position of its first key. Only
 * indexes are in memory: a device is read from the spool whenever it is needed. Thread-safe.
 */
public final class DeviceCatalog {
  private final KeySpool spool;
  private final KeyChoice choice;
  private final Fingerprints fingerprints;
  private final BitSet numbers;
  private final NameIndex byName;
  private final NameIndex byKeyId;
  private final NameIndex byKeyFingerprint;
  private final NameIndex byDeviceFingerprint;

  /** Takes the devices that the options choose, but for those whose names are left out. */
  public DeviceCatalog(
      KeySpool spool, PersonaliseOptions options, Set<String> leftOut, Ledger ledger)
      throws IOException {
    this.spool = spool;
    choice = new KeyChoice(new DeviceIndex(spool.attributes()), options);
    fingerprints = Fingerprints.of(ledger);
    numbers = choice.eachDevice();
    int count = numbers.cardinality();
    var names = new NameIndex.Builder(count);
    var keyIds = new NameIndex.Builder(count);
    var ofKeys = new NameIndex.Builder(count);
    var ofDevices = new NameIndex.Builder(count);
    for (int number = numbers.nextSetBit(0); number >= 0; number = numbers.nextSetBit(number + 1)) {
      DeviceKeys device = get(number);
      if (leftOut.contains(device.name())) {
        numbers.clear(number);
      } else {
        names.add(device.name(), number);
        device.ids().forEach(id -> keyIds.add(id, device.number()));
        device.fingerprints().keySet().forEach(each -> ofKeys.add(each, device.number()));
        ofDevices.add(device.deviceFingerprint(), number);
      }
    }
    byName = names.build();
    byKeyId = keyIds.build();
    byKeyFingerprint = ofKeys.build();
    byDeviceFingerprint = ofDevices.build();
    numbers.andNot(byDeviceFingerprint.repeats(number -> get(number).deviceFingerprint()));
  }

  /** Returns a copy of the devices' numbers. */
  public BitSet numbers() {
    return (BitSet) numbers.clone();
  }

  public DeviceKeys get(int number) {
    try (KeySpool.Loan loan = spool.lend()) {
      KeySelection selection = choice.forDevice(number, loan);
      return new DeviceKeys(number, selection, fingerprints.device(selection), this);
    }
  }

  /** Returns the devices in the order of the file, as do the queries below. */
  public Stream<DeviceKeys> all() {
    return numbers.stream().mapToObj(this::get);
  }

  public Stream<DeviceKeys> named(String name) {
    return find(byName.candidates(name), device -> device.name().equals(name));
  }

  public Stream<DeviceKeys> withKeyId(String id) {
    return find(byKeyId.candidates(id), device -> device.ids().contains(id));
  }

  public Stream<DeviceKeys> withAnyKeyFingerprint(Set<String> wanted) {
    IntStream candidates =
        wanted.stream().flatMapToInt(byKeyFingerprint::candidates).sorted().distinct();
    return find(
        candidates, device -> !Collections.disjoint(wanted, device.fingerprints().keySet()));
  }

  public Optional<DeviceKeys> withDeviceFingerprint(String fingerprint) {
    return find(
            byDeviceFingerprint.candidates(fingerprint),
            device -> device.deviceFingerprint().equals(fingerprint))
        .findFirst();
  }

  /** Returns a source of secrets for {@link DeviceKeys}. */
  public KeySpool.Loan lend() {
    return spool.lend();
  }

  KeySelection withSecrets(int number, KeySpool.Loan loan) {
    return choice.forDevice(number, loan);
  }

  private Stream<DeviceKeys> find(IntStream candidates, Predicate<DeviceKeys> matches) {
    return candidates.filter(numbers::get).mapToObj(this::get).filter(matches);
  }
}
