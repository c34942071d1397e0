package org.p15kit.tool.desktop.model;

import java.time.Duration;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicInteger;
import org.p15kit.sim.SimulatedCard;
import org.p15kit.sim.SimulatedReader;

/** A simulated reader with controls to insert and remove cards. The cards live in memory only. */
public final class Simulator {
  /** About as long as a real card takes, so that progress can be seen. */
  private static final Duration COMMAND_TIME = Duration.ofMillis(15);

  private static final int WRITES_BEFORE_PULL = 2;

  final SimulatedReader reader;

  /** Moving a card waits for its current command, which the event thread must not do. */
  private static final ExecutorService CARD_MOVES =
      Executors.newSingleThreadExecutor(BackgroundThreads.named("simulator"));

  private final AtomicInteger writesLeft = new AtomicInteger();
  private SimulatedCard card = blank();

  Simulator(String name) {
    reader = new SimulatedReader(name);
    reader.insert(card);
  }

  public String name() {
    return reader.getName();
  }

  public void pull() {
    CARD_MOVES.execute(reader::remove);
  }

  /** Puts the card that was pulled last back in. */
  public void reinsert() {
    CARD_MOVES.execute(() -> reader.insert(card));
  }

  /** Discards the card for a blank one. */
  public void insertBlank() {
    CARD_MOVES.execute(
        () -> {
          reader.remove();
          card = blank();
          reader.insert(card);
        });
  }

  /** Sets whether the card is pulled, once, after the next few writes to it. */
  public void pullInMidWrite(boolean armed) {
    writesLeft.set(armed ? WRITES_BEFORE_PULL : 0);
  }

  public boolean pullsInMidWrite() {
    return writesLeft.get() > 0;
  }

  private SimulatedCard blank() {
    SimulatedCard fresh = SimulatedCard.blank();
    fresh.faults().delay(COMMAND_TIME);
    fresh.addListener(
        (command, response) -> {
          boolean wrote = fresh.counts().bytesWritten() > 0;
          fresh.resetCounts();
          if (wrote && writesLeft.getAndUpdate(left -> Math.max(0, left - 1)) == 1) {
            fresh.faults().cutBefore(1);
          }
        });
    return fresh;
  }
}
