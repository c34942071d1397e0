package org.p15kit.tool.batch.ledger;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The reservations that concern one card.
 *
 * @param own its reservation for a device of this package
 * @param marked the reservations that are tied to its mark, from any package
 * @param sameSerial the reservations of all cards with its serial, void ones included
 * @param sameChip a reservation of the one issued card with its chip id, if that may be another
 */
public record CardHistory(
    @Nullable Reservation own,
    List<Reservation> marked,
    List<Reservation> sameSerial,
    @Nullable Reservation sameChip) {
  public List<Reservation> issued() {
    return marked.stream().filter(known -> known.stage() == Stage.ISSUED).toList();
  }

  /** Returns the record of a lost ledger's PIN letter for this serial, unless there are several. */
  public @Nullable Reservation adoptedLetter() {
    List<Reservation> letters =
        sameSerial.stream()
            .filter(known -> known.deviceFingerprint().equals(Reservation.NO_DEVICE))
            .toList();
    return letters.size() == 1 ? letters.get(0) : null;
  }
}
