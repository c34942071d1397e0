package org.p15kit.keys.xml.tree;

import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Predicate;
import org.apache.commons.io.function.IOConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Parses the next batch of an element's children on a second thread, while the calling thread
 * handles the batch before it.
 *
 * <p>The caller sees the children, and the first failure, in the order of the document. The second
 * thread only parses, and has ended when the call returns. It is never interrupted, because that
 * would close the file, which later passes read again.
 */
public final class ReadAhead {
  /** Children are handed over in batches of this much XML, since waking a thread is slow. */
  private static final int BATCH_CHARS = 1 << 18;

  private final Thread parsedOn = Thread.currentThread();
  private final Deque<XmlElement> children = new ArrayDeque<>();
  private boolean isLast;
  private @Nullable XmlElement stopTag;
  private @Nullable Throwable failure;

  /** Parses one batch. */
  private ReadAhead(XmlInput input, Predicate<XmlElement> stopAt) {
    long end = input.parser().charsRead() + BATCH_CHARS;
    try {
      while (!isLast && input.parser().charsRead() < end) {
        stopTag = input.nextChild();
        if (stopTag == null || stopAt.test(stopTag)) {
          isLast = true;
        } else {
          children.add(input.complete(stopTag));
        }
      }
    } catch (IOException | RuntimeException | Error e) {
      isLast = true;
      failure = e;
    }
  }

  /**
   * Gives each child of the open element to the handler, which must not use the input.
   *
   * @param stopAt picks a start tag at which to stop; that child is entered but not read
   * @return that start tag, or null after the last child
   */
  public static @Nullable XmlElement forEachChild(
      XmlInput input, Predicate<XmlElement> stopAt, IOConsumer<XmlElement> handler)
      throws IOException {
    // The thread starts with the second batch, so a small document needs none.
    ExecutorService parser = Executors.newSingleThreadExecutor();
    ReadAhead batch = new ReadAhead(input, stopAt);
    CompletableFuture<ReadAhead> next = CompletableFuture.completedFuture(batch);
    try {
      while (!batch.isLast) {
        next = CompletableFuture.supplyAsync(() -> new ReadAhead(input, stopAt), parser);
        batch.handle(handler);
        batch = next.join();
        if (Thread.currentThread().isInterrupted()) {
          throw input.parser().interrupted();
        }
      }
      batch.handle(handler);
      return batch.stopTag;
    } finally {
      parser.shutdown();
      // What was not handled may hold secrets.
      batch.children.forEach(XmlElement::wipe);
      next.join().children.forEach(XmlElement::wipe);
      Thread thread = next.join().parsedOn;
      // It has nothing left to do, and unlike join this wait outlasts an interrupt.
      while (thread.isAlive() && !thread.equals(Thread.currentThread())) {
        LockSupport.parkNanos(100_000);
      }
    }
  }

  private void handle(IOConsumer<XmlElement> handler) throws IOException {
    for (; !children.isEmpty(); children.remove()) {
      handler.accept(children.element());
    }
    if (failure instanceof IOException e) {
      throw e;
    } else if (failure instanceof RuntimeException e) {
      throw e;
    } else if (failure instanceof Error e) {
      throw e;
    }
  }
}
