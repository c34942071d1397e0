package org.p15kit.tool.batch;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.apache.commons.io.function.IOSupplier;
import org.jspecify.annotations.Nullable;
import org.p15kit.tool.batch.BatchException.Remedy;
import org.p15kit.tool.batch.card.CardSnapshot;
import org.p15kit.tool.batch.device.DeviceKeys;
import org.p15kit.tool.batch.ledger.CardHistory;
import org.p15kit.tool.batch.ledger.CardId;
import org.p15kit.tool.batch.ledger.Ledger;
import org.p15kit.tool.batch.ledger.PinLetter;
import org.p15kit.tool.batch.ledger.Reservation;
import org.p15kit.tool.batch.ledger.Stage;
import org.p15kit.tool.batch.pins.PinLetterFile;

/**
 * Creates, finds and advances reservations. Each method is one transaction on the ledger, and
 * brings the inventory up to date. Thread-safe.
 */
final class ReservationService {
  private final Ledger ledger;
  private final DeviceInventory inventory;
  private final List<Reservation> uncommitted = new ArrayList<>();
  private volatile long revision;

  ReservationService(Ledger ledger, DeviceInventory inventory) {
    this.ledger = ledger;
    this.inventory = inventory;
  }

  /** Returns the ledger's revision when it was last asked, which is 0 while it is empty. */
  long revision() {
    return revision;
  }

  /** Reads the changes that other stations have made. */
  void refresh() throws IOException {
    inTransaction(() -> true);
  }

  CardHistory find(CardSnapshot card) throws IOException {
    return inTransaction(
        () -> {
          List<Reservation> marked = byMark(card);
          List<Reservation> sameSerial =
              card.serial() == null ? List.of() : ledger.withSerial(card.serial());
          Reservation own = marked.stream().filter(this::isForThisPackage).findFirst().orElse(null);
          if (own == null) {
            own = card.isBlank() ? byChip(card.chip()) : bySerial(card, sameSerial);
          }
          Reservation sameChip =
              card.chip() == null || !marked.isEmpty()
                  ? null
                  : ledger.onlyIssuedWithChip(card.chip());
          boolean isThisCard = sameChip != null && mayHoldUnmarked(card, sameChip);
          return new CardHistory(own, marked, sameSerial, isThisCard ? null : sameChip);
        });
  }

  /** Reserves a device's keys, or returns nothing if another card has just got one of them. */
  Optional<Reservation> reserve(DeviceKeys device, CardId card, @Nullable PinLetter letter)
      throws IOException {
    return inTransaction(
        () -> {
          if (inventory.holder(device) != null) {
            return Optional.empty();
          }
          // The validation server could not tell two such cards apart.
          if (!card.serial().equals(device.serial())
              && ledger.withSerial(card.serial()).stream()
                  .anyMatch(
                      known -> known.stage() != Stage.VOID && known.stage() != Stage.ERASED)) {
            throw new BatchException(
                "The ledger has another card with the serial %s. Put this one aside."
                    .formatted(card.serial()));
          }
          return Optional.of(changed(newReservation(device, card, letter)));
        });
  }

  /**
   * Reserves a device for a card that may have its keys, although the ledger knows no mark for it.
   * Returns nothing if another card has one of the keys.
   */
  Optional<Reservation> reserveUnmarked(DeviceKeys device, CardId card, @Nullable PinLetter letter)
      throws IOException {
    return inTransaction(
        () ->
            inventory.holder(device) != null
                ? Optional.empty()
                : Optional.of(
                    changed(ledger.startWriting(newReservation(device, card, letter).id(), card))));
  }

  /** Records the PIN letters of a lost ledger, so that they are known from now on. */
  void recordLostLetters(Collection<PinLetterFile.Entry> letters) throws IOException {
    inTransaction(
        () -> {
          for (PinLetterFile.Entry entry : letters) {
            CardId card = new CardId(entry.serial(), null, null);
            Reservation added =
                ledger.reserve(
                    entry.serial(), Reservation.NO_DEVICE, Map.of(), card, entry.letter());
            ledger.makeVoid(added.id());
          }
          return true;
        });
  }

  Reservation setLetter(Reservation reservation, PinLetter letter) throws IOException {
    return inTransaction(
        () -> {
          requireNotTakenOver(reservation, current(reservation).stage() == Stage.RESERVED);
          return changed(ledger.setLetter(reservation.id(), letter));
        });
  }

  /** Lets the next blank card with the same chip id, at any station, go on with a reservation. */
  void leftBlank(Reservation reservation) throws IOException {
    inTransaction(() -> ledger.setLeftBlank(reservation.id(), true));
  }

  /** Binds a reservation to the card with this mark. It succeeds for one card only. */
  Reservation startWriting(Reservation reservation, CardId card) throws IOException {
    return inTransaction(
        () -> {
          Reservation current = current(reservation);
          requireNotTakenOver(
              reservation,
              current.card().equals(card)
                  || (current.card().mark() == null && current.stage() == reservation.stage()));
          return changed(ledger.startWriting(reservation.id(), card));
        });
  }

  /** Records that the keys were read back, and that any keys they replaced are erased. */
  void issue(Reservation reservation, Map<String, Long> counters, List<String> replacedIds)
      throws IOException {
    inTransaction(
        () -> {
          String mark = current(reservation).card().mark();
          if (mark != null && !replacedIds.isEmpty()) {
            for (Reservation earlier : ledger.withMark(mark)) {
              if (earlier.stage() == Stage.ISSUED
                  && !Collections.disjoint(earlier.keys().values(), replacedIds)) {
                changed(ledger.erase(earlier.id()));
              }
            }
          }
          return changed(ledger.issue(reservation.id(), counters));
        });
  }

  /** Records that the issued card with this serial was erased. */
  void erase(String serial) throws IOException {
    inTransaction(
        () -> {
          for (Reservation known : ledger.withSerial(serial)) {
            if (known.stage() == Stage.ISSUED) {
              changed(ledger.erase(known.id()));
            }
          }
          if (ledger.withSerial(serial).stream()
              .noneMatch(known -> known.stage() == Stage.ERASED)) {
            throw new BatchException(
                "The ledger has no issued card with the serial %s.".formatted(serial));
          }
          return true;
        });
  }

  /** Frees the keys of the unfinished device with this name. */
  void makeVoid(String name, boolean cardDestroyed) throws IOException {
    inTransaction(
        () -> {
          Reservation reservation = unfinished(name);
          if (reservation.stage() == Stage.WRITING && !cardDestroyed) {
            throw new BatchException(
                ("Card %s may hold the keys of device %s. Insert it to finish it, or confirm that"
                        + " it was destroyed or erased.")
                    .formatted(reservation.card().serial(), name),
                Remedy.CONFIRM_DESTROYED);
          }
          return changed(ledger.makeVoid(reservation.id()));
        });
  }

  private Reservation unfinished(String name) throws BatchException {
    List<DeviceResult> named = inventory.devices().named(name).map(inventory::result).toList();
    List<Reservation> open =
        named.stream()
            .filter(result -> result.state() == DeviceResult.State.UNFINISHED)
            .map(DeviceResult::reservation)
            .filter(Objects::nonNull)
            .toList();
    if (open.size() == 1) {
      return open.get(0);
    }
    String why;
    if (named.isEmpty()) {
      why = "The package has no device %s.";
    } else if (!open.isEmpty()) {
      why = "Several unfinished devices are named %s. Insert their cards again.";
    } else if (named.get(0).state() == DeviceResult.State.ISSUED) {
      why = "Device %s is issued, and its keys never go to another card.";
    } else {
      why = "Device %s has no reservation.";
    }
    throw new BatchException(why.formatted(name));
  }

  private List<Reservation> byMark(CardSnapshot card) throws IOException {
    List<Reservation> marked =
        card.mark() == null ? List.of() : ledger.withMark(card.mark().number());
    for (Reservation known : marked) {
      if (!Objects.equals(known.card().chip(), card.chip())) {
        throw new BatchException(
            "This is a copy of card %s on another chip. Erase it."
                .formatted(known.card().serial()));
      }
      if (known.stage() == Stage.VOID) {
        throw new BatchException(
            "This card may hold the keys of device %s, whose reservation was voided. Erase it."
                .formatted(known.device()));
      }
      if (known.stage() == Stage.WRITING && !isForThisPackage(known)) {
        throw new BatchException(
            "This card is unfinished, with device %s of another key file. Finish it with that file."
                .formatted(known.device()));
      }
    }
    return marked;
  }

  /**
   * Finds a reservation that has no mark. Another card with the same serial and chip id may take it
   * over, as long as no key has been written.
   */
  private @Nullable Reservation bySerial(CardSnapshot card, List<Reservation> sameSerial) {
    return sameSerial.stream()
        .filter(this::isForThisPackage)
        .filter(
            known ->
                known.stage() == Stage.RESERVED
                    ? Objects.equals(known.card().chip(), card.chip())
                    : mayHoldUnmarked(card, known))
        .findFirst()
        .orElse(null);
  }

  private static boolean mayHoldUnmarked(CardSnapshot card, Reservation known) {
    return known.lacksMark()
        && card.holdsKeys()
        && known.card().serial().equals(card.serial())
        && (known.card().chip() == null || known.card().chip().equals(card.chip()));
  }

  /**
   * Finds a blank card's reservation by its chip id. If several have that id, it takes only one
   * whose card is known to have been removed: the others may be in another station's reader.
   */
  private @Nullable Reservation byChip(@Nullable String chip) throws IOException {
    if (chip == null) {
      return null;
    }
    for (Reservation left : ledger.leftBlank(chip)) {
      if (isForThisPackage(left)) {
        return ledger.setLeftBlank(left.id(), false);
      }
    }
    Reservation only = ledger.onlyWithChip(chip);
    return only != null
            && only.letter() != null
            && only.stage() == Stage.RESERVED
            && isForThisPackage(only)
        ? only
        : null;
  }

  private boolean isForThisPackage(Reservation reservation) {
    return inventory.deviceOf(reservation) != null;
  }

  private Reservation newReservation(DeviceKeys device, CardId card, @Nullable PinLetter letter)
      throws IOException {
    return ledger.reserve(
        device.name(), device.deviceFingerprint(), device.fingerprints(), card, letter);
  }

  /** Returns a reservation as it is now, unless it was voided. */
  private Reservation current(Reservation reservation) throws IOException {
    Reservation current = ledger.get(reservation.id());
    if (current.stage() == Stage.VOID) {
      throw new BatchException(
          "Meanwhile, device %s was voided. Erase this card.".formatted(reservation.device()));
    }
    return current;
  }

  private static void requireNotTakenOver(Reservation reservation, boolean condition)
      throws BatchException {
    if (!condition) {
      throw new BatchException(
          "Meanwhile, device %s was taken by another card with the same serial. Erase this card."
              .formatted(reservation.device()));
    }
  }

  /** Notes a change, to be applied to the inventory after the commit. */
  private Reservation changed(Reservation reservation) {
    uncommitted.add(reservation);
    return reservation;
  }

  private synchronized <T> T inTransaction(IOSupplier<T> work) throws IOException {
    uncommitted.clear();
    T result =
        ledger.exclusively(
            () -> {
              long latest = ledger.revision();
              if (latest < revision) {
                throw new BatchException("The ledger has lost records. Put its last copy back.");
              }
              if (latest > revision) {
                ledger.forEachChangeSince(revision, inventory::apply);
                revision = latest;
              }
              return work.get();
            });
    uncommitted.forEach(inventory::apply);
    return result;
  }
}
