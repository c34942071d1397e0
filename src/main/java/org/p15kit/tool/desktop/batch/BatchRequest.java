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
 * @param blankCards whether the cards have yet to be set up
 * @param pin empty for a random PIN on each card
 * @param storage null for a rehearsal, whose files are temporary
 * @param server null if the issued keys are saved as ordinary PSKC
 */
@SuppressWarnings("ArrayRecordComponent") // An array can be wiped.
record BatchRequest(
    boolean blankCards,
    BatchSettings.Match match,
    char[] pin,
    @Nullable BatchStorage storage,
    @Nullable ValidationServer server,
    boolean adopt,
    boolean sharedChipIds) {
  private static final int RANDOM_PIN_DIGITS = 6;

  boolean isRehearsal() {
    return storage == null;
  }

  BatchSettings settings(Path folder) {
    BatchSettings settings =
        new BatchStorage(folder, storage == null ? "" : storage.sharedLedger())
            .settings()
            .adopt(adopt)
            .sharedChipIds(sharedChipIds)
            .forServer(server)
            .initialise(blankCards)
            .match(match);
    return pin.length == 0 ? settings.randomPins(RANDOM_PIN_DIGITS) : settings.pin(pin);
  }

  void wipe() {
    Arrays.fill(pin, '\0');
  }
}
