package org.p15kit.cardio.pcsc;

/** A reader and its SCARD_STATE flags. The upper half counts insertions and removals. */
record ReaderState(String name, int flags) {
  static final int CHANGED = 0x02;
  private static final int UNKNOWN = 0x04;
  private static final int PRESENT = 0x20;

  boolean exists() {
    return (flags & UNKNOWN) == 0;
  }

  boolean hasCard() {
    return exists() && (flags & PRESENT) != 0;
  }

  boolean gainedCardSince(ReaderState before) {
    return hasCard() && (!before.hasCard() || countDiffers(before));
  }

  boolean lostCardSince(ReaderState before) {
    return before.hasCard() && (!hasCard() || countDiffers(before));
  }

  /** Only the count shows that a card was swapped between two queries. */
  private boolean countDiffers(ReaderState before) {
    return flags >>> 16 != before.flags >>> 16;
  }
}
