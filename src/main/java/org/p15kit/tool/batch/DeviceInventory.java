package org.p15kit.tool.batch;

import java.util.BitSet;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.p15kit.tool.batch.DeviceResult.State;
import org.p15kit.tool.batch.device.DeviceCatalog;
import org.p15kit.tool.batch.device.DeviceKeys;
import org.p15kit.tool.batch.ledger.Reservation;
import org.p15kit.tool.batch.ledger.Stage;

/**
 * The package's devices, and their state in the ledger. The cost of a query for one card does not
 * grow with the package. Thread-safe.
 */
final class DeviceInventory {
  private final DeviceCatalog devices;
  private final Map<String, Reservation> holders = new HashMap<>();
  private final Map<String, String> skipReasons = new HashMap<>();

  /** The fingerprints of the devices that a reader of this station is working on. */
  private final Set<String> taken = new HashSet<>();

  private final Set<String> issuedHere = new HashSet<>();
  private final Map<State, Integer> countByState = new HashMap<>();
  private final Map<State, BitSet> numbersByState = new EnumMap<>(State.class);
  private final BitSet available;
  private final @Nullable DeviceKeys only;
  private int cursor;

  DeviceInventory(DeviceCatalog devices) {
    this.devices = devices;
    available = devices.numbers();
    numbersByState.put(State.FREE, devices.numbers());
    countByState.put(State.FREE, available.cardinality());
    only = available.cardinality() == 1 ? devices.get(available.nextSetBit(0)) : null;
  }

  DeviceCatalog devices() {
    return devices;
  }

  /** Returns the device, if there is just one. */
  @Nullable DeviceKeys only() {
    return only;
  }

  @Nullable DeviceKeys withSerial(@Nullable String serial) {
    return serial == null
        ? null
        : devices.named(serial).filter(device -> device.serial() != null).findFirst().orElse(null);
  }

  /** Returns the devices that are in one of these states now, in the order of the package. */
  synchronized Stream<DeviceKeys> inState(State... states) {
    BitSet numbers = new BitSet();
    Stream.of(states).map(this::numbersIn).forEach(numbers::or);
    return numbers.stream().mapToObj(devices::get);
  }

  /** Returns a reservation's device, or null if it came from another package. */
  @Nullable DeviceKeys deviceOf(Reservation reservation) {
    return devices.withDeviceFingerprint(reservation.deviceFingerprint()).orElse(null);
  }

  synchronized void apply(Reservation change) {
    devices.withAnyKeyFingerprint(change.keys().keySet()).forEach(owner -> apply(change, owner));
  }

  private void apply(Reservation change, DeviceKeys owner) {
    for (String fingerprint : owner.fingerprints().keySet()) {
      if (change.stage() == Stage.VOID) {
        holders.computeIfPresent(fingerprint, (any, old) -> old.id() == change.id() ? null : old);
      } else if (change.keys().containsKey(fingerprint)) {
        holders.put(fingerprint, change);
      }
    }
    updateState(owner);
  }

  /** Returns a reservation that holds one of the device's keys: its own, if it has one. */
  synchronized @Nullable Reservation holder(DeviceKeys device) {
    Reservation found = null;
    for (String fingerprint : device.fingerprints().keySet()) {
      Reservation holder = holders.get(fingerprint);
      if (holder != null
          && (found == null || holder.deviceFingerprint().equals(device.deviceFingerprint()))) {
        found = holder;
      }
    }
    return found;
  }

  /** Returns the reservation that holds each key of a device, by the key's id. */
  synchronized Map<String, Reservation> holdersById(DeviceKeys device) {
    Map<String, Reservation> byId = new HashMap<>();
    device
        .fingerprints()
        .forEach((fingerprint, id) -> byId.computeIfAbsent(id, any -> holders.get(fingerprint)));
    return byId;
  }

  /** Takes the next free device, if there is one. */
  synchronized @Nullable DeviceKeys takeNext() {
    int at = available.nextSetBit(cursor);
    at = at < 0 ? available.nextSetBit(0) : at;
    if (at < 0) {
      return null;
    }
    cursor = at;
    DeviceKeys next = devices.get(at);
    take(next);
    return next;
  }

  /** Claims a device for one reader. Returns false if another reader of this station has it. */
  synchronized boolean take(DeviceKeys device) {
    boolean mine = taken.add(device.deviceFingerprint());
    updateState(device);
    return mine;
  }

  /** Ends {@link #take}. A device that is still free is the next again. */
  synchronized void release(DeviceKeys device) {
    taken.remove(device.deviceFingerprint());
    updateState(device);
    if (available.get(device.number())) {
      cursor = Math.min(cursor, device.number());
    }
  }

  /** Ends {@link #take}, and lets the devices behind this one go first. */
  synchronized void postpone(DeviceKeys device) {
    taken.remove(device.deviceFingerprint());
    updateState(device);
    cursor = Math.max(cursor, device.number() + 1);
  }

  /** Leaves a device out for the rest of this run. */
  synchronized void skip(DeviceKeys device, String why) {
    skipReasons.put(device.deviceFingerprint(), why);
    updateState(device);
  }

  synchronized void issued(DeviceKeys device) {
    issuedHere.add(device.deviceFingerprint());
  }

  /** Tells whether this run has issued a device, or is writing it. */
  synchronized boolean wasTakenHere(DeviceKeys device) {
    return issuedHere.contains(device.deviceFingerprint())
        || taken.contains(device.deviceFingerprint());
  }

  synchronized BatchCounts counts() {
    return new BatchCounts(
        countByState.getOrDefault(State.ISSUED, 0),
        countByState.getOrDefault(State.UNFINISHED, 0),
        countByState.getOrDefault(State.SKIPPED, 0),
        countByState.getOrDefault(State.FREE, 0));
  }

  synchronized DeviceResult result(DeviceKeys device) {
    Reservation holder = holder(device);
    if (holder == null) {
      String why = skipReasons.getOrDefault(device.deviceFingerprint(), "");
      return result(device, why.isEmpty() ? State.FREE : State.SKIPPED, null, why);
    }
    String card = holder.card().serial();
    if (!holder.deviceFingerprint().equals(device.deviceFingerprint())) {
      String why = "One of its keys belongs to card %s, as part of device %s.";
      return result(device, State.SKIPPED, null, why.formatted(card, holder.device()));
    }
    if (holder.stage() == Stage.ISSUED) {
      return result(device, State.ISSUED, holder, "");
    }
    if (holder.stage() == Stage.ERASED) {
      String why =
          "Its keys were on card %s until they were erased or replaced. They go to no other card:"
              + " remove them from the server.";
      return result(device, State.SKIPPED, null, why.formatted(card));
    }
    String advice =
        holder.stage() == Stage.WRITING
            ? "Card %s may hold its keys. Insert that card again."
            : "Card %s got none of its keys. Insert that card again, or void the reservation.";
    return result(device, State.UNFINISHED, holder, advice.formatted(card));
  }

  private DeviceResult result(
      DeviceKeys device, State state, @Nullable Reservation own, String note) {
    return new DeviceResult(
        device.name(),
        device.ids(),
        state,
        own,
        note,
        issuedHere.contains(device.deviceFingerprint()));
  }

  private void updateState(DeviceKeys device) {
    int at = device.number();
    State now = result(device).state();
    for (State state : State.values()) {
      if (numbersIn(state).get(at) != (state == now)) {
        numbersIn(state).flip(at);
        countByState.merge(state, state == now ? 1 : -1, Integer::sum);
      }
    }
    available.set(at, now == State.FREE && !taken.contains(device.deviceFingerprint()));
  }

  private BitSet numbersIn(State state) {
    return numbersByState.computeIfAbsent(state, any -> new BitSet());
  }
}
