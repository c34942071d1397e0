package org.p15kit.sim;

import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import java.util.function.BiConsumer;
import javax.smartcardio.CardException;
import org.jspecify.annotations.Nullable;
import org.p15kit.sim.chip.Chip;
import org.p15kit.sim.chip.ChipMemory;
import org.p15kit.sim.chip.Hardware;
import org.p15kit.sim.chip.WriteCounter;

/**
 * Runs one card: its insertions, resets and commands, the planned faults, and saving its image. Its
 * monitor guards the card's state, and is taken before {@link SimulatedReader#LOCK}, never after.
 */
final class CardRuntime {
  private static final String REMOVED = "SCARD_W_REMOVED_CARD";
  private static final String RESET = "SCARD_W_RESET_CARD";

  /** The card's counts of removals and resets. A connection is valid until either changes. */
  record Generation(long removals, long resets) {}

  final Hardware hardware;
  final List<BiConsumer<byte[], byte[]>> listeners = new CopyOnWriteArrayList<>();

  private final WriteCounter writeCounter = new WriteCounter();
  private final IdleTimer idleTimer = new IdleTimer();
  private final @Nullable ImageFile image;
  private ChipMemory memory;
  private Chip chip;
  private @Nullable SimulatedReader reader;
  private boolean closed;
  private long removals;
  private long resets;
  private long commands;
  private int commandsUntilCut;
  private boolean cutAfterRunning;
  private volatile long delayNanos;

  /** What the image holds, to fall back on when it cannot be saved. */
  private ChipMemory saved;

  CardRuntime(ChipMemory memory, @Nullable ImageFile image) {
    this.memory = memory;
    this.image = image;
    hardware = memory.hardware();
    saved = image == null ? memory : memory.copy();
    chip = new Chip(memory, writeCounter);
  }

  synchronized ChipMemory snapshot() {
    return memory.copy();
  }

  synchronized Counts totals() {
    return new Counts(commands, writeCounter.writes(), writeCounter.bytes());
  }

  synchronized void planCut(int nth, boolean afterRunning) {
    commandsUntilCut = nth;
    cutAfterRunning = afterRunning;
  }

  synchronized void failWrite(int nth) {
    writeCounter.fail(nth);
  }

  synchronized void planTear(int nth, int kept, int fill) {
    writeCounter.tear(nth, kept, fill);
  }

  void delay(long nanos) {
    delayNanos = nanos;
  }

  synchronized void idle(Duration time) {
    idleTimer.skip(time);
    resetIfIdle();
  }

  /** Notes that a connection's transaction begins or ends, unless that connection is stale. */
  synchronized void inTransaction(Generation generation, boolean active) {
    resetIfIdle();
    if (isCurrent(generation)) {
      idleTimer.inTransaction(active);
    }
  }

  private void resetIfIdle() {
    if (hardware.has(Hardware.IDLE_RESET) && idleTimer.hasExpired()) {
      reset();
    }
  }

  private boolean isCurrent(Generation generation) {
    return generation.removals == removals && generation.resets == resets;
  }

  synchronized @Nullable SimulatedReader reader() {
    return reader;
  }

  synchronized void insertInto(SimulatedReader target, SimulatedCard card) {
    if (closed) {
      throw new IllegalStateException("The card is closed");
    }
    if (!target.equals(reader)) {
      if (reader != null) {
        throw new IllegalStateException("The card is still in " + reader.getName());
      }
      target.cardEntered(card);
      reader = target;
    }
  }

  synchronized void removeFrom(@Nullable SimulatedReader from) {
    if (from != null && from.equals(reader)) {
      reader = null;
      removals++;
      idleTimer.inTransaction(false);
      chip = new Chip(memory, writeCounter);
      from.cardLeft();
    }
  }

  synchronized void reset() {
    resets++;
    idleTimer.inTransaction(false);
    chip = new Chip(memory, writeCounter);
    if (reader != null) {
      reader.abortTransaction();
    }
  }

  /** Resets the card, unless it has been pulled or reset since. */
  synchronized void reset(Generation generation) {
    if (isCurrent(generation)) {
      reset();
    }
  }

  synchronized Generation generationIn(SimulatedReader expected) throws CardException {
    if (!expected.equals(reader)) {
      throw failure(REMOVED);
    }
    return new Generation(removals, resets);
  }

  synchronized boolean wasRemovedSince(Generation generation) {
    return generation.removals != removals;
  }

  /** Fails as PC/SC does if the card has been removed or reset since. */
  synchronized void check(Generation generation) throws CardException {
    resetIfIdle();
    if (wasRemovedSince(generation)) {
      throw failure(REMOVED);
    }
    if (generation.resets != resets) {
      throw failure(RESET);
    }
  }

  byte[] exchange(Generation generation, byte[] command, boolean t0) throws CardException {
    inCommand(true);
    try {
      return run(generation, command, t0);
    } finally {
      inCommand(false);
    }
  }

  private synchronized void inCommand(boolean active) {
    idleTimer.inCommand(active);
  }

  /** The delay and the listeners run unlocked, so that the card can be pulled meanwhile. */
  private byte[] run(Generation generation, byte[] command, boolean t0) throws CardException {
    pause();
    byte[] response;
    boolean cut;
    synchronized (this) {
      check(generation);
      cut = commandsUntilCut > 0 && --commandsUntilCut == 0;
      if (cut && !cutAfterRunning) {
        removeFrom(reader);
        throw failure(REMOVED);
      }
      commands++;
      response = chip.process(command, t0);
      cut |= writeCounter.takeTear();
      save();
      if (cut) {
        removeFrom(reader);
      }
    }
    for (BiConsumer<byte[], byte[]> listener : listeners) {
      listener.accept(command.clone(), response.clone());
    }
    if (cut) {
      throw failure(REMOVED);
    }
    return response;
  }

  private void pause() {
    try {
      TimeUnit.NANOSECONDS.sleep(delayNanos);
    } catch (InterruptedException e) {
      // A command to a real card cannot be interrupted either.
      Thread.currentThread().interrupt();
    }
  }

  private void save() throws CardException {
    if (!writeCounter.takeChange() || image == null) {
      return;
    }
    // A pending interrupt would close the file's channel.
    boolean interrupted = Thread.interrupted();
    try {
      image.save(memory);
      saved = memory.copy();
    } catch (IOException e) {
      memory = saved.copy();
      removeFrom(reader);
      throw new CardException("The card's image cannot be saved: " + e.getMessage(), e);
    } finally {
      if (interrupted) {
        Thread.currentThread().interrupt();
      }
    }
  }

  synchronized void close() throws IOException {
    removeFrom(reader);
    boolean wasOpen = !closed;
    closed = true;
    if (wasOpen && image != null) {
      image.close();
    }
  }

  /** Imitates the JDK, which names the PC/SC error in the cause's message or in its own. */
  static CardException failure(String pcscError) {
    return new CardException(pcscError, new Exception(pcscError));
  }
}
