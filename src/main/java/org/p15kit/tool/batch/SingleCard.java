package org.p15kit.tool.batch;

import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.p15kit.keys.model.SymmetricKey;
import org.p15kit.keys.spool.KeySpool;
import org.p15kit.pkcs15.Token;
import org.p15kit.pkcs15.model.KeyOutcome.Action;
import org.p15kit.pkcs15.model.PersonaliseOptions;
import org.p15kit.pkcs15.model.Plan;
import org.p15kit.pkcs15.model.Report;
import org.p15kit.tool.batch.device.DeviceCatalog;
import org.p15kit.tool.batch.device.DeviceKeys;
import org.p15kit.tool.batch.ledger.CardId;
import org.p15kit.tool.batch.ledger.Database;
import org.p15kit.tool.batch.ledger.Ledger;
import org.p15kit.tool.batch.ledger.Reservation;
import org.p15kit.tool.batch.ledger.Stage;

/**
 * Consults the ledger when one card is written outside a batch: it refuses keys that belong to
 * another card, and records the others. The card gets no mark, so it is known by its serial and its
 * keys.
 */
public final class SingleCard implements AutoCloseable {
  private final Ledger ledger;
  private final KeySpool keys;
  private final List<DeviceKeys> devices;
  private final DeviceInventory inventory;
  private final ReservationService reservations;
  private final Map<DeviceKeys, Reservation> begun = new LinkedHashMap<>();

  private SingleCard(Ledger ledger, KeySpool keys) throws IOException {
    this.ledger = ledger;
    this.keys = keys;
    this.inventory =
        new DeviceInventory(
            new DeviceCatalog(keys, PersonaliseOptions.defaults(), Set.of(), ledger));
    this.devices = inventory.devices().all().toList();
    this.reservations = new ReservationService(ledger, inventory);
  }

  /** Opens the ledger for the keys that one card is to get, each with its id. */
  public static SingleCard open(BatchSettings settings, List<SymmetricKey> keys)
      throws IOException {
    UnrecordedPinLetters.check(settings);
    Ledger ledger = Ledger.open(Database.at(settings.ledger), settings.station);
    KeySpool spool = new KeySpool();
    try {
      for (SymmetricKey key : keys) {
        spool.add(key);
      }
      return new SingleCard(ledger, spool);
    } catch (IOException | RuntimeException e) {
      spool.close();
      ledger.close();
      throw e;
    }
  }

  /**
   * Refuses a plan that writes a key which the ledger holds for a card.
   *
   * @return whether an attempt to write these keys to a card with this serial was interrupted; the
   *     ledger cannot tell if it was this card
   */
  public boolean admit(Plan plan, @Nullable String chip) throws IOException {
    reservations.refresh();
    List<String> written = new ArrayList<>(DeviceKeys.idsWith(Action.ADD, plan.keys()));
    written.addAll(DeviceKeys.idsWith(Action.REPLACE, plan.keys()));
    boolean interrupted = false;
    for (DeviceKeys device : devices) {
      Map<String, Reservation> holders = inventory.holdersById(device);
      for (String id : written) {
        Reservation holder = holders.get(id);
        if (holder != null && !isEarlierAttempt(holder, device, plan, chip)) {
          throw taken(id, holder);
        }
        interrupted |= holder != null;
      }
    }
    return interrupted;
  }

  /** Reserves the keys for the card. Call it before the first write. */
  public void begin(Plan plan, @Nullable String chip) throws IOException {
    for (DeviceKeys device : devices) {
      Reservation reservation =
          reservations
              .reserveUnmarked(device, new CardId(plan.serial(), chip, null), null)
              .orElse(inventory.holder(device));
      if (reservation != null && isEarlierAttempt(reservation, device, plan, chip)) {
        begun.put(device, reservation);
      }
    }
    // Another station may have been quicker.
    admit(plan, chip);
  }

  /** Records that the keys were read back from the card. */
  public void finish(Token token, Report report) throws IOException {
    for (Map.Entry<DeviceKeys, Reservation> each : begun.entrySet()) {
      reservations.issue(
          each.getValue(), each.getKey().countersOn(token, report.keys()), List.of());
    }
  }

  @Override
  public void close() {
    keys.close();
    ledger.close();
  }

  private static boolean isEarlierAttempt(
      Reservation reservation, DeviceKeys device, Plan plan, @Nullable String chip) {
    return reservation.stage() == Stage.WRITING
        && reservation.lacksMark()
        && reservation.deviceFingerprint().equals(device.deviceFingerprint())
        && reservation.card().serial().equals(plan.serial())
        && Objects.equals(reservation.card().chip(), chip);
  }

  private BatchException taken(String keyId, Reservation holder) {
    boolean issued = holder.stage() == Stage.ISSUED || holder.stage() == Stage.ERASED;
    String text =
        issued
            ? "The ledger %s lists key %s as issued to card %s, and a key is never written twice."
                + " Choose another device."
            : "The ledger %s holds key %s for card %s, which is unfinished. Finish that card or"
                + " free its keys in a batch, or choose another device.";
    return new BatchException(text.formatted(ledger, keyId, holder.card().serial()));
  }
}
