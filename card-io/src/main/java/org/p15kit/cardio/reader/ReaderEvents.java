package org.p15kit.cardio.reader;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BooleanSupplier;
import javax.smartcardio.CardTerminal;
import org.jspecify.annotations.Nullable;
import org.p15kit.cardio.apdu.TransportException;
import org.p15kit.cardio.apdu.TransportException.Reason;

/** Turns successive lists of readers into calls to a listener. */
final class ReaderEvents {
  private final ReaderListener listener;
  private final BooleanSupplier closed;
  private final Map<String, CardReader> known = new LinkedHashMap<>();
  private @Nullable Reason lastFailure;

  ReaderEvents(ReaderListener listener, BooleanSupplier closed) {
    this.listener = listener;
    this.closed = closed;
  }

  /** Readers in {@code cardRemoved} lost a card since the last list, even if one is back. */
  void update(List<CardReader> now, Set<String> cardRemoved) {
    for (CardReader old : List.copyOf(known.values())) {
      if (now.stream().noneMatch(reader -> reader.name().equals(old.name()))) {
        known.remove(old.name());
        if (old.hasCard()) {
          callListener(() -> listener.cardRemoved(old.terminal()));
        }
        callListener(() -> listener.readerRemoved(old.terminal()));
      }
    }
    for (CardReader reader : now) {
      lastFailure = null;
      update(reader, cardRemoved.contains(reader.name()));
    }
  }

  void readersUnavailable(TransportException why) {
    update(List.of(), Set.of());
    if (why.reason() != lastFailure) {
      lastFailure = why.reason();
      callListener(() -> listener.noReaders(why));
    }
  }

  private void update(CardReader reader, boolean cardRemoved) {
    CardReader old = known.get(reader.name());
    CardTerminal terminal = old == null ? reader.terminal() : old.terminal();
    known.put(reader.name(), new CardReader(reader.number(), terminal, reader.hasCard()));
    if (old == null) {
      callListener(() -> listener.readerAdded(terminal));
    }
    boolean hadCard = old != null && old.hasCard();
    if (hadCard && (cardRemoved || !reader.hasCard())) {
      callListener(() -> listener.cardRemoved(terminal));
    }
    if (reader.hasCard() && (cardRemoved || !hadCard)) {
      callListener(() -> listener.cardInserted(terminal));
    }
  }

  private void callListener(Runnable call) {
    try {
      if (!closed.getAsBoolean()) {
        call.run();
      }
    } catch (RuntimeException e) {
      Thread thread = Thread.currentThread();
      thread.getUncaughtExceptionHandler().uncaughtException(thread, e);
    }
  }
}
