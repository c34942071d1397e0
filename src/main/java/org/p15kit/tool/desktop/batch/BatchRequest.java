package org.p15kit.tool.desktop.batch;

import java.nio.file.Path;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.p15kit.keys.model.ValidationServer;
import org.p15kit.tool.batch.BatchSettings;
import org.p15kit.tool.desktop.model.BatchStorage;

/**
 * What the operator asked a batch to do.
 *
 * @param pin empty for a random PIN on each card
 * @param storage null for a rehearsal, whose files are temporary
 * @param server null if the issued keys are saved as ordinary PSKC
 */
@SuppressWarnings("ArrayRecordComponent") // An array can be wiped.
record BatchRequest(
    Cards cards,
    char[] pin,
    @Nullable BatchStorage storage,
    @Nullable ValidationServer server,
    boolean adopt,
    boolean sharedChipIds) {
  /** The kinds of cards in the box. */
  enum Cards {
    BLANK,
    BY_SERIAL,
    SET_UP
  }

  private static final int RANDOM_PIN_DIGITS = 6;

  boolean isRehearsal() {
    return storage == null;
  }

  boolean isForBlankCards() {
    return cards == Cards.BLANK;
  }

  BatchSettings settings(Path folder) {
    BatchSettings settings =
        new BatchStorage(folder, storage == null ? "" : storage.sharedLedger())
            .settings()
            .adopt(adopt)
            .sharedChipIds(sharedChipIds)
            .forServer(server)
            .initialise(cards == Cards.BLANK)
            .match(
                cards == Cards.BY_SERIAL ? BatchSettings.Match.SERIAL : BatchSettings.Match.NEXT);
    return pin.length == 0 ? settings.randomPins(RANDOM_PIN_DIGITS) : settings.pin(pin);
  }

  void wipe() {
    Arrays.fill(pin, '\0');
  }
}
