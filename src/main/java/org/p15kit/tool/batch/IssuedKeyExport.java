package org.p15kit.tool.batch;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.Path;
import java.util.BitSet;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.p15kit.keys.KeyPackages;
import org.p15kit.keys.model.KeyFormat;
import org.p15kit.keys.model.KeyPackageException;
import org.p15kit.keys.model.Protection;
import org.p15kit.keys.model.SymmetricKey;
import org.p15kit.keys.model.ValidationServer;
import org.p15kit.keys.model.WriteReport;
import org.p15kit.keys.otp.OtpScheme;
import org.p15kit.keys.spool.KeySpool;
import org.p15kit.tool.batch.DeviceResult.State;
import org.p15kit.tool.batch.device.DeviceKeys;
import org.p15kit.tool.batch.ledger.Reservation;

/** Exports issued keys for the validation server, with the serials and counters of their cards. */
final class IssuedKeyExport {
  private IssuedKeyExport() {}

  /**
   * Checks the export as it will be once every device is issued. Returns what the server will not
   * get, and refuses what it would lose or compute differently.
   */
  static List<String> check(DeviceInventory inventory, Export export) throws IOException {
    Stream<DeviceKeys> devices =
        inventory
            .inState(State.FREE, State.UNFINISHED, State.ISSUED)
            .filter(device -> mayBeExported(inventory.result(device), export));
    if (export.server() != null) {
      try (ExportedKeys keys = keysOf(devices, inventory)) {
        return warnings(KeyPackages.checkFor(() -> keys, export.server(), Protection.plain()));
      }
    }
    Iterator<DeviceKeys> withSeveralKeys =
        devices
            .filter(device -> device.keys().stream().filter(OtpScheme::appliesTo).count() > 1)
            .iterator();
    if (!withSeveralKeys.hasNext()) {
      return List.of();
    }
    String first = withSeveralKeys.next().name();
    long others = 0;
    for (; withSeveralKeys.hasNext(); withSeveralKeys.next()) {
      others++;
    }
    return List.of(
        "privacyIDEA and LinOTP keep one key under a serial, and would lose a key of device %s%s."
            .formatted(first, others == 0 ? "" : " and of " + others + " more"));
  }

  private static boolean mayBeExported(DeviceResult device, Export export) {
    return device.state() != State.ISSUED || export.includes(device);
  }

  /**
   * Refuses a card whose keys the server could not import, for causes that depend on the card.
   *
   * @param keys the device's keys, with the counters that the card will have
   * @param onCard the devices that the ledger has issued to this card, from any key file
   */
  static void checkCard(
      ValidationServer server, List<SymmetricKey> keys, String cardSerial, List<Reservation> onCard)
      throws IOException {
    List<SymmetricKey> imported = importedBy(server, keys);
    if (imported.isEmpty()) {
      return;
    }
    List<SymmetricKey> all =
        Stream.concat(placeholders(onCard, keys, imported.get(0)), imported.stream())
            .map(key -> underSerial(key, cardSerial))
            .toList();
    try {
      KeyPackages.checkFor(all, server, Protection.plain());
    } catch (KeyPackageException e) {
      throw new BatchException(
          "Card %s was not written: %s.".formatted(cardSerial, e.getMessage()));
    }
  }

  static ExportReport write(
      DeviceInventory inventory, Export export, Path target, Protection protection)
      throws IOException {
    ValidationServer server = export.server();
    if (server == null && !protection.encrypts()) {
      throw new BatchException("The issued keys must be encrypted. Give a password or a key.");
    }
    // The numbers are fixed first, so that a card that ends meanwhile is neither counted nor
    // written.
    BitSet numbers = new BitSet();
    long imported = 0;
    long repeated = 0;
    for (Iterator<DeviceKeys> issued = inventory.inState(State.ISSUED).iterator();
        issued.hasNext(); ) {
      DeviceKeys device = issued.next();
      DeviceResult result = inventory.result(device);
      if (export.includes(result)) {
        numbers.set(device.number());
        int count = importedBy(server, device.keys()).size();
        imported += count;
        repeated += result.issuedInThisRun() ? 0 : count;
      }
    }
    if (imported == 0) {
      return new ExportReport(0, 0, List.of());
    }
    try (ExportedKeys keys =
        keysOf(numbers.stream().mapToObj(inventory.devices()::get), inventory)) {
      WriteReport report =
          server == null
              ? KeyPackages.write(() -> keys, target, KeyFormat.PSKC, protection)
              : KeyPackages.writeFor(() -> keys, target, server, protection);
      return new ExportReport(report.keyCount(), repeated, warnings(report));
    }
  }

  private static ExportedKeys keysOf(Stream<DeviceKeys> devices, DeviceInventory inventory) {
    return new ExportedKeys(
        devices.iterator(),
        inventory.devices().lend(),
        (device, loan) -> asExported(device, inventory.result(device), loan));
  }

  private static List<SymmetricKey> importedBy(
      @Nullable ValidationServer server, List<SymmetricKey> keys) {
    return keys.stream().filter(key -> server == null || !server.leavesOut(key)).toList();
  }

  private static List<SymmetricKey> asExported(
      DeviceKeys device, DeviceResult result, KeySpool.Loan loan) {
    Reservation reservation = result.reservation();
    if (reservation == null) {
      return device.keysWith(Map.of(), loan);
    }
    return device.keysWith(reservation.counters(), loan).stream()
        .map(key -> underSerial(key, reservation.card().serial()))
        .toList();
  }

  /**
   * Returns placeholders for the keys that the card keeps from other key files. The ledger knows
   * only their ids, which is enough to see whether a new key would replace them on the server.
   */
  private static Stream<SymmetricKey> placeholders(
      List<Reservation> onCard, List<SymmetricKey> keys, SymmetricKey model) {
    List<String> replaced = keys.stream().map(key -> requireNonNull(key.id())).toList();
    return onCard.stream()
        .flatMap(earlier -> earlier.keys().values().stream())
        .filter(id -> !replaced.contains(id))
        .distinct()
        .map(id -> model.toBuilder().id(id).build());
  }

  private static SymmetricKey underSerial(SymmetricKey key, String serial) {
    return key.toBuilder().device(key.device().toBuilder().serial(serial).build()).build();
  }

  private static List<String> warnings(WriteReport report) {
    return Stream.concat(report.warnings().stream(), report.losses().stream()).toList();
  }
}
