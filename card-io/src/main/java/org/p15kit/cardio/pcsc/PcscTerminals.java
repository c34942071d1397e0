package org.p15kit.cardio.pcsc;

import java.util.List;
import java.util.Optional;
import java.util.function.BiPredicate;
import javax.smartcardio.CardException;
import javax.smartcardio.CardTerminal;
import javax.smartcardio.CardTerminals;
import org.jspecify.annotations.Nullable;

/** The system's readers. Interrupting a thread cancels its wait. */
final class PcscTerminals extends CardTerminals {
  private final PcscContext.Service service;
  private volatile @Nullable StateChange lastWait;

  private record StateChange(List<ReaderState> before, List<ReaderState> after) {
    List<ReaderState> where(BiPredicate<ReaderState, ReaderState> test) {
      return after.stream().filter(now -> test.test(now, earlier(now))).toList();
    }

    boolean cardInsertedOrRemoved() {
      return !where((now, old) -> now.gainedCardSince(old) || now.lostCardSince(old)).isEmpty();
    }

    private ReaderState earlier(ReaderState now) {
      return before.stream()
          .filter(old -> old.name().equals(now.name()))
          .findFirst()
          .orElse(new ReaderState(now.name(), 0));
    }
  }

  PcscTerminals(PcscContext.Service service) {
    this.service = service;
  }

  @Override
  public List<CardTerminal> list(State state) throws CardException {
    StateChange change = lastWait;
    List<ReaderState> readers =
        switch (state) {
          case ALL -> readers();
          case CARD_PRESENT -> readersWithCard(true);
          case CARD_ABSENT -> readersWithCard(false);
          case CARD_INSERTION ->
              change == null ? readersWithCard(true) : change.where(ReaderState::gainedCardSince);
          case CARD_REMOVAL ->
              change == null ? readersWithCard(false) : change.where(ReaderState::lostCardSince);
        };
    return readers.stream().<CardTerminal>map(r -> new PcscTerminal(service, r.name())).toList();
  }

  @Override
  public boolean waitForChange(long timeout) throws CardException {
    Deadline deadline = Deadline.after(timeout);
    try (PcscContext context = service.open()) {
      List<ReaderState> now = context.readers();
      if (now.isEmpty()) {
        throw new IllegalStateException("There are no readers to wait for");
      }
      StateChange earlier = lastWait;
      StateChange change = new StateChange(earlier == null ? now : earlier.after(), now);
      // Other flags, such as that a program has connected, end the service's wait too.
      while (!change.cardInsertedOrRemoved()
          && change.after().stream().allMatch(ReaderState::exists)) {
        Optional<List<ReaderState>> next = context.awaitChange(change.after(), deadline);
        if (next.isEmpty()) {
          lastWait = change;
          return false;
        }
        change = new StateChange(change.after(), next.get());
      }
      lastWait = change;
      return true;
    }
  }

  private List<ReaderState> readers() throws CardException {
    try (PcscContext context = service.open()) {
      return context.readers();
    }
  }

  private List<ReaderState> readersWithCard(boolean present) throws CardException {
    return readers().stream().filter(reader -> reader.hasCard() == present).toList();
  }
}
