package org.p15kit.tool.desktop.model;

import static javax.swing.SwingUtilities.invokeLater;

import java.io.IOException;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicInteger;
import javax.smartcardio.CardTerminal;
import javax.swing.Timer;
import org.jspecify.annotations.Nullable;
import org.p15kit.cardio.apdu.TransportException;
import org.p15kit.pkcs15.Token;
import org.p15kit.pkcs15.TokenOptions;
import org.p15kit.pkcs15.model.Contents;
import org.p15kit.pkcs15.model.PinInfo;
import org.p15kit.pkcs15.model.PinStatus;
import org.p15kit.tool.common.Failure;
import org.p15kit.tool.desktop.model.CardState.Simple;

/**
 * One reader and the card in it. Its state belongs to the event thread. The card is touched only by
 * this reader's worker thread, which keeps it open so that a PIN need be given only once.
 */
public final class ReaderModel {
  /** Other programs could use an unlocked card, so it does not stay so for long. */
  private static final Duration LOCK_AFTER = Duration.ofMinutes(5);

  /** Receives the events of the task that is using the card. */
  public interface TaskListener {
    /** Called on the event thread. */
    default void cardRemoved() {}

    /** Called on the worker thread. */
    default void written(int done, int total) {}
  }

  private final CardTerminal terminal;
  private final @Nullable Simulator simulator;
  private final TokenOptions options;
  private final ChangeNotifier changed;
  private final ExecutorService worker =
      Executors.newSingleThreadExecutor(BackgroundThreads.named("card"));
  private final Timer idleTimer = new Timer((int) LOCK_AFTER.toMillis(), event -> lockIfUnlocked());

  private CardState state = Simple.EMPTY;
  private boolean hasCard;
  private boolean suspended;
  private CompletableFuture<?> released = CompletableFuture.allOf();
  private volatile TaskListener listener = new TaskListener() {};

  /** Counts insertions and removals, so that a late result for an earlier card is dropped. */
  private final AtomicInteger generation = new AtomicInteger();

  private @Nullable Token token;
  private int tokenGeneration;

  ReaderModel(
      CardTerminal terminal,
      @Nullable Simulator simulator,
      TokenOptions options,
      ChangeNotifier changed) {
    this.terminal = terminal;
    this.simulator = simulator;
    this.options = options.withProgress((done, total) -> listener.written(done, total));
    this.changed = changed;
    idleTimer.setRepeats(false);
  }

  public String name() {
    return terminal.getName();
  }

  /** Returns a reader's name without the interface and serial that pcsc-lite adds in brackets. */
  public static String shortName(String reader) {
    return reader.replaceAll(" (\\[[^]]*]|\\([^)]*\\))(?=.* \\p{XDigit}{2} \\p{XDigit}{2}$)", "");
  }

  public CardState state() {
    return suspended ? Simple.IN_BATCH : state;
  }

  public boolean hasCard() {
    return hasCard;
  }

  /** Returns the controls of a simulated reader, or null for a real one. */
  public @Nullable Simulator simulator() {
    return simulator;
  }

  /** Forgets the card's PINs, and reads it afresh. */
  public void lock() {
    worker.execute(
        () -> {
          release();
          reload();
        });
  }

  /** Runs work with the card on the worker thread. */
  public void use(TaskListener newListener, Runnable work) {
    listener = newListener;
    worker.execute(work);
  }

  /** Returns the open card. For the worker thread. */
  public Token token() throws IOException {
    if (token == null) {
      tokenGeneration = generation.get();
      token = Token.open(terminal, options);
    }
    return token;
  }

  /** Reads the card and shows it, even if the last connection broke. For the worker thread. */
  public void reload() {
    boolean wasOpen = token != null;
    try {
      Token card = token();
      publish(card.transaction(() -> card.isInitialised() ? read(card) : Simple.BLANK));
    } catch (IOException | RuntimeException e) {
      release();
      if (wasOpen && e instanceof TransportException) {
        reload();
      } else {
        publish(
            Failure.isCardGone(e)
                ? Simple.EMPTY
                : new CardState.Unreadable(Failure.of(e).getMessage()));
      }
    }
  }

  /** Shows a card that the watcher has yet to notice. */
  void expectCard() {
    hasCard = true;
    state = Simple.READING;
  }

  void cardChanged(boolean present) {
    hasCard = present;
    generation.incrementAndGet();
    if (!present) {
      listener.cardRemoved();
    }
    state = present ? Simple.READING : Simple.EMPTY;
    worker.execute(this::release);
    if (present && !suspended) {
      worker.execute(this::reload);
    }
    changed.fire();
  }

  /** Disconnects from the card, and leaves it alone until {@link #resume}. */
  void suspend() {
    suspended = true;
    released = CompletableFuture.runAsync(this::release, worker);
  }

  /** Completes when {@link #suspend} or {@link #close} has disconnected from the card. */
  CompletableFuture<?> released() {
    return released;
  }

  void resume() {
    suspended = false;
    cardChanged(hasCard);
  }

  /** Ends the worker, once it has disconnected from the card. */
  void close() {
    idleTimer.stop();
    listener.cardRemoved();
    suspend();
    worker.shutdown();
  }

  private static CardState read(Token card) throws IOException {
    Contents contents = card.contents();
    Map<String, PinStatus> pins = new HashMap<>();
    for (PinInfo pin : contents.pins()) {
      pins.put(pin.id(), status(card, pin));
    }
    return new CardState.Ready(contents, pins);
  }

  /** A card that will not tell the state of one PIN can still be shown. */
  private static PinStatus status(Token card, PinInfo pin) throws TransportException {
    try {
      return card.pin(pin.id()).status();
    } catch (TransportException e) {
      throw e;
    } catch (IOException unknown) {
      return new PinStatus(false, null);
    }
  }

  private void publish(CardState newState) {
    int cardGeneration = tokenGeneration;
    invokeLater(
        () -> {
          if (cardGeneration == generation.get() && !worker.isShutdown()) {
            state = newState;
            idleTimer.restart();
            changed.fire();
          }
        });
  }

  private void lockIfUnlocked() {
    if (state() instanceof CardState.Ready card && card.isUnlocked()) {
      lock();
    }
  }

  private void release() {
    if (token != null) {
      token.close();
      token = null;
    }
  }
}
