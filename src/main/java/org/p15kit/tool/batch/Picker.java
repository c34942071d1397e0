package org.p15kit.tool.batch;

import java.io.IOException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.p15kit.pkcs15.Token;
import org.p15kit.pkcs15.model.NoRoomException;
import org.p15kit.pkcs15.model.PersonaliseOptions;
import org.p15kit.pkcs15.model.RefusedException;
import org.p15kit.pkcs15.model.StoredKey;
import org.p15kit.tool.batch.BatchSettings.Match;
import org.p15kit.tool.batch.ledger.CardId;
import org.p15kit.tool.batch.ledger.Letter;
import org.p15kit.tool.batch.ledger.Reservation;
import org.p15kit.tool.batch.ledger.Stage;

/** Finds the device for one card that has no reservation, and reserves it once its plan stands. */
final class Picker {
  /** So many devices in a row that do not suit a card show that the card is at fault. */
  private static final int MAX_MISFITS = 100;

  private static final int RANDOM_SERIAL_BYTES = 8;

  private final Station station;
  private final Stock stock;
  private final CardInHand inHand;
  private final CardView card;
  private final CardRecord record;
  private final Turn turn;

  /**
   * A device that the stock keeps for this card until it is released.
   *
   * @param reservation null in a dry run
   */
  record Pick(
      DeviceKeys device, String serial, @Nullable Reservation reservation, List<String> warnings) {}

  Picker(Station station, CardInHand card, CardRecord record, Turn turn) {
    this.station = station;
    this.stock = station.stock();
    this.inHand = card;
    this.card = card.view();
    this.record = record;
    this.turn = turn;
  }

  /** Returns how a device's keys are written. The batch has settled which card they are for. */
  static PersonaliseOptions options(BatchSettings settings) {
    PersonaliseOptions options =
        PersonaliseOptions.defaults().withAnySerial(true).withReplace(settings.options.replace());
    String binding = settings.options.deviceBinding();
    return binding == null ? options : options.withDeviceBinding(binding);
  }

  /** Picks. A card that is adopted from another ledger gets the device that it holds already. */
  Pick pick(boolean adopting) throws IOException {
    DeviceKeys own = ownDevice();
    if (!record.issued().isEmpty() && (own == null || station.settings().match == Match.NEXT)) {
      throw new BatchException(
          "Card %s was issued with device %s, whose keys are not those of this batch. %s"
              .formatted(
                  card.serial(),
                  record.issued().get(0).device(),
                  own == null
                      ? "Put it aside."
                      : "To add this file's keys, match cards by serial."));
    }
    if (own == null && adopting && card.holdsKeys()) {
      own = deviceOnCard();
    }
    if (own != null) {
      return pickOwn(own);
    }
    if (station.settings().match == Match.SERIAL) {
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
    return pickNext();
  }

  private @Nullable DeviceKeys ownDevice() {
    if (!card.isBlank()) {
      return stock.withSerial(card.serial());
    }
    if (station.settings().match == Match.NEXT) {
      return null;
    }
    return stock.devices().size() == 1 ? stock.devices().get(0) : stock.withSerial(card.chip());
  }

  /** The attributes on a card name the device that its keys came from. */
  private @Nullable DeviceKeys deviceOnCard() throws IOException {
    login();
    Set<String> names = new HashSet<>();
    for (StoredKey key : inHand.read(Token::contents).keys()) {
      String serial = key.attributes() == null ? null : key.attributes().device().serial();
      names.add(serial != null ? serial : key.id());
    }
    return stock.devices().stream()
        .filter(device -> names.contains(device.name()))
        .findFirst()
        .orElse(null);
  }

  private Pick pickOwn(DeviceKeys own) throws IOException {
    Pick pick = null;
    if (stock.holder(own) == null && stock.take(own)) {
      try {
        login();
        pick = attempt(own);
      } finally {
        if (pick == null) {
          stock.release(own);
        }
      }
    }
    if (pick == null) {
      DeviceResult result = stock.result(own);
      Reservation held = result.reservation();
      if (held != null && held.lacksMark() && held.stage() == Stage.WRITING) {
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
    return pick;
  }

  private Pick pickNext() throws IOException {
    if (stock.counts().left() > 0) {
      login();
    }
    List<DeviceKeys> misfits = new ArrayList<>();
    IOException trouble = null;
    try {
      DeviceKeys device;
      while (misfits.size() < MAX_MISFITS && (device = stock.takeNext()) != null) {
        boolean kept = false;
        try {
          Pick pick = attempt(device);
          kept = pick != null;
          if (pick != null) {
            return pick;
          }
        } catch (RefusedException | NoRoomException e) {
          trouble = trouble == null ? e : trouble;
          kept = !isDevicesFault(e) && misfits.add(device);
        } finally {
          if (!kept) {
            stock.release(device);
          }
        }
      }
    } finally {
      misfits.forEach(stock::postpone);
    }
    throw trouble != null
        ? trouble
        : new BatchException("No device is left for this card. It is unchanged: take it out.");
  }

  /** Returns null if another card got one of the keys first. */
  private @Nullable Pick attempt(DeviceKeys device) throws IOException {
    String serial = card.isBlank() ? device.serial() : card.serial();
    serial = serial == null ? Randoms.hex(RANDOM_SERIAL_BYTES) : serial;
    PersonaliseOptions options = options(station.settings());
    PersonaliseOptions planned =
        card.isBlank() ? options.withSetup(station.pins().draft(serial)) : options;
    Map<String, Long> counters;
    try {
      counters = inHand.read(token -> device.countersOn(token, device.plan(token, planned).keys()));
    } catch (RefusedException e) {
      if (isDevicesFault(e)) {
        stock.refuse(device, Objects.toString(e.getMessage()));
      }
      throw e;
    }
    List<String> warnings = checkChip();
    Optional<String> refusal =
        station.settings().admission.refusal(device.keysWith(counters), serial, record.issued());
    if (refusal.isPresent()) {
      throw new BatchException(refusal.get());
    }
    if (station.settings().dryRun) {
      return new Pick(device, serial, null, warnings);
    }
    CardId id = new CardId(serial, card.chip(), null);
    Reservation adopted = adoptedLetter();
    Letter letter =
        card.isBlank() ? station.pins().newLetter() : adopted == null ? null : adopted.letter();
    Reservation held = station.registrar().reserve(device, id, letter).orElse(null);
    return held == null ? null : new Pick(device, serial, held, warnings);
  }

  /**
   * An issued card's chip id without its mark means an erased card, or else a second card with that
   * id. Erasing leaves a card initialised, so a blank one is taken for a second card.
   */
  private List<String> checkChip() throws BatchException {
    Reservation earlier = record.sameChip();
    if (earlier == null || station.settings().sharedChipIds || wasIssuedMeanwhile(earlier)) {
      return List.of();
    }
    String serial = earlier.card().serial();
    String fact = "has the chip id of card %s, which the ledger lists as issued.".formatted(serial);
    if (card.isBlank()) {
      return List.of("A blank card " + fact + " If that card was erased, tell the ledger so.");
    }
    throw BatchException.ofChip(
        "This card " + fact + " Either that card was erased, or the two share an id.", serial);
  }

  /** A card that was issued here while this one was at hand is not this one. */
  private boolean wasIssuedMeanwhile(Reservation other) {
    DeviceKeys device = stock.deviceOf(other);
    return other.id() > turn.revision && device != null && stock.wasTakenHere(device);
  }

  private void login() throws IOException {
    station.pins().login(inHand, adoptedLetter());
  }

  /** A lost ledger's letter is good for a card of its serial that some batch has marked. */
  private @Nullable Reservation adoptedLetter() {
    return card.mark() == null ? null : record.adoptedLetter();
  }

  private static boolean isDevicesFault(IOException failure) {
    return failure instanceof RefusedException refusal
        && switch (refusal.reason()) {
          case POLICY, OTHER_DEVICE, INVALID -> true;
          default -> false;
        };
  }
}
