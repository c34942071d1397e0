package org.p15kit.tool.batch;

import org.p15kit.cardio.apdu.TransportException;

/** Follows a batch. Calls come one at a time, on the batch's threads, and must not wait for it. */
public interface BatchListener {
  default void readerChanged(ReaderStatus status) {}

  default void countsChanged(BatchCounts counts) {}

  /** A card has shown that the ledger lacks issued keys, so no more cards are written. */
  default void halted(BatchException why) {}

  /** There is no reader to watch, until {@link #readerChanged} reports one. */
  default void noReaders(TransportException why) {}
}
