package org.p15kit.cardio.reader;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Collectors;
import javax.smartcardio.CardException;
import javax.smartcardio.CardTerminal;
import javax.smartcardio.CardTerminals;
import javax.smartcardio.TerminalFactory;
import org.p15kit.cardio.apdu.TransportException;
import org.p15kit.cardio.apdu.TransportException.Reason;
import org.p15kit.cardio.failure.Failures;

/**
 * The card readers of one provider. Nothing is loaded until it is first asked, and nothing is held
 * between calls, so there is nothing to close. Thread-safe.
 *
 * <p>Failures are a {@link TransportException} whose reason tells a missing library, service,
 * reader and card apart.
 */
public final class Readers {
  /** A reader that is unplugged during a listing gives the same error as no reader at all. */
  private static final int LIST_ATTEMPTS = 3;

  private final Source source;

  private interface Source {
    CardTerminals terminals() throws TransportException;
  }

  private Readers(Source source) {
    this.source = source;
  }

  /** Returns this computer's readers, through {@link ReaderProvider#platformDefault()}. */
  public static Readers system() {
    return new Readers(() -> ReaderProvider.platformDefault().terminals());
  }

  /** Returns this computer's readers, through a chosen provider. */
  public static Readers system(ReaderProvider provider) {
    return new Readers(provider::terminals);
  }

  /** Returns the readers of any {@code javax.smartcardio} provider. */
  public static Readers of(TerminalFactory factory) {
    return new Readers(factory::terminals);
  }

  /** Returns the readers, which may be none. */
  public List<CardReader> list() throws TransportException {
    return list(terminals());
  }

  /**
   * Returns the reader that a user means, whether or not it holds a card.
   *
   * @param choice its whole name, its {@linkplain CardReader#number() number} (0 to 99), or a part
   *     of its name in any case. Of several that fit, the only one with a card is meant.
   */
  public CardTerminal find(String choice) throws TransportException {
    List<CardReader> all = atLeastOne();
    List<CardReader> matching = all.stream().filter(r -> r.name().equals(choice)).toList();
    if (matching.isEmpty()) {
      matching = all.stream().filter(reader -> matchesChoice(reader, choice.strip())).toList();
    }
    if (matching.isEmpty()) {
      throw new TransportException(
          Reason.NO_READER, "none fits '" + choice + "' among " + names(all));
    }
    return matching.size() == 1 ? matching.get(0).terminal() : onlyWithCard(matching);
  }

  /** Returns the only reader that holds a card. */
  public CardTerminal onlyWithCard() throws TransportException {
    return onlyWithCard(atLeastOne());
  }

  /**
   * Starts to report readers and cards to a listener, until the watcher is closed. It never fails:
   * a failure is {@linkplain ReaderListener#noReaders reported}, and the watch goes on.
   */
  public ReaderWatcher watch(ReaderListener listener) {
    return new ReaderWatcher(this, listener);
  }

  CardTerminals terminals() throws TransportException {
    try {
      return source.terminals();
    } catch (RuntimeException e) {
      throw Failures.translate(e);
    }
  }

  static List<CardReader> list(CardTerminals terminals) throws TransportException {
    Set<String> withCard = namesIn(terminals, CardTerminals.State.CARD_PRESENT);
    List<CardReader> readers = new ArrayList<>();
    for (CardTerminal terminal : inState(terminals, CardTerminals.State.ALL)) {
      readers.add(new CardReader(readers.size(), terminal, withCard.contains(terminal.getName())));
    }
    return List.copyOf(readers);
  }

  static Set<String> namesIn(CardTerminals terminals, CardTerminals.State state)
      throws TransportException {
    return inState(terminals, state).stream()
        .map(CardTerminal::getName)
        .collect(Collectors.toSet());
  }

  private static List<CardTerminal> inState(CardTerminals terminals, CardTerminals.State state)
      throws TransportException {
    for (int attempt = 0; attempt < LIST_ATTEMPTS; attempt++) {
      try {
        return terminals.list(state);
      } catch (CardException | RuntimeException e) {
        TransportException failure = Failures.translate(e);
        if (failure.reason() != Reason.NO_READER) {
          throw failure;
        }
      }
    }
    return List.of();
  }

  private List<CardReader> atLeastOne() throws TransportException {
    List<CardReader> readers = list();
    if (readers.isEmpty()) {
      throw new TransportException(Reason.NO_READER, "");
    }
    return readers;
  }

  /** A small number never means a part of a name: nearly every name ends in digits. */
  private static boolean matchesChoice(CardReader reader, String choice) {
    return choice.matches("0|[1-9][0-9]?")
        ? reader.number() == Integer.parseInt(choice)
        : reader.name().toLowerCase(Locale.ROOT).contains(choice.toLowerCase(Locale.ROOT));
  }

  private static CardTerminal onlyWithCard(List<CardReader> readers) throws TransportException {
    List<CardReader> withCard = readers.stream().filter(CardReader::hasCard).toList();
    if (withCard.isEmpty()) {
      throw new TransportException(Reason.NO_CARD, names(readers));
    }
    if (withCard.size() > 1) {
      throw new TransportException(Reason.AMBIGUOUS_READER, names(withCard));
    }
    return withCard.get(0).terminal();
  }

  private static String names(List<CardReader> readers) {
    return readers.stream()
        .map(r -> r.number() + ": " + r.name())
        .collect(Collectors.joining(", "));
  }
}
