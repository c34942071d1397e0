package org.p15kit.sim;

import java.time.Duration;

/** Measures how long a transaction has been idle. Guarded by its {@link CardRuntime}. */
final class IdleTimer {
  private static final Duration LIMIT = Duration.ofSeconds(5);

  private boolean inTransaction;
  private boolean inCommand;
  private long lastUse;
  private Duration skipped = Duration.ZERO;

  void inTransaction(boolean active) {
    inTransaction = active;
    restart();
  }

  void inCommand(boolean active) {
    inCommand = active;
    restart();
  }

  void skip(Duration time) {
    skipped = skipped.plus(time);
  }

  boolean hasExpired() {
    return inTransaction
        && !inCommand
        && skipped.plusNanos(System.nanoTime() - lastUse).compareTo(LIMIT) >= 0;
  }

  private void restart() {
    lastUse = System.nanoTime();
    skipped = Duration.ZERO;
  }
}
