package org.p15kit.tool.batch;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.p15kit.keys.crypto.Randoms;
import org.p15kit.keys.model.ValidationServer;
import org.p15kit.keys.spool.KeySpool;
import org.p15kit.pkcs15.Token;
import org.p15kit.pkcs15.model.NoRoomException;
import org.p15kit.pkcs15.model.PersonaliseOptions;
import org.p15kit.pkcs15.model.RefusedException;
import org.p15kit.pkcs15.model.StoredKey;
import org.p15kit.tool.batch.BatchSettings.Match;
import org.p15kit.tool.batch.card.BatchCard;
import org.p15kit.tool.batch.card.CardSnapshot;
import org.p15kit.tool.batch.device.DeviceKeys;
import org.p15kit.tool.batch.ledger.CardHistory;
import org.p15kit.tool.batch.ledger.CardId;
import org.p15kit.tool.batch.ledger.PinLetter;
import org.p15kit.tool.batch.ledger.Reservation;
import org.p15kit.tool.batch.ledger.Stage;

/** Finds the device for a card that has no reservation, and reserves it once its plan succeeds. */
final class DeviceAllocator {
  /** If this many devices in a row do not suit a card, the card is at fault. */
  private static final int MAX_UNSUITABLE = 100;

  private final BatchContext context;
  private final DeviceInventory inventory;
  private final BatchCard inserted;
  private final CardSnapshot card;
  private final CardHistory history;
  private final QueuePosition position;

  /**
   * A device that the inventory keeps for this card until it is released.
   *
   * @param reservation null in a dry run
   */
  record Allocation(
      DeviceKeys device, String serial, @Nullable Reservation reservation, List<String> warnings) {}

  DeviceAllocator(
      BatchContext context, BatchCard card, CardHistory history, QueuePosition position) {
    this.context = context;
    this.inventory = context.inventory();
    this.inserted = card;
    this.card = card.snapshot();
    this.history = history;
    this.position = position;
  }

  /** A card that is adopted from another ledger gets the device whose keys it already holds. */
  Allocation allocate(boolean adopting) throws IOException {
    DeviceKeys own = ownDevice();
    if (!history.issued().isEmpty() && (own == null || context.settings().match == Match.NEXT)) {
      throw new BatchException(
          "Card %s was issued with device %s, whose keys are not those of this batch. %s"
              .formatted(
                  card.serial(),
                  history.issued().get(0).device(),
                  own == null
                      ? "Put it aside."
                      : "To add this file's keys, match cards by serial."));
    }
    if (own == null && adopting && card.holdsKeys()) {
      own = deviceOnCard();
    }
    if (own != null) {
      return allocateOwn(own);
    }
    if (context.settings().match == Match.SERIAL) {
      throw new BatchException(
          card.isBlank()
              ? "A blank card has no serial to match. Let it take the next device instead."
              : "The package has no device %s. Put this card aside.".formatted(card.serial()));
    }
    if (card.holdsKeys()) {
      throw new BatchException(
          "Card %s holds keys that the ledger does not know. Put it aside, or erase it."
              .formatted(card.serial()));
    }
    return allocateNext();
  }

  private @Nullable DeviceKeys ownDevice() {
    if (!card.isBlank()) {
      return inventory.withSerial(card.serial());
    }
    if (context.settings().match == Match.NEXT) {
      return null;
    }
    DeviceKeys only = inventory.only();
    return only != null ? only : inventory.withSerial(card.chip());
  }

  /** The attributes on a card name the device that its keys came from. */
  private @Nullable DeviceKeys deviceOnCard() throws IOException {
    login();
    Set<String> names = new HashSet<>();
    for (StoredKey key : inserted.read(Token::contents).keys()) {
      String serial = key.attributes() == null ? null : key.attributes().device().serial();
      names.add(serial != null ? serial : key.id());
    }
    return names.stream()
        .flatMap(inventory.devices()::named)
        .min(Comparator.comparingInt(DeviceKeys::number))
        .orElse(null);
  }

  private Allocation allocateOwn(DeviceKeys own) throws IOException {
    Allocation allocation = null;
    if (inventory.holder(own) == null && inventory.take(own)) {
      try {
        login();
        allocation = tryReserve(own);
      } finally {
        if (allocation == null) {
          inventory.release(own);
        }
      }
    }
    if (allocation == null) {
      DeviceResult result = inventory.result(own);
      Reservation reservation = result.reservation();
      if (reservation != null && reservation.lacksMark() && reservation.stage() == Stage.WRITING) {
        throw new BatchException(
            ("Device %s is set aside for a card that may hold its keys, and this one has none. If"
                    + " it is that card, free the device first.")
                .formatted(own.name()));
      }
      throw new BatchException(
          result.state() == DeviceResult.State.SKIPPED
              ? "Device %s is skipped. %s".formatted(own.name(), result.note())
              : "Device %s belongs to another card with the same serial. Put this one aside, or erase it."
                  .formatted(own.name()));
    }
    return allocation;
  }

  private Allocation allocateNext() throws IOException {
    if (inventory.counts().left() > 0) {
      login();
    }
    List<DeviceKeys> unsuitable = new ArrayList<>();
    IOException firstFailure = null;
    try {
      DeviceKeys device;
      while (unsuitable.size() < MAX_UNSUITABLE && (device = inventory.takeNext()) != null) {
        boolean kept = false;
        try {
          Allocation allocation = tryReserve(device);
          kept = allocation != null;
          if (allocation != null) {
            return allocation;
          }
        } catch (RefusedException | NoRoomException e) {
          firstFailure = firstFailure == null ? e : firstFailure;
          kept = !isCausedByDevice(e) && unsuitable.add(device);
        } finally {
          if (!kept) {
            inventory.release(device);
          }
        }
      }
    } finally {
      unsuitable.forEach(inventory::postpone);
    }
    throw firstFailure != null
        ? firstFailure
        : new BatchException("No device is left for this card. It is unchanged: take it out.");
  }

  /** Returns null if another card got one of the keys first. */
  private @Nullable Allocation tryReserve(DeviceKeys device) throws IOException {
    String serial = card.isBlank() ? device.serial() : card.serial();
    serial = serial == null ? Randoms.serial() : serial;
    PersonaliseOptions options = context.writeOptions();
    PersonaliseOptions planned =
        card.isBlank() ? options.withSetup(context.pins().setupForPlanning(serial)) : options;
    Map<String, Long> counters;
    try {
      counters =
          inserted.read(token -> device.countersOn(token, device.plan(token, planned).keys()));
    } catch (RefusedException e) {
      if (isCausedByDevice(e)) {
        inventory.skip(device, Objects.toString(e.getMessage()));
      }
      throw e;
    }
    List<String> warnings = checkChip();
    ValidationServer server = context.settings().server;
    if (server != null) {
      try (KeySpool.Loan loan = inventory.devices().lend()) {
        IssuedKeyExport.checkCard(
            server, device.keysWith(counters, loan), serial, history.issued());
      }
    }
    if (context.settings().dryRun) {
      return new Allocation(device, serial, null, warnings);
    }
    CardId id = new CardId(serial, card.chip(), null);
    Reservation adopted = adoptedLetter();
    PinLetter letter =
        card.isBlank() ? context.pins().newLetter() : adopted == null ? null : adopted.letter();
    Reservation reservation = context.reservations().reserve(device, id, letter).orElse(null);
    return reservation == null ? null : new Allocation(device, serial, reservation, warnings);
  }

  /**
   * An issued card's chip id without its mark means an erased card, or else a second card with that
   * id. Erasing leaves a card initialised, so a blank one is taken for a second card.
   */
  private List<String> checkChip() throws BatchException {
    Reservation earlier = history.sameChip();
    if (earlier == null || context.settings().sharedChipIds || wasIssuedMeanwhile(earlier)) {
      return List.of();
    }
    String serial = earlier.card().serial();
    String fact = "has the chip id of card %s, which the ledger lists as issued.".formatted(serial);
    if (card.isBlank()) {
      return List.of("A blank card " + fact + " If that card was erased, tell the ledger so.");
    }
    throw new BatchException(
        "This card " + fact + " Either that card was erased, or the two share an id.",
        BatchException.Remedy.EXPLAIN_CHIP,
        serial);
  }

  /** A card that this run issued after this one was queued must be a different card. */
  private boolean wasIssuedMeanwhile(Reservation other) {
    DeviceKeys device = inventory.deviceOf(other);
    return other.id() > position.revision() && device != null && inventory.wasTakenHere(device);
  }

  private void login() throws IOException {
    context.pins().login(inserted, adoptedLetter());
  }

  /** A lost ledger's PIN letter applies only to a card that has its serial and a mark. */
  private @Nullable Reservation adoptedLetter() {
    return card.mark() == null ? null : history.adoptedLetter();
  }

  private static boolean isCausedByDevice(IOException failure) {
    return failure instanceof RefusedException refusal
        && switch (refusal.reason()) {
          case POLICY, OTHER_DEVICE, INVALID -> true;
          default -> false;
        };
  }
}
