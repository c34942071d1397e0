package org.p15kit.tool.desktop.batch;

import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.p15kit.tool.batch.BatchException;
import org.p15kit.tool.common.Failure;
import org.p15kit.tool.desktop.ui.Sheet;

/** Adds to a batch's error message the name of the control that applies its remedy. */
final class RemedyHints {
  static final String ADOPT = "Take over the cards of a lost or other ledger";
  static final String SHARED_CHIP_IDS = "The cards share one chip id";
  static final String ERASED = "It was erased…";

  private RemedyHints() {}

  /** Returns how a failed task is shown under this title. */
  static Function<Throwable, Sheet> explain(String title) {
    return failure -> Sheet.failure(title, add(Failure.of(failure).getMessage(), failure));
  }

  static String add(String message, @Nullable Throwable failure) {
    if (!(failure instanceof BatchException refusal) || refusal.remedy() == null) {
      return message;
    }
    return switch (refusal.remedy()) {
      case ADOPT -> message + " Or start the batch again with “%s”.".formatted(ADOPT);
      case EXPLAIN_CHIP ->
          message
              + " Choose “%s”, or start the batch again with “%s”."
                  .formatted(ERASED, SHARED_CHIP_IDS);
      case CONFIRM_DESTROYED -> message;
    };
  }
}
