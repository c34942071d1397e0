package org.p15kit.tool.batch;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.p15kit.cardio.apdu.TransportException;
import org.p15kit.pkcs15.Token;
import org.p15kit.pkcs15.model.KeyOutcome;
import org.p15kit.pkcs15.model.KeyOutcome.Action;
import org.p15kit.pkcs15.model.Report;
import org.p15kit.pkcs15.model.UnreadableException;
import org.p15kit.tool.batch.ReaderStatus.State;
import org.p15kit.tool.batch.ledger.Reservation;
import org.p15kit.tool.batch.ledger.Stage;
import org.p15kit.tool.common.Failure;

/**
 * Takes one card from wherever it stands to issued: reserve, initialise, mark, tie the reservation
 * to the mark, write and read back, issue. It can be cut anywhere and run again.
 */
final class CardJob {
  private final Station station;
  private final Registrar registrar;
  private final Slot slot;
  private final Turn turn;
  private final Consumer<ReaderStatus> events;
  private final List<String> warnings = new ArrayList<>();

  /** The device that the stock keeps for this card. */
  private @Nullable DeviceKeys device;

  private @Nullable String deviceName;
  private @Nullable String serial;

  /** Whether the card has neither a serial nor a chip id by which to know it again. */
  private boolean isNameless;

  private record Written(Report report, Map<String, Long> counters) {}

  CardJob(Station station, Slot slot, Turn turn, Consumer<ReaderStatus> events) {
    this.station = station;
    this.registrar = station.registrar();
    this.slot = slot;
    this.turn = turn;
    this.events = events;
  }

  /** Tells of each step, and returns the last. */
  ReaderStatus run() {
    ReaderStatus last;
    try {
      events.accept(status(State.WRITING, "Reading the card. Leave it in.", null));
      last = slot.use(this::serve);
    } catch (IOException | RuntimeException e) {
      warnings.clear();
      last = status(State.FAILED, explain(e), e);
    } finally {
      turn.pass();
      // A dry run keeps it, so that the next card is shown the next device.
      if (device != null && !station.settings().dryRun) {
        station.stock().release(device);
      }
    }
    events.accept(last);
    return last;
  }

  private ReaderStatus serve(Token token) throws IOException {
    try (CardInHand card = new CardInHand(token)) {
      serial = card.view().serial();
      if (card.view().isBlank() && !station.settings().initialise) {
        throw new UnreadableException("The card is blank. Let the batch initialise cards.");
      }
      turn.await();
      station.otherLedgers().requireNoHalt();
      CardRecord record = registrar.find(card.view());
      Optional<String> adoption = station.otherLedgers().admit(card.view(), record);
      DeviceKeys done = issuedDevice(card.view(), record);
      if (done != null) {
        return alreadyDone(card, done);
      }
      Reservation held = record.own();
      boolean resumed = held != null && resume(card, held);
      if (!resumed) {
        held = pick(card, record, adoption.isPresent());
      }
      turn.pass();
      if (station.settings().dryRun) {
        return status(
            State.PLANNED, "Card %s would get %s%s.".formatted(serial, keys(), hashes()), null);
      }
      String writing = "Writing %s to card %s. Leave it in.".formatted(keys(), serial);
      events.accept(status(State.WRITING, writing, null));
      write(card, mark(card, requireNonNull(held), resumed));
      adoption.ifPresent(warnings::add);
      return status(
          State.DONE, "Card %s is done, with %s. Take it out.".formatted(serial, keys()), null);
    }
  }

  /** Returns the package's device whose keys the ledger has all issued to this card. */
  private @Nullable DeviceKeys issuedDevice(CardView card, CardRecord record) {
    Stock stock = station.stock();
    if (record.own() != null) {
      return record.own().stage() == Stage.ISSUED ? stock.deviceOf(record.own()) : null;
    }
    // The card may have got them from another file, or along with more keys.
    DeviceKeys named = stock.withSerial(card.serial());
    return named != null
            && named.fingerprints().values().stream()
                .allMatch(
                    id -> stock.holder(named, id).filter(record.issued()::contains).isPresent())
        ? named
        : null;
  }

  private ReaderStatus alreadyDone(CardInHand card, DeviceKeys issued) throws IOException {
    deviceName = issued.name();
    List<String> gone = card.lacking(issued.storedIds());
    if (!gone.isEmpty()) {
      throw new BatchException(
          "Card %s was issued, but it no longer has key %s. A key is never written twice: erase the card."
              .formatted(serial, String.join(", ", gone)));
    }
    return status(
        State.ALREADY_DONE, "Card %s is already done. Take it out.".formatted(serial), null);
  }

  private @Nullable Reservation pick(CardInHand card, CardRecord record, boolean adopting)
      throws IOException {
    try {
      Picker.Pick pick = new Picker(station, card, record, turn).pick(adopting);
      keep(pick.device(), pick.serial());
      warnings.addAll(pick.warnings());
      return pick.reservation();
    } catch (IOException e) {
      if (adopting) {
        station.otherLedgers().notAdopted(card.view());
      }
      throw e;
    }
  }

  /** Returns false if the reservation's own card is in another reader, so this is its twin. */
  private boolean resume(CardInHand card, Reservation held) throws IOException {
    DeviceKeys reserved = requireNonNull(station.stock().deviceOf(held));
    if (!station.stock().take(reserved)) {
      return false;
    }
    keep(reserved, held.card().serial());
    station.pins().login(card, held);
    if (held.lacksMark() || held.stage() == Stage.ERASED) {
      requireKeysOn(card, reserved, held.stage() == Stage.ERASED);
    }
    return true;
  }

  /** Where no mark vouches for it, only the secrets on a card show that it is the device's own. */
  private void requireKeysOn(CardInHand card, DeviceKeys reserved, boolean all) throws IOException {
    var options = Picker.options(station.settings()).withReplace(true);
    List<KeyOutcome> plan = card.read(token -> reserved.plan(token, options)).keys();
    List<String> kept = ids(plan, Action.KEEP);
    if (kept.isEmpty()
        || !ids(plan, Action.REPLACE).isEmpty()
        || (all && !kept.containsAll(reserved.storedIds()))) {
      throw new BatchException(
          "Card %s does not hold the keys of device %s, and they may have been in use. Put it aside."
              .formatted(serial, deviceName));
    }
  }

  /** Initialises the card if it is blank, marks it, and ties the reservation to the mark. */
  private Reservation mark(CardInHand card, Reservation reservation, boolean resumed)
      throws IOException {
    Reservation held = reservation;
    Mark mark = Mark.fresh(station.otherLedgers().ledgerId);
    if (card.view().isBlank()) {
      if (resumed && !station.pins().canReuse(requireNonNull(held.letter()))) {
        held = registrar.setLetter(held, station.pins().newLetter());
      }
      try {
        station.pins().initialise(card, held, resumed, mark);
      } catch (IOException e) {
        noteIfBlank(card.view(), held, e);
        throw e;
      }
    }
    card.mark(mark);
    station.otherLedgers().requireNoHalt();
    return held.card().mark() == null ? registrar.startWriting(held, card.id()) : held;
  }

  private void noteIfBlank(CardView card, Reservation held, IOException failure) {
    isNameless = card.isBlank() && card.chip() == null;
    if (card.isBlank() && card.chip() != null) {
      try {
        registrar.leftBlank(held);
      } catch (IOException alsoFailed) {
        failure.addSuppressed(alsoFailed);
      }
    }
  }

  private void write(CardInHand card, Reservation held) throws IOException {
    DeviceKeys keys = requireNonNull(device);
    Written written =
        card.write(
            token -> {
              Report report = keys.personalise(token, Picker.options(station.settings()));
              return new Written(report, keys.countersOn(token, report.keys()));
            });
    warnings.addAll(written.report().warnings());
    registrar.issue(held, written.counters(), ids(written.report().keys(), Action.REPLACE));
    station.stock().issued(keys);
  }

  static List<String> ids(List<KeyOutcome> outcomes, Action action) {
    return outcomes.stream().filter(key -> key.action() == action).map(KeyOutcome::id).toList();
  }

  private void keep(DeviceKeys taken, String cardSerial) {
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

  private String explain(Exception failure) {
    if (device == null || !wasPulled(failure)) {
      return Failure.of(failure).getMessage();
    }
    return isNameless
        ? ("The card was taken out before it had its serial, and it has no chip id. Insert it again."
                + " If it then gets another device, free the unfinished device %s.")
            .formatted(deviceName)
        : "Card %s was taken out too early. Insert it again to finish it.".formatted(serial);
  }

  static boolean wasPulled(@Nullable Exception failure) {
    return failure instanceof TransportException e
        && (e.reason() == TransportException.Reason.REMOVED
            || e.reason() == TransportException.Reason.NO_CARD);
  }

  private ReaderStatus status(State state, String message, @Nullable Exception failure) {
    return new ReaderStatus(
        slot.name(),
        state,
        message,
        deviceName,
        device == null ? List.of() : device.keys(),
        serial,
        warnings,
        failure);
  }
}
