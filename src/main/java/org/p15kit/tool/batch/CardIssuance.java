package org.p15kit.tool.batch;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.p15kit.pkcs15.Token;
import org.p15kit.pkcs15.model.KeyOutcome;
import org.p15kit.pkcs15.model.KeyOutcome.Action;
import org.p15kit.pkcs15.model.Report;
import org.p15kit.pkcs15.model.UnreadableException;
import org.p15kit.tool.batch.ReaderStatus.State;
import org.p15kit.tool.batch.card.BatchCard;
import org.p15kit.tool.batch.card.CardSnapshot;
import org.p15kit.tool.batch.card.IssuanceMark;
import org.p15kit.tool.batch.device.DeviceKeys;
import org.p15kit.tool.batch.ledger.CardHistory;
import org.p15kit.tool.batch.ledger.Reservation;
import org.p15kit.tool.batch.ledger.Stage;
import org.p15kit.tool.common.Failure;
import org.p15kit.tool.common.card.CardSource;
import org.p15kit.tool.common.card.OpenToken;

/**
 * Issues one card: reserves a device, initialises the card, writes its mark, records the mark in
 * the reservation, writes and verifies the keys, and records them as issued. It can be interrupted
 * at any point and run again.
 */
final class CardIssuance {
  private final BatchContext context;
  private final ReservationService reservations;
  private final CardSource source;
  private final QueuePosition position;
  private final Consumer<ReaderStatus> events;
  private final List<String> warnings = new ArrayList<>();

  /** The device that the inventory keeps for this card. */
  private @Nullable DeviceKeys device;

  private @Nullable String deviceName;
  private @Nullable String serial;

  /** Whether the card has neither a serial nor a chip id by which to recognise it. */
  private boolean isUnidentifiable;

  CardIssuance(
      BatchContext context,
      CardSource source,
      QueuePosition position,
      Consumer<ReaderStatus> events) {
    this.context = context;
    this.reservations = context.reservations();
    this.source = source;
    this.position = position;
    this.events = events;
  }

  /** Reports each step, and returns the last. */
  ReaderStatus run() {
    ReaderStatus last;
    try {
      events.accept(status(State.WRITING, "Reading the card. Leave it in.", null));
      try (OpenToken open = source.opener().get()) {
        last = serve(open.token());
      }
    } catch (IOException | RuntimeException e) {
      warnings.clear();
      last = status(State.FAILED, describe(e), e);
    } finally {
      position.release();
      // A dry run keeps it, so that the next card is shown the next device.
      if (device != null && !context.settings().dryRun) {
        context.inventory().release(device);
      }
    }
    events.accept(last);
    return last;
  }

  private ReaderStatus serve(Token token) throws IOException {
    try (BatchCard card = new BatchCard(token)) {
      serial = card.snapshot().serial();
      if (card.snapshot().isBlank() && !context.settings().initialise) {
        throw new UnreadableException("The card is blank. Let the batch initialise cards.");
      }
      position.await();
      context.markCheck().requireNoHalt();
      CardHistory history = reservations.find(card.snapshot());
      Optional<String> adoptionNote = context.markCheck().admit(card.snapshot(), history);
      DeviceKeys done = issuedDevice(card.snapshot(), history);
      if (done != null) {
        return alreadyDone(card, done);
      }
      Reservation reservation = history.own();
      boolean resumed = reservation != null && resume(card, reservation);
      if (!resumed) {
        reservation = allocate(card, history, adoptionNote.isPresent());
      }
      position.release();
      if (context.settings().dryRun) {
        return status(
            State.PLANNED, "Card %s would get %s%s.".formatted(serial, keys(), hashes()), null);
      }
      String writing = "Writing %s to card %s. Leave it in.".formatted(keys(), serial);
      events.accept(status(State.WRITING, writing, null));
      write(card, mark(card, requireNonNull(reservation), resumed));
      adoptionNote.ifPresent(warnings::add);
      return status(
          State.DONE, "Card %s is done, with %s. Take it out.".formatted(serial, keys()), null);
    }
  }

  /** Returns the package's device whose keys the ledger has all issued to this card. */
  private @Nullable DeviceKeys issuedDevice(CardSnapshot card, CardHistory history) {
    DeviceInventory inventory = context.inventory();
    if (history.own() != null) {
      return history.own().stage() == Stage.ISSUED ? inventory.deviceOf(history.own()) : null;
    }
    // The card may have got them from another file, or along with more keys.
    DeviceKeys named = inventory.withSerial(card.serial());
    if (named == null) {
      return null;
    }
    Map<String, Reservation> holders = inventory.holdersById(named);
    return holders.keySet().containsAll(named.fingerprints().values())
            && history.issued().containsAll(holders.values())
        ? named
        : null;
  }

  private ReaderStatus alreadyDone(BatchCard card, DeviceKeys issued) throws IOException {
    deviceName = issued.name();
    List<String> gone = card.missingKeys(issued.storedIds());
    if (!gone.isEmpty()) {
      throw new BatchException(
          "Card %s was issued, but it no longer has key %s. A key is never written twice: erase the card."
              .formatted(serial, String.join(", ", gone)));
    }
    return status(
        State.ALREADY_DONE, "Card %s is already done. Take it out.".formatted(serial), null);
  }

  private @Nullable Reservation allocate(BatchCard card, CardHistory history, boolean adopting)
      throws IOException {
    try {
      var allocation = new DeviceAllocator(context, card, history, position).allocate(adopting);
      assign(allocation.device(), allocation.serial());
      warnings.addAll(allocation.warnings());
      return allocation.reservation();
    } catch (IOException e) {
      if (adopting) {
        context.markCheck().notAdopted(card.snapshot());
      }
      throw e;
    }
  }

  /** Returns false if another reader has this reservation: this card is then a duplicate. */
  private boolean resume(BatchCard card, Reservation reservation) throws IOException {
    DeviceKeys reserved = requireNonNull(context.inventory().deviceOf(reservation));
    if (!context.inventory().take(reserved)) {
      return false;
    }
    assign(reserved, reservation.card().serial());
    context.pins().login(card, reservation);
    if (reservation.lacksMark() || reservation.stage() == Stage.ERASED) {
      requireKeysOn(card, reserved, reservation.stage() == Stage.ERASED);
    }
    return true;
  }

  /** Without a recorded mark, only the secrets on a card show that the device belongs to it. */
  private void requireKeysOn(BatchCard card, DeviceKeys reserved, boolean all) throws IOException {
    var options = context.writeOptions().withReplace(true);
    List<KeyOutcome> plan = card.read(token -> reserved.plan(token, options)).keys();
    List<String> kept = DeviceKeys.idsWith(Action.KEEP, plan);
    if (kept.isEmpty()
        || !DeviceKeys.idsWith(Action.REPLACE, plan).isEmpty()
        || (all && !kept.containsAll(reserved.storedIds()))) {
      throw new BatchException(
          "Card %s does not hold the keys of device %s, and they may have been in use. Put it aside."
              .formatted(serial, deviceName));
    }
  }

  /** Initialises the card if it is blank, marks it, and records the mark in the reservation. */
  private Reservation mark(BatchCard card, Reservation found, boolean resumed) throws IOException {
    Reservation reservation = found;
    IssuanceMark mark = IssuanceMark.random(context.markCheck().ledgerId);
    if (card.snapshot().isBlank()) {
      if (resumed && !context.pins().canReuse(requireNonNull(reservation.letter()))) {
        reservation = reservations.setLetter(reservation, context.pins().newLetter());
      }
      try {
        context.pins().initialise(card, reservation, resumed, mark);
      } catch (IOException e) {
        recordIfLeftBlank(card.snapshot(), reservation, e);
        throw e;
      }
    }
    card.mark(mark);
    context.markCheck().requireNoHalt();
    return reservation.card().mark() == null
        ? reservations.startWriting(reservation, card.id())
        : reservation;
  }

  private void recordIfLeftBlank(CardSnapshot card, Reservation reservation, IOException failure) {
    isUnidentifiable = card.isBlank() && card.chip() == null;
    if (card.isBlank() && card.chip() != null) {
      try {
        reservations.leftBlank(reservation);
      } catch (IOException alsoFailed) {
        failure.addSuppressed(alsoFailed);
      }
    }
  }

  private void write(BatchCard card, Reservation reservation) throws IOException {
    DeviceKeys keys = requireNonNull(device);
    Map<String, Long> counters = new HashMap<>();
    Report report =
        card.write(
            token -> {
              Report written = keys.personalise(token, context.writeOptions());
              counters.putAll(keys.countersOn(token, written.keys()));
              return written;
            });
    warnings.addAll(report.warnings());
    reservations.issue(reservation, counters, DeviceKeys.idsWith(Action.REPLACE, report.keys()));
    context.inventory().issued(keys);
  }

  private void assign(DeviceKeys taken, String cardSerial) {
    device = taken;
    deviceName = taken.name();
    serial = cardSerial;
  }

  private String keys() {
    List<String> ids = requireNonNull(device).ids();
    return ids.size() == 1 ? "key " + ids.get(0) : ids.size() + " keys of device " + deviceName;
  }

  private String hashes() {
    String names = ReaderStatus.hashesOf(requireNonNull(device).keys());
    return names.isEmpty() ? "" : " (" + names + ")";
  }

  private String describe(Exception failure) {
    if (device == null || !Failure.isCardGone(failure)) {
      return Failure.of(failure).getMessage();
    }
    return isUnidentifiable
        ? ("The card was taken out before it had its serial, and it has no chip id. Insert it again."
                + " If it then gets another device, free the unfinished device %s.")
            .formatted(deviceName)
        : "Card %s was taken out too early. Insert it again to finish it.".formatted(serial);
  }

  private ReaderStatus status(State state, String message, @Nullable Exception failure) {
    return new ReaderStatus(
        source.name(),
        state,
        message,
        deviceName,
        device == null ? List.of() : device.keys(),
        serial,
        warnings,
        failure);
  }
}
