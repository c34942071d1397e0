package org.p15kit.tool.batch;

import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.p15kit.tool.batch.BatchException.Remedy;
import org.p15kit.tool.batch.card.CardSnapshot;
import org.p15kit.tool.batch.card.IssuanceMark;
import org.p15kit.tool.batch.device.DeviceKeys;
import org.p15kit.tool.batch.ledger.CardHistory;
import org.p15kit.tool.batch.ledger.Ledger;
import org.p15kit.tool.batch.ledger.Reservation;

/**
 * Handles cards whose mark the ledger does not know. Such a card was issued through another ledger,
 * or through this one after the copy in use was made. Thread-safe.
 */
final class UnknownMarkCheck {
  final String ledgerId;
  final boolean ledgerWasEmpty;
  private final String ledgerName;
  private final boolean adopt;
  private final DeviceInventory inventory;
  private volatile @Nullable BatchException halt;

  UnknownMarkCheck(
      BatchSettings settings, Ledger ledger, DeviceInventory inventory, boolean ledgerWasEmpty) {
    this.ledgerId = ledger.id();
    this.ledgerName = ledger.toString();
    this.ledgerWasEmpty = ledgerWasEmpty;
    this.adopt = settings.adopt;
    this.inventory = inventory;
  }

  /** Tells whether all cards of a list should be read before the first is written. */
  boolean expectsUnknownMarks() {
    return ledgerWasEmpty || adopt;
  }

  /** Returns why no card may be written any more, once that is so. */
  @Nullable BatchException halt() {
    return halt;
  }

  void requireNoHalt() throws BatchException {
    BatchException why = halt;
    if (why != null) {
      throw new BatchException("This card got no keys. " + why.getMessage(), Remedy.ADOPT);
    }
  }

  /**
   * Refuses a card of another ledger, unless such cards are adopted. If its keys may be free here,
   * or the ledger itself is in doubt, that halts the batch.
   *
   * @return what to tell the operator of a card that is being adopted
   */
  Optional<String> admit(CardSnapshot card, CardHistory history) throws BatchException {
    IssuanceMark mark = card.mark();
    if (mark == null || !history.marked().isEmpty() || wasPulledAfterMarking(card, mark, history)) {
      return Optional.empty();
    }
    String whose = mark.ledger() == null ? "another ledger" : "ledger " + mark.ledger();
    Reservation own = history.own();
    if (adopt || (own != null && own.lacksMark())) {
      return Optional.of("Card %s was taken over from %s.".formatted(card.serial(), whose));
    }
    boolean oldCopy = ledgerId.equals(mark.ledger());
    String why =
        oldCopy
            ? "Card %s bears this ledger's mark, but %s has no record of it, so it is an old copy."
                .formatted(card.serial(), ledgerName)
            : "Card %s bears the mark of %s, and %s is %s."
                .formatted(
                    card.serial(),
                    whose,
                    ledgerName,
                    ledgerWasEmpty ? "new or was emptied" : "ledger " + ledgerId);
    if (!oldCopy && !ledgerWasEmpty && !mayHoldFreeKeys(card)) {
      throw new BatchException(why + " Put the card aside.", Remedy.ADOPT);
    }
    why += " The batch stops, as keys could be issued twice. Use the ledger that issued that card.";
    BatchException refusal = new BatchException(why, Remedy.ADOPT);
    halt = refusal;
    throw refusal;
  }

  /** Halts the batch if a card that could not be adopted may hold keys that are free here. */
  void notAdopted(CardSnapshot card) {
    if (mayHoldFreeKeys(card)) {
      halt =
          new BatchException(
              "The batch stops, as card %s could not be taken over and may hold keys of this file."
                  .formatted(card.serial()));
    }
  }

  /** The ledger records a mark only after it is on the card, but it has the serial before that. */
  private boolean wasPulledAfterMarking(CardSnapshot card, IssuanceMark mark, CardHistory history) {
    Reservation own = history.own();
    return (mark.ledger() == null || ledgerId.equals(mark.ledger()))
        && (own != null ? !own.lacksMark() : !history.sameSerial().isEmpty() && !card.holdsKeys());
  }

  private boolean mayHoldFreeKeys(CardSnapshot card) {
    DeviceKeys named = inventory.withSerial(card.serial());
    if (named != null) {
      return card.holdsKeys() && inventory.holder(named) == null;
    }
    return card.keyIds().stream()
        .flatMap(inventory.devices()::withKeyId)
        .anyMatch(device -> inventory.holder(device) == null);
  }
}
