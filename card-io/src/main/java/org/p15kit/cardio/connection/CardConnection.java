package org.p15kit.cardio.connection;

import java.io.IOException;
import java.util.Optional;
import java.util.function.Consumer;
import javax.smartcardio.Card;
import javax.smartcardio.CardException;
import javax.smartcardio.CardTerminal;
import org.jspecify.annotations.Nullable;
import org.p15kit.cardio.apdu.Command;
import org.p15kit.cardio.apdu.Limits;
import org.p15kit.cardio.apdu.Response;
import org.p15kit.cardio.apdu.Transport;
import org.p15kit.cardio.apdu.TransportException;
import org.p15kit.cardio.apdu.TransportException.Reason;
import org.p15kit.cardio.failure.Failures;

/**
 * A connection to the card in a terminal of any provider. As a transport it deals with 61xx, 6Cxx
 * and command chaining, and turns whatever the provider throws into a {@link TransportException}.
 *
 * <p>Not thread-safe. A transaction must end on the thread that began it.
 */
public final class CardConnection implements Transport, AutoCloseable {
  /** The JDK's provider receives into 8 KiB, status word included. */
  private static final Limits EXTENDED = new Limits(8190, 8190);

  /** Each program that waits for the card may reset it once, and pcscd serves 200 at a time. */
  private static final int MAX_RESETS = 200;

  private final CardTerminal terminal;
  private final @Nullable Consumer<String> trace;
  private Link link;
  private boolean resetSeen;
  private boolean closed;
  private @Nullable Transaction transaction;

  private record Link(Card card, Atr atr, String protocol, Limits limits, Transport transport) {}

  private interface Attempt<T> {
    T run() throws TransportException;
  }

  private CardConnection(CardTerminal terminal, @Nullable Consumer<String> trace)
      throws TransportException {
    this.terminal = terminal;
    this.trace = trace;
    this.link = retryAfterResets(() -> connect(terminal, trace));
  }

  /** Connects with whichever protocol the card offers, sharing it with other programs. */
  public static CardConnection open(CardTerminal terminal) throws TransportException {
    return new CardConnection(terminal, null);
  }

  /**
   * Connects, and reports each exchange.
   *
   * @param trace takes lines such as {@code > 00B0000002}, {@code < 3000 9000}, {@code > 00200001
   *     [secret]} and, when an exchange fails, {@code !} with the message
   */
  public static CardConnection open(CardTerminal terminal, Consumer<String> trace)
      throws TransportException {
    return new CardConnection(terminal, trace);
  }

  /** Returns the card's answer to reset. */
  public Atr atr() {
    return link.atr();
  }

  /** Returns "T=0" or "T=1". */
  public String protocol() {
    return link.protocol();
  }

  /**
   * Returns 8,190 bytes each way if the ATR declares extended length and the protocol is T=1, and
   * else {@link Limits#SHORT}. An ATR does not tell the size of the card's buffer, so lower this to
   * what the card is known to take.
   */
  public Limits limits() {
    return link.limits();
  }

  @Override
  public Response transmit(Command command) throws IOException {
    requireOpen();
    try {
      return link.transport().transmit(command);
    } catch (TransportException e) {
      throw rememberReset(e);
    }
  }

  /** Asks the reader for its pinpad, which most lack. Nothing is sent to the card. */
  public Optional<Pinpad> pinpad() throws TransportException {
    return Pinpad.find(this::control, trace);
  }

  /**
   * Keeps other programs from the card until the transaction is closed, waiting for theirs to end.
   * If the card was reset meanwhile, however often, connects again and says so. If the provider has
   * no exclusive access, the transaction goes ahead without it.
   *
   * @throws IllegalStateException if a transaction is open
   */
  public Transaction begin() throws TransportException {
    requireOpen();
    if (transaction != null) {
      throw new IllegalStateException("A transaction is already open");
    }
    return retryAfterResets(
        () -> {
          if (resetSeen) {
            reconnect();
          }
          return lock();
        });
  }

  /** Disconnects and leaves the card as it is, with its PINs verified. Never fails. */
  @Override
  public void close() {
    disconnect(false);
  }

  /** Disconnects and resets the card, so that it forgets verified PINs. Never fails. */
  public void closeAndReset() {
    disconnect(true);
  }

  /** Retries a step that sends nothing to the card, each time another program's reset fails it. */
  private static <T> T retryAfterResets(Attempt<T> attempt) throws TransportException {
    for (int resets = 0; ; resets++) {
      try {
        return attempt.run();
      } catch (TransportException e) {
        if (e.reason() != Reason.RESET || resets == MAX_RESETS) {
          throw e;
        }
      }
    }
  }

  private static Link connect(CardTerminal terminal, @Nullable Consumer<String> trace)
      throws TransportException {
    try {
      Card card = terminal.connect("*");
      Atr atr = Atr.of(card.getATR().getBytes());
      String protocol = card.getProtocol();
      boolean extended = atr.declaresExtendedLength() && protocol.equals("T=1");
      Limits limits = extended ? EXTENDED : Limits.SHORT;
      Transport transport = decorate(new ChannelTransport(terminal, card), limits, trace);
      return new Link(card, atr, protocol, limits, transport);
    } catch (CardException | RuntimeException e) {
      throw Failures.translateConnect(e, terminal.getName());
    }
  }

  static Transport decorate(Transport channel, Limits limits, @Nullable Consumer<String> trace) {
    Transport traced = trace == null ? channel : new TracingTransport(channel, trace);
    Transport corrected = new SelectWithoutResponse(new WrongLengthRetry(traced));
    return new CommandChaining(new ResponseChaining(corrected), limits);
  }

  private byte[] control(int code, byte[] request) throws TransportException {
    requireOpen();
    try {
      return link.card().transmitControlCommand(code, request);
    } catch (CardException | RuntimeException e) {
      throw rememberReset(Failures.translate(e));
    }
  }

  private TransportException rememberReset(TransportException failure) {
    resetSeen |= failure.reason() == Reason.RESET;
    return failure;
  }

  private void reconnect() throws TransportException {
    Link old = link;
    Failures.quietly(() -> old.card().disconnect(false));
    link = connect(terminal, trace);
  }

  private Transaction lock() throws TransportException {
    boolean exclusive = true;
    try {
      link.card().beginExclusive();
    } catch (CardException | RuntimeException e) {
      TransportException failure = Failures.translate(e);
      if (failure.reason() != Reason.UNSUPPORTED) {
        throw rememberReset(failure);
      }
      exclusive = false;
    }
    Transaction begun = new Transaction(resetSeen, exclusive);
    resetSeen = false;
    transaction = begun;
    return begun;
  }

  private void disconnect(boolean reset) {
    if (closed) {
      return;
    }
    closed = true;
    // Resetting inside the transaction leaves no moment in which others find the PIN verified.
    if (transaction != null && !reset) {
      transaction.close();
    }
    transaction = null;
    Failures.quietly(() -> link.card().disconnect(reset));
  }

  private void requireOpen() {
    if (closed) {
      throw new IllegalStateException("The connection is closed");
    }
  }

  /** Exclusive use of the card, from {@link #begin()} until {@link #close()}. Not thread-safe. */
  public final class Transaction implements AutoCloseable {
    private final boolean cardWasReset;
    private final boolean exclusive;

    private Transaction(boolean cardWasReset, boolean exclusive) {
      this.cardWasReset = cardWasReset;
      this.exclusive = exclusive;
    }

    /**
     * Tells whether the card was reset since the last transaction. If so, no PIN is verified,
     * nothing is selected, and its files or even the card itself may have changed: read them again
     * before writing.
     */
    public boolean cardWasReset() {
      return cardWasReset;
    }

    /** Ends the transaction. Never fails: a card that is gone is reported by the next use. */
    @Override
    public void close() {
      if (equals(transaction)) {
        transaction = null;
        if (exclusive) {
          Failures.quietly(link.card()::endExclusive);
        }
      }
    }
  }
}
