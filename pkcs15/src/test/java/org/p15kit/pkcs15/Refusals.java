package org.p15kit.pkcs15;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.p15kit.pkcs15.model.PinException;
import org.p15kit.pkcs15.model.RefusedException;
import org.p15kit.sim.SimulatedCard;

/** Asserts that a request is refused for a reason, and that the card is as it was. */
public final class Refusals {
  private Refusals() {}

  public static void refused(
      SimulatedCard card, RefusedException.Reason reason, String words, Cards.Job job) {
    RefusedException refusal = unchanged(card, RefusedException.class, job);
    assertThat(refusal).hasMessageContaining(words);
    assertThat(refusal.reason()).isEqualTo(reason);
  }

  public static void refused(RefusedException.Reason reason, String words, ThrowingCallable call) {
    assertThatThrownBy(call)
        .hasMessageContaining(words)
        .isInstanceOfSatisfying(
            RefusedException.class, e -> assertThat(e.reason()).isEqualTo(reason));
  }

  public static <E extends Exception> E unchanged(
      SimulatedCard card, Class<E> type, Cards.Job job) {
    long writes = card.counts().writes();
    Throwable thrown = catchThrowable(() -> Cards.run(card, job));
    assertThat(thrown).isInstanceOf(type);
    assertThat(thrown.getMessage()).doesNotContain("\n");
    assertThat(card.counts().writes()).isEqualTo(writes);
    return type.cast(thrown);
  }

  public static PinException pin(PinException.Reason reason, Token token, Cards.Job job) {
    Throwable thrown = catchThrowable(() -> job.on(token));
    assertThat(thrown).isInstanceOf(PinException.class);
    assertThat(((PinException) thrown).reason()).isEqualTo(reason);
    return (PinException) thrown;
  }
}
