package org.p15kit.tool.batch;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.p15kit.tool.batch.DeviceResult.State;
import org.p15kit.tool.batch.device.DeviceKeys;
import org.p15kit.tool.batch.ledger.Reservation;
import org.p15kit.tool.batch.ledger.Stage;

/**
 * The package's devices, and their state in the ledger. The cost of a query for one card does not
 * grow with the package. Thread-safe.
 */
final class DeviceInventory {
  private final List<DeviceKeys> devices;
  private final Map<String, Integer> indexByDevice = new HashMap<>();
  private final Map<String, DeviceKeys> bySerial = new HashMap<>();
  private final Map<String, List<DeviceKeys>> byFingerprint = new HashMap<>();
  private final Map<String, Reservation> holders = new HashMap<>();
  private final Map<String, String> skipReasons = new HashMap<>();

  /** The fingerprints of the devices that a reader of this station is working on. */
  private final Set<String> taken = new HashSet<>();

  private final Set<String> issuedHere = new HashSet<>();
  private final Map<State, Integer> countByState = new HashMap<>();
  private final State[] states;
  private final BitSet available = new BitSet();
  private int cursor;

  DeviceInventory(List<DeviceKeys> devices) {
    this.devices = devices;
    states = new State[devices.size()];
    for (int at = 0; at < states.length; at++) {
      DeviceKeys device = devices.get(at);
      states[at] = State.FREE;
      indexByDevice.put(device.deviceFingerprint(), at);
      if (device.serial() != null) {
        bySerial.put(device.serial(), device);
      }
      for (String fingerprint : device.fingerprints().keySet()) {
        byFingerprint.computeIfAbsent(fingerprint, any -> new ArrayList<>(1)).add(device);
      }
    }
    available.set(0, states.length);
    countByState.put(State.FREE, states.length);
  }

  List<DeviceKeys> devices() {
    return devices;
  }

  @Nullable DeviceKeys withSerial(@Nullable String serial) {
    return bySerial.get(serial);
  }

  List<DeviceResult> results() {
    return devices.stream().map(this::result).toList();
  }

  /** Returns a reservation's device, or null if it came from another package. */
  @Nullable DeviceKeys deviceOf(Reservation reservation) {
    Integer at = indexByDevice.get(reservation.deviceFingerprint());
    return at == null ? null : devices.get(at);
  }

  synchronized void apply(Reservation change) {
    for (String fingerprint : change.keys().keySet()) {
      List<DeviceKeys> owners = byFingerprint.get(fingerprint);
      if (owners != null) {
        if (change.stage() == Stage.VOID) {
          holders.computeIfPresent(fingerprint, (any, old) -> old.id() == change.id() ? null : old);
        } else {
          holders.put(fingerprint, change);
        }
        owners.forEach(this::updateState);
      }
    }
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

  /** Returns the reservation that holds one key of a device. */
  synchronized Optional<Reservation> holder(DeviceKeys device, String keyId) {
    return device.fingerprints().entrySet().stream()
        .filter(fingerprint -> fingerprint.getValue().equals(keyId))
        .map(fingerprint -> holders.get(fingerprint.getKey()))
        .filter(Objects::nonNull)
        .findFirst();
  }

  /** Takes the next free device, if there is one. */
  synchronized @Nullable DeviceKeys takeNext() {
    int at = available.nextSetBit(cursor);
    at = at < 0 ? available.nextSetBit(0) : at;
    if (at < 0) {
      return null;
    }
    cursor = at;
    take(devices.get(at));
    return devices.get(at);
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
    if (available.get(index(device))) {
      cursor = Math.min(cursor, index(device));
    }
  }

  /** Ends {@link #take}, and lets the devices behind this one go first. */
  synchronized void postpone(DeviceKeys device) {
    taken.remove(device.deviceFingerprint());
    updateState(device);
    cursor = Math.max(cursor, index(device) + 1);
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
    int at = index(device);
    countByState.merge(states[at], -1, Integer::sum);
    states[at] = result(device).state();
    countByState.merge(states[at], 1, Integer::sum);
    available.set(at, states[at] == State.FREE && !taken.contains(device.deviceFingerprint()));
  }

  private int index(DeviceKeys device) {
    return requireNonNull(indexByDevice.get(device.deviceFingerprint()));
  }
}
