package org.p15kit.keys.xml.tree;

import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Parses the children of an element on a second thread, while the calling thread handles them.
 *
 * <p>The caller sees the children, and the first failure, in the order of the document. The second
 * thread only parses, and has ended when the call returns. It is never interrupted, because that
 * would close the file, which later passes read again.
 */
public final class ReadAhead {
  /** Children are handed over in batches of this much XML, since waking a thread is slow. */
  private static final int BATCH_CHARS = 1 << 16;

  /** The parser pauses while this much XML waits in the queue. */
  private static final int QUEUE_CHARS = 1 << 18;

  private final XmlInput input;
  private final Predicate<XmlElement> stopAt;
  private final Thread thread = new Thread(this::parseRest, "p15kit-xml-parser");
  private final Deque<XmlElement> batch = new ArrayDeque<>();

  // The fields below are guarded by this object's monitor.
  private final Deque<XmlElement> queue = new ArrayDeque<>();
  private long queuedChars;
  private boolean ended;
  private @Nullable XmlElement stopTag;
  private @Nullable Throwable failure;

  private ReadAhead(XmlInput input, Predicate<XmlElement> stopAt) {
    this.input = input;
    this.stopAt = stopAt;
  }

  /**
   * Gives each child of the open element to the handler, which must not use the input.
   *
   * @param stopAt picks a start tag at which to stop; that child is entered but not read
   * @return that start tag, or null after the last child
   */
  public static @Nullable XmlElement forEachChild(
      XmlInput input, Predicate<XmlElement> stopAt, Handler handler) throws IOException {
    ReadAhead reader = new ReadAhead(input, stopAt);
    try {
      return reader.run(handler);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw input.parser().interrupted();
    } finally {
      reader.close();
    }
  }

  private @Nullable XmlElement run(Handler handler) throws IOException, InterruptedException {
    // A document that fits in one batch is not worth a thread.
    while (!isBatchReady()) {
      parseChild();
    }
    if (!ended) {
      thread.start();
    }
    while (takeBatch()) {
      for (; !batch.isEmpty(); batch.remove()) {
        handler.accept(batch.element());
      }
    }
    if (failure instanceof IOException e) {
      throw e;
    } else if (failure instanceof Error e) {
      throw e;
    } else if (failure != null) {
      throw failure instanceof RuntimeException e ? e : new IllegalStateException(failure);
    }
    return stopTag;
  }

  private void parseRest() {
    while (awaitRoom()) {
      parseChild();
    }
  }

  private void parseChild() {
    try {
      long start = input.parser().charsRead();
      XmlElement child = input.nextChild();
      if (child == null || stopAt.test(child)) {
        end(child, null);
      } else {
        add(input.complete(child), input.parser().charsRead() - start);
      }
    } catch (IOException | RuntimeException | Error e) {
      end(null, e);
    }
  }

  private synchronized void add(XmlElement child, long chars) {
    queue.add(child);
    queuedChars += chars;
    if (isBatchReady()) {
      notifyAll();
    }
  }

  private synchronized void end(@Nullable XmlElement tag, @Nullable Throwable cause) {
    ended = true;
    stopTag = tag;
    failure = cause;
    notifyAll();
  }

  private synchronized boolean isBatchReady() {
    return ended || queuedChars >= BATCH_CHARS;
  }

  private synchronized boolean awaitRoom() {
    try {
      while (!ended && queuedChars >= QUEUE_CHARS) {
        wait();
      }
    } catch (InterruptedException e) {
      end(null, e);
    }
    return !ended;
  }

  /** Waits for children and moves them to the batch. Returns false if there are no more. */
  private synchronized boolean takeBatch() throws InterruptedException {
    if (!ended && Thread.interrupted()) {
      throw new InterruptedException();
    }
    while (!isBatchReady()) {
      wait();
    }
    batch.addAll(queue);
    queue.clear();
    queuedChars = 0;
    notifyAll();
    return !batch.isEmpty();
  }

  /** Stops the thread, and wipes the children that were not handled, which may hold secrets. */
  private void close() {
    end(null, null);
    boolean interrupted = false;
    while (thread.isAlive()) {
      try {
        thread.join();
      } catch (InterruptedException e) {
        interrupted = true;
      }
    }
    if (interrupted) {
      Thread.currentThread().interrupt();
    }
    batch.forEach(XmlElement::wipe);
    queue.forEach(XmlElement::wipe);
  }

  @FunctionalInterface
  public interface Handler {
    void accept(XmlElement child) throws IOException;
  }
}
