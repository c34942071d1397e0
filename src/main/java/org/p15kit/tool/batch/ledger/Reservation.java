package org.p15kit.tool.batch.ledger;

import java.time.Instant;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * One device's keys, reserved for one card.
 *
 * @param id its number in the ledger
 * @param device the device's name
 * @param deviceFingerprint identifies the device with exactly these keys; stored as {@code tag}
 * @param keys the keys' ids by their fingerprints
 * @param counters the counters that the card had at issue, by key id. They are ahead of the key
 *     file if it held a key already. Version 1 kept none.
 * @param card the card
 * @param letter null if the card came initialised
 * @param stage its progress towards being issued
 * @param station who changed it last
 * @param changed when
 */
public record Reservation(
    long id,
    String device,
    String deviceFingerprint,
    Map<String, String> keys,
    Map<String, Long> counters,
    CardId card,
    @Nullable PinLetter letter,
    Stage stage,
    String station,
    Instant changed) {
  /** The device fingerprint of a void reservation that only records a lost ledger's PIN letter. */
  public static final String NO_DEVICE = "";

  public Reservation {
    keys = Map.copyOf(keys);
    counters = Map.copyOf(counters);
  }

  /** Tells whether the keys may be on a card that the ledger knows only by its serial. */
  public boolean lacksMark() {
    return card.mark() == null && stage != Stage.RESERVED && stage != Stage.VOID;
  }
}
