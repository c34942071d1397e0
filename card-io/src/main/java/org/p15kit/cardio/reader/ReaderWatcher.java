package org.p15kit.cardio.reader;

import java.util.List;
import java.util.Set;
import javax.smartcardio.CardException;
import javax.smartcardio.CardTerminals;
import org.p15kit.cardio.apdu.TransportException;
import org.p15kit.cardio.apdu.TransportException.Reason;
import org.p15kit.cardio.failure.Failures;

/** A running {@link Readers#watch}, on a daemon thread of its own. Thread-safe. */
public final class ReaderWatcher implements AutoCloseable {
  /** Cards end a wait at once. New readers and a returning service are found between waits. */
  private static final int WAIT_MILLIS = 500;

  private final Readers readers;
  private final ReaderEvents events;
  private final Thread thread = new Thread(this::watch, "p15kit-readers");
  private volatile boolean closed;

  /** Starts the thread. */
  ReaderWatcher(Readers readers, ReaderListener listener) {
    this.readers = readers;
    this.events = new ReaderEvents(listener, () -> closed);
    thread.setDaemon(true);
    thread.start();
  }

  /**
   * Cancels the watch without waiting, from any thread. A call to the listener that is under way is
   * interrupted, and none follows it.
   */
  @Override
  public void close() {
    closed = true;
    if (!Thread.currentThread().equals(thread)) {
      thread.interrupt();
    }
  }

  private void watch() {
    while (!closed) {
      try {
        reportChanges(readers.terminals());
      } catch (TransportException e) {
        events.readersUnavailable(e);
        pause();
      }
    }
  }

  private void reportChanges(CardTerminals terminals) throws TransportException {
    Set<String> cardRemoved = Set.of();
    while (!closed) {
      List<CardReader> now = Readers.list(terminals);
      if (now.isEmpty()) {
        throw new TransportException(Reason.NO_READER, "");
      }
      events.update(now, cardRemoved);
      cardRemoved =
          awaitChange(terminals)
              ? Readers.namesIn(terminals, CardTerminals.State.CARD_REMOVAL)
              : Set.of();
    }
  }

  private boolean awaitChange(CardTerminals terminals) throws TransportException {
    try {
      return terminals.waitForChange(WAIT_MILLIS);
    } catch (CardException | RuntimeException e) {
      TransportException failure = Failures.translate(e);
      if (failure.reason() == Reason.NO_SERVICE) {
        throw failure;
      }
      // A reader was unplugged during the wait, or the provider cannot wait. The next list shows
      // what changed.
      pause();
      return false;
    }
  }

  private void pause() {
    try {
      Thread.sleep(WAIT_MILLIS);
    } catch (InterruptedException e) {
      closed = true;
    }
  }
}
