package org.p15kit.tool.batch;

import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.p15kit.tool.batch.ledger.Reservation;

/**
 * The state of one device of the package.
 *
 * @param device its serial, or the id of a key that names no device
 * @param keyIds its keys
 * @param state what became of it
 * @param reservation the ledger's record, if it is issued or unfinished
 * @param note why it is skipped, or what to do about it; else empty
 * @param issuedInThisRun whether this batch issued it since it was opened
 */
public record DeviceResult(
    String device,
    List<String> keyIds,
    State state,
    @Nullable Reservation reservation,
    String note,
    boolean issuedInThisRun) {
  /** What can become of a device. */
  public enum State {
    /** Its keys were read back from a card. */
    ISSUED,
    /** It is reserved for a card that is not done. */
    UNFINISHED,
    /** Its keys were refused or erased, or one belongs to another card. */
    SKIPPED,
    /** It waits for a card. */
    FREE
  }

  public DeviceResult {
    keyIds = List.copyOf(keyIds);
  }

  public @Nullable Instant issuedAt() {
    return state == State.ISSUED && reservation != null ? reservation.changed() : null;
  }
}
