package org.p15kit.sim.chip;

import java.util.Arrays;

/** Counts the writes to a card's memory, and makes one of them fail or tear on demand. */
public final class WriteCounter {
  /** Stands for a torn write that leaves the old bytes where it did not get to. */
  public static final int KEEP_OLD = -1;

  private long writes;
  private long bytes;
  private long failing;
  private boolean changed;
  private int writesUntilTear;
  private int keptBytes;
  private int fill;
  private boolean torn;

  public long writes() {
    return writes;
  }

  public long bytes() {
    return bytes;
  }

  /** Fails the nth write from now, or none for 0. */
  public void fail(int nth) {
    failing = nth;
  }

  /** Tears the nth write from now, or none for 0. The rest is a byte, or {@link #KEEP_OLD}. */
  public void tear(int nth, int kept, int rest) {
    writesUntilTear = nth;
    keptBytes = kept;
    fill = rest;
  }

  /** Whether memory has changed since the last call. */
  public boolean takeChange() {
    boolean result = changed;
    changed = false;
    return result;
  }

  /** Whether a write was torn since the last call. */
  public boolean takeTear() {
    boolean result = torn;
    torn = false;
    return result;
  }

  /** A command without data to store calls this after its last check, before its first change. */
  void write() {
    count(0);
    ChipException.require(!torn || keptBytes > 0, Status.MEMORY_FAILURE);
  }

  /** Likewise for a command that stores data over old bytes. Returns what is to be stored. */
  byte[] write(byte[] data, byte[] old) {
    count(data.length);
    if (!torn || keptBytes >= data.length) {
      return data;
    }
    byte[] stored = Arrays.copyOf(old, Math.max(old.length, keptBytes));
    if (fill != KEEP_OLD) {
      stored = new byte[data.length];
      Arrays.fill(stored, (byte) fill);
    }
    System.arraycopy(data, 0, stored, 0, keptBytes);
    return stored;
  }

  /** Spoils the content of a file whose creation was just torn. */
  void spoilIfTorn(byte[] content) {
    if (torn && fill != KEEP_OLD) {
      Arrays.fill(content, (byte) fill);
    }
  }

  /** A retry counter must be saved like any write, but is not counted as one. */
  void retryCounterChanged() {
    changed = true;
  }

  private void count(int length) {
    ChipException.require(failing == 0 || --failing > 0, Status.MEMORY_FAILURE);
    torn = writesUntilTear > 0 && --writesUntilTear == 0;
    writes++;
    bytes += length;
    changed = true;
  }
}
