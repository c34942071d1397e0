package org.p15kit.tool.batch;

import java.util.concurrent.CompletableFuture;

/** A card's place in a queue, so that a list of cards gets its devices in order. */
final class QueuePosition {
  private final CompletableFuture<?> ahead;
  private final CompletableFuture<Boolean> own = new CompletableFuture<>();

  /** The ledger's revision when the queue was formed. */
  final long revision;

  private QueuePosition(CompletableFuture<?> ahead, long revision) {
    this.ahead = ahead;
    this.revision = revision;
  }

  static QueuePosition first(long revision) {
    return new QueuePosition(CompletableFuture.completedFuture(true), revision);
  }

  QueuePosition next() {
    return new QueuePosition(CompletableFuture.allOf(ahead, own), revision);
  }

  void await() {
    ahead.join();
  }

  void release() {
    own.complete(true);
  }
}
