package org.p15kit.sim.chip;

/** Counts the writes to a card's memory, and makes one of them fail on demand. */
public final class WriteCounter {
  private long writes;
  private long bytes;
  private long failing;
  private boolean changed;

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

  /** Whether memory has changed since the last call. */
  public boolean takeChange() {
    boolean result = changed;
    changed = false;
    return result;
  }

  /** A command calls this after its last check and before its first change. */
  void write(int length) {
    ChipException.require(failing == 0 || --failing > 0, Status.MEMORY_FAILURE);
    writes++;
    bytes += length;
    changed = true;
  }

  /** A retry counter must be saved like any write, but is not counted as one. */
  void retryCounterChanged() {
    changed = true;
  }
}
