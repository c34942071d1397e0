package org.p15kit.sim;

import java.time.Duration;
import org.p15kit.sim.chip.WriteCounter;

/**
 * Injects faults into a card. Commands and writes are numbered from the call, the next being 1. A
 * cut, a tear or a failed write happens once. Thread-safe.
 *
 * <p>A power cut takes the card out of its reader; {@link SimulatedCard#terminal()} or {@link
 * SimulatedReader#insert} puts it back.
 */
public final class Faults {
  private final CardRuntime runtime;

  Faults(CardRuntime runtime) {
    this.runtime = runtime;
  }

  /** Cuts the power before the nth command runs, in place of any cut planned earlier. */
  public void cutBefore(int nth) {
    runtime.planCut(positive(nth), false);
  }

  /** Cuts the power when the nth command has run but not replied, in place of any earlier plan. */
  public void cutAfter(int nth) {
    runtime.planCut(positive(nth), true);
  }

  /** Answers the nth {@linkplain Counts#writes() write} with 6581, and changes nothing. */
  public void failWrite(int nth) {
    runtime.failWrite(positive(nth));
  }

  /** Cuts the power inside a write, in place of any tear planned earlier. */
  public void tear(Tear tear) {
    int fill =
        switch (tear.rest()) {
          case OLD -> WriteCounter.KEEP_OLD;
          case ZEROS -> 0x00;
          case ONES -> 0xFF;
        };
    runtime.planTear(tear.write(), tear.kept(), fill);
  }

  /** Makes each command take this much longer. */
  public void delay(Duration perCommand) {
    if (perCommand.isNegative()) {
      throw new IllegalArgumentException("A delay cannot be negative: " + perCommand);
    }
    runtime.delay(perCommand.toNanos());
  }

  /**
   * Resets the card now, as another program might. PINs are logged out, and open connections fail
   * with {@code SCARD_W_RESET_CARD}.
   */
  public void reset() {
    runtime.reset();
  }

  /**
   * Lets time pass without a command, and without waiting. A card with {@link
   * Strictness#IDLE_RESET} is reset if that leaves a transaction idle for 5 seconds. Time within a
   * command, which includes its listeners, does not count.
   */
  public void idle(Duration time) {
    if (time.isNegative()) {
      throw new IllegalArgumentException("Idle time cannot be negative: " + time);
    }
    runtime.idle(time);
  }

  /** Cancels the delay and the faults that have not happened yet. */
  public void clear() {
    runtime.planCut(0, false);
    runtime.failWrite(0);
    runtime.planTear(0, 0, 0);
    runtime.delay(0);
  }

  private static int positive(int nth) {
    if (nth < 1) {
      throw new IllegalArgumentException("The next command or write is number 1, not " + nth);
    }
    return nth;
  }
}
