package org.p15kit.tool.batch;

import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** A card or a request was refused. The message is one line, with the next step. */
public final class BatchException extends IOException {
  /** A next step that the command and the window each offer in their own way. */
  public enum Remedy {
    /** Confirm that a card was destroyed or erased. */
    CONFIRM_DESTROYED,
    /** Take over what another ledger issued; see {@link BatchSettings#adopt}. */
    ADOPT,
    /** Say that {@link #card} was erased, or else that the cards share a chip id. */
    EXPLAIN_CHIP
  }

  private final @Nullable Remedy remedy;
  private final String card;

  BatchException(String message) {
    this(message, null, "");
  }

  BatchException(String message, Remedy remedy) {
    this(message, remedy, "");
  }

  BatchException(String message, @Nullable Remedy remedy, String card) {
    super(message);
    this.remedy = remedy;
    this.card = card;
  }

  /** Returns the step that would let the work go on, if it is one of those. */
  public @Nullable Remedy remedy() {
    return remedy;
  }

  /** Returns the serial of the issued card that the remedy refers to, or else an empty string. */
  public String card() {
    return card;
  }
}
