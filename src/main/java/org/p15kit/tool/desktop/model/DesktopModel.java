package org.p15kit.tool.desktop.model;

import static javax.swing.SwingUtilities.invokeLater;

import java.time.Clock;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.function.Supplier;
import javax.smartcardio.CardTerminal;
import org.jspecify.annotations.Nullable;
import org.p15kit.cardio.apdu.TransportException;
import org.p15kit.cardio.reader.ReaderListener;
import org.p15kit.cardio.reader.ReaderWatcher;
import org.p15kit.cardio.reader.Readers;
import org.p15kit.pkcs15.TokenOptions;
import org.p15kit.sim.SimulatorProvider;

/** The window's state: readers, key file and current page. Use it on the event thread. */
public final class DesktopModel {
  /** The views that the window switches between. */
  public enum Page {
    CARD,
    KEYS,
    BATCH,
    TRACE
  }

  public final ChangeNotifier changed = new ChangeNotifier();
  public final ApduTrace trace;
  public final Clock clock;

  /** The choices that are offered again next time. None is a secret. */
  public final Map<String, String> remembered = new HashMap<>();

  private final SimulatorProvider simulated = new SimulatorProvider();
  private final Readers system;
  private final List<ReaderWatcher> watchers = new ArrayList<>();
  private final List<ReaderModel> readerModels = new ArrayList<>();
  private final IdentityHashMap<CardTerminal, ReaderModel> byTerminal = new IdentityHashMap<>();
  private Page page = Page.CARD;
  private @Nullable ReaderModel selected;
  private @Nullable TransportException noReaders;
  private @Nullable OpenKeyFile keyFile;
  private int simulators;
  private boolean batchRunning;
  private boolean closed;

  /** Starts to watch the readers. The trace is copied to {@code log}, if there is one. */
  public DesktopModel(Readers system, Clock clock, @Nullable Consumer<String> log) {
    this.trace = new ApduTrace(log);
    this.clock = clock;
    this.system = system;
    watchers.add(system.watch(new WatcherListener(true)));
    watchers.add(readers(true).watch(new WatcherListener(false)));
  }

  public Page page() {
    return page;
  }

  public void show(Page value) {
    page = value;
    changed.fire();
  }

  public void show(ReaderModel reader) {
    selected = reader;
    show(Page.CARD);
  }

  public List<ReaderModel> readerModels() {
    return Collections.unmodifiableList(readerModels);
  }

  /** Returns the reader that card commands act on, or null if there is none at all. */
  public @Nullable ReaderModel selected() {
    return selected;
  }

  /** Returns what the selected reader holds. */
  public CardState card() {
    return selected == null ? CardState.Simple.EMPTY : selected.state();
  }

  /** Returns why the system has no reader, or null while that is not known. */
  public @Nullable TransportException whyNoReaders() {
    return noReaders;
  }

  /** Plugs in a simulated reader with a blank card, and selects it. */
  public void addSimulator() {
    Simulator simulator = new Simulator("Simulator " + ++simulators);
    selected = add(simulator.reader, simulator);
    selected.expectCard();
    simulated.attach(simulator.reader);
    changed.fire();
  }

  public @Nullable OpenKeyFile keyFile() {
    return keyFile;
  }

  /** Replaces the key file, and wipes the secrets of the one before. */
  public void setKeyFile(@Nullable OpenKeyFile value) {
    if (keyFile != null) {
      // The system takes a while to free a large file.
      BackgroundThreads.NEW_THREAD.execute(keyFile.spool()::close);
    }
    keyFile = value;
    changed.fire();
  }

  public Readers readers(boolean simulators) {
    return simulators ? Readers.of(simulated.terminalFactory()) : system;
  }

  /** Returns how cards are opened, given what the trace is to call them. For any thread. */
  public TokenOptions options(Supplier<String> source) {
    return TokenOptions.defaults()
        .withClock(clock)
        .withTrace(line -> trace.add(source.get(), line));
  }

  /** Tells whether a batch is running. It then has sole use of the readers. */
  public boolean isBatchRunning() {
    return batchRunning;
  }

  /** Disconnects from all cards for a batch, which may start when the result completes. */
  public CompletableFuture<Void> beginBatch() {
    batchRunning = true;
    CompletableFuture<Void> released = forAll(ReaderModel::suspend);
    changed.fire();
    return released;
  }

  public void endBatch() {
    if (!closed) {
      batchRunning = false;
      readerModels.forEach(ReaderModel::resume);
      changed.fire();
    }
  }

  /** Stops watching and locks the cards. The keys are wiped once the other work has ended too. */
  public CompletableFuture<Void> close(CompletableFuture<?> otherWork) {
    closed = true;
    watchers.forEach(ReaderWatcher::close);
    OpenKeyFile last = keyFile;
    return CompletableFuture.allOf(forAll(ReaderModel::close), otherWork)
        .thenRun(
            () -> {
              if (last != null) {
                last.spool().close();
              }
            });
  }

  private CompletableFuture<Void> forAll(Consumer<ReaderModel> disconnect) {
    readerModels.forEach(disconnect);
    return CompletableFuture.allOf(
        readerModels.stream().map(ReaderModel::released).toArray(CompletableFuture<?>[]::new));
  }

  private ReaderModel add(CardTerminal terminal, @Nullable Simulator simulator) {
    ReaderModel reader = new ReaderModel(terminal, simulator, options(terminal::getName), changed);
    if (batchRunning) {
      reader.suspend();
    }
    readerModels.add(reader);
    byTerminal.put(terminal, reader);
    return reader;
  }

  private void cardChanged(CardTerminal terminal, boolean present) {
    ReaderModel reader = byTerminal.get(terminal);
    if (reader != null) {
      if (present && card() == CardState.Simple.EMPTY) {
        selected = reader;
      }
      reader.cardChanged(present);
    }
  }

  /** Passes a watcher's events to the event thread. */
  private final class WatcherListener implements ReaderListener {
    private final boolean real;

    WatcherListener(boolean real) {
      this.real = real;
    }

    @Override
    public void readerAdded(CardTerminal terminal) {
      later(
          () -> {
            if (!byTerminal.containsKey(terminal)) {
              ReaderModel reader = add(terminal, null);
              selected = selected == null ? reader : selected;
            }
          });
    }

    @Override
    public void readerRemoved(CardTerminal terminal) {
      later(
          () -> {
            ReaderModel reader = byTerminal.remove(terminal);
            if (reader != null) {
              reader.close();
              readerModels.remove(reader);
              if (reader.equals(selected)) {
                selected = readerModels.isEmpty() ? null : readerModels.get(0);
              }
            }
          });
    }

    @Override
    public void cardInserted(CardTerminal terminal) {
      later(() -> cardChanged(terminal, true));
    }

    @Override
    public void cardRemoved(CardTerminal terminal) {
      later(() -> cardChanged(terminal, false));
    }

    @Override
    public void noReaders(TransportException why) {
      if (real) {
        later(() -> noReaders = why);
      }
    }

    private void later(Runnable change) {
      invokeLater(
          () -> {
            if (!closed) {
              change.run();
              changed.fire();
            }
          });
    }
  }
}
