package org.p15kit.tool.cli.batch;

import java.io.IOException;
import org.p15kit.cardio.reader.Readers;
import org.p15kit.pkcs15.TokenOptions;
import org.p15kit.sim.CardOptions;
import org.p15kit.sim.SimulatedCard;
import org.p15kit.tool.batch.Slot;
import org.p15kit.tool.cli.card.CardAddress;
import org.p15kit.tool.cli.card.OpenToken;
import org.p15kit.tool.common.ExitCode;
import org.p15kit.tool.common.Failure;

/** A card that {@code --card} names for a batch. */
record NamedCardSource(
    CardAddress card, Readers readers, TokenOptions options, boolean init, boolean dryRun)
    implements Slot {
  @Override
  public String name() {
    return card.toString();
  }

  @Override
  public <T> T use(Job<T> job) throws IOException {
    // Create the image first, so that the ledger never records a card that exists only in memory.
    if (init && !dryRun && card.kind() == CardAddress.Kind.SIM && card.isMissing()) {
      try {
        SimulatedCard.create(card.file(), CardOptions.defaults()).close();
      } catch (IOException e) {
        throw new Failure(ExitCode.CARD, Failure.describe(e), e);
      }
    }
    try (OpenToken open = init ? card.openOrBlank(readers, options) : card.open(readers, options)) {
      return job.run(open.token());
    }
  }
}
