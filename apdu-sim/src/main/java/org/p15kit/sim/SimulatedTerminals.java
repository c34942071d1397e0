package org.p15kit.sim;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import javax.smartcardio.CardException;
import javax.smartcardio.CardTerminal;
import javax.smartcardio.CardTerminals;
import org.jspecify.annotations.Nullable;
import org.p15kit.sim.SimulatedReader.Events;

/** The simulated readers as {@link CardTerminals}. Each instance tracks the changes it has seen. */
final class SimulatedTerminals extends CardTerminals {

  private final List<SimulatedReader> readers;

  /** The readers' events when the latest wait ended, and null before the first wait. */
  private @Nullable Map<SimulatedReader, Events> latest;

  /** The same for the wait before that. */
  private Map<SimulatedReader, Events> previous = Map.of();

  SimulatedTerminals(List<SimulatedReader> readers) {
    this.readers = readers;
  }

  @Override
  public List<CardTerminal> list(State state) {
    requireNonNull(state);
    synchronized (SimulatedReader.LOCK) {
      return List.copyOf(readers.stream().filter(reader -> isIn(state, reader)).toList());
    }
  }

  private boolean isIn(State state, SimulatedReader reader) {
    boolean present = reader.isCardPresent();
    Events before = previous.getOrDefault(reader, new Events(0, 0));
    Events after = latest == null ? null : latest.getOrDefault(reader, before);
    return switch (state) {
      case ALL -> true;
      case CARD_PRESENT -> present;
      case CARD_ABSENT -> !present;
      case CARD_INSERTION -> after == null ? present : after.insertions() > before.insertions();
      case CARD_REMOVAL -> after == null ? !present : after.removals() > before.removals();
    };
  }

  @Override
  public boolean waitForChange(long timeout) throws CardException {
    synchronized (SimulatedReader.LOCK) {
      Map<SimulatedReader, Events> start = latest == null ? events() : latest;
      boolean changed = SimulatedReader.await(() -> !events().equals(start), timeout);
      previous = start;
      latest = events();
      return changed;
    }
  }

  private Map<SimulatedReader, Events> events() {
    Map<SimulatedReader, Events> events = new HashMap<>();
    readers.forEach(reader -> events.put(reader, reader.events()));
    return events;
  }
}
