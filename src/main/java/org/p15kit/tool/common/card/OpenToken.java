package org.p15kit.tool.common.card;

import java.io.IOException;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import org.p15kit.pkcs15.Token;
import org.p15kit.pkcs15.TokenOptions;
import org.p15kit.sim.SimulatedCard;
import org.p15kit.tool.common.ExitCode;
import org.p15kit.tool.common.Failure;

/** A token, with the simulator behind it if there is one, and the file for a new simulated card. */
public record OpenToken(Token token, @Nullable SimulatedCard simulator, @Nullable Path newImage)
    implements AutoCloseable {

  static OpenToken of(Token token) {
    return new OpenToken(token, null, null);
  }

  static OpenToken simulated(SimulatedCard card, TokenOptions options, @Nullable Path newImage)
      throws IOException {
    try {
      return new OpenToken(Token.open(card.terminal(), options), card, newImage);
    } catch (IOException | RuntimeException e) {
      card.close();
      throw e;
    }
  }

  /** Creates the image file of a new simulated card. Call it once, after the last write. */
  public void saveNewImage() throws Failure {
    if (simulator != null && newImage != null) {
      try {
        simulator.saveCopy(newImage);
      } catch (IOException e) {
        throw new Failure(ExitCode.CARD, "The new card was not saved: " + Failure.describe(e), e);
      }
    }
  }

  @Override
  public void close() {
    try {
      token.close();
    } finally {
      if (simulator != null) {
        simulator.close();
      }
    }
  }
}
