package org.p15kit.sim;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Locale;
import java.util.function.BooleanSupplier;
import javax.smartcardio.Card;
import javax.smartcardio.CardException;
import javax.smartcardio.CardNotPresentException;
import javax.smartcardio.CardTerminal;
import org.jspecify.annotations.Nullable;

/**
 * A reader for simulated cards. Thread-safe.
 *
 * <p>Each {@link #connect} gives a connection of its own, as if made by another program. It passes
 * 61xx and 6Cxx on to the caller. Once the card has been pulled or reset, it throws a {@link
 * CardException} that names {@code SCARD_W_REMOVED_CARD} or {@code SCARD_W_RESET_CARD}.
 */
public final class SimulatedReader extends CardTerminal {
  /** Guards the slots of all readers, so that a thread can wait for several at once. */
  static final Object LOCK = new Object();

  /** How often a card has entered and left a reader. */
  record Events(long insertions, long removals) {}

  private final String name;
  private volatile @Nullable SimulatedCard card;
  private long insertions;
  private long removals;

  /** The connection that holds a transaction. */
  private @Nullable Card owner;

  private @Nullable Thread ownerThread;

  /** Makes an empty reader. */
  public SimulatedReader(String name) {
    this.name = requireNonNull(name);
  }

  /**
   * Puts a card in, unless it is there already.
   *
   * @throws IllegalStateException if another card is here, or this one is elsewhere or closed
   */
  public void insert(SimulatedCard newCard) {
    newCard.runtime.insertInto(this, newCard);
  }

  /** Pulls the card, if there is one. */
  public void remove() {
    SimulatedCard present = card;
    if (present != null) {
      present.runtime.removeFrom(this);
    }
  }

  @Override
  public String getName() {
    return name;
  }

  @Override
  public Card connect(String protocol) throws CardException {
    String wanted = protocol.toUpperCase(Locale.ROOT);
    if (!List.of("*", "T=0", "T=1").contains(wanted)) {
      throw new IllegalArgumentException("Unsupported protocol " + protocol);
    }
    SimulatedCard present = card;
    if (present == null) {
      String error = "SCARD_E_NO_SMARTCARD";
      throw new CardNotPresentException("No card present: " + error, new Exception(error));
    }
    boolean t0Only = present.runtime.hardware.t0Only();
    if (t0Only && wanted.equals("T=1")) {
      throw CardRuntime.failure("SCARD_E_PROTO_MISMATCH");
    }
    return new SimulatedConnection(this, present.runtime, t0Only || wanted.equals("T=0"));
  }

  @Override
  public boolean isCardPresent() {
    return card != null;
  }

  @Override
  public boolean waitForCardPresent(long timeout) throws CardException {
    return await(this::isCardPresent, timeout);
  }

  @Override
  public boolean waitForCardAbsent(long timeout) throws CardException {
    return await(() -> !isCardPresent(), timeout);
  }

  @Override
  public String toString() {
    return name;
  }

  Events events() {
    synchronized (LOCK) {
      return new Events(insertions, removals);
    }
  }

  void cardEntered(SimulatedCard newCard) {
    synchronized (LOCK) {
      if (card != null) {
        throw new IllegalStateException(name + " already holds a card");
      }
      card = newCard;
      insertions++;
      LOCK.notifyAll();
    }
  }

  void cardLeft() {
    synchronized (LOCK) {
      card = null;
      removals++;
      abortTransaction();
    }
  }

  /** Waits until another connection's transaction ends, then starts one if asked to. */
  void awaitTurn(Card connection, boolean begin) throws CardException {
    synchronized (LOCK) {
      if (owner != null && !owner.equals(connection)) {
        if (Thread.currentThread().equals(ownerThread)) {
          // On a real reader this thread would wait for itself for ever.
          throw CardRuntime.failure("SCARD_E_SHARING_VIOLATION");
        }
        await(() -> owner == null, 0);
      }
      if (begin) {
        owner = connection;
        ownerThread = Thread.currentThread();
      }
    }
  }

  void endTransaction(Card connection) {
    synchronized (LOCK) {
      if (connection.equals(owner)) {
        abortTransaction();
      }
    }
  }

  void abortTransaction() {
    synchronized (LOCK) {
      owner = null;
      LOCK.notifyAll();
    }
  }

  /** Waits until a condition on the readers is true; for ever if the timeout is 0. */
  static boolean await(BooleanSupplier condition, long timeoutMillis) throws CardException {
    if (timeoutMillis < 0) {
      throw new IllegalArgumentException("A timeout cannot be negative: " + timeoutMillis);
    }
    long start = System.nanoTime();
    synchronized (LOCK) {
      try {
        while (!condition.getAsBoolean()) {
          long left = timeoutMillis - (System.nanoTime() - start) / 1_000_000;
          if (timeoutMillis > 0 && left <= 0) {
            return false;
          }
          LOCK.wait(Math.max(left, 0));
        }
        return true;
      } catch (InterruptedException e) {
        Thread.currentThread().interrupt();
        throw new CardException("SCARD_E_CANCELLED", e);
      }
    }
  }
}
