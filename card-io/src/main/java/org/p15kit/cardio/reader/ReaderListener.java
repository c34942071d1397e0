package org.p15kit.cardio.reader;

import javax.smartcardio.CardTerminal;
import org.p15kit.cardio.apdu.TransportException;

/**
 * Is told of readers and cards, starting with those that are already there. Calls come one at a
 * time on the watcher's thread, so hand long work to another. All events of one reader carry the
 * same terminal object. An exception goes to the thread's uncaught exception handler, and the watch
 * goes on.
 */
public interface ReaderListener {
  /** A reader appeared. If it holds a card, {@link #cardInserted} follows. */
  default void readerAdded(CardTerminal reader) {}

  /** A reader vanished, or the service did. If it held a card, {@link #cardRemoved} came first. */
  default void readerRemoved(CardTerminal reader) {}

  /** A card was inserted. */
  default void cardInserted(CardTerminal reader) {}

  /** A card was taken out. */
  default void cardRemoved(CardTerminal reader) {}

  /**
   * There is no reader at all, for this reason: no library, no service, no permission, or none
   * plugged in. Called again only when the reason changes; {@link #readerAdded} ends it.
   */
  default void noReaders(TransportException why) {}
}
