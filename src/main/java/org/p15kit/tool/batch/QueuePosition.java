package org.p15kit.tool.batch;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.util.concurrent.CompletableFuture;

/**
 * A card's place in a queue, so that a list of cards gets its devices in order.
 *
 * @param revision the ledger's revision when the queue was formed
 */
record QueuePosition(CompletableFuture<?> ahead, CompletableFuture<Boolean> own, long revision) {
  static QueuePosition first(long revision) {
    return new QueuePosition(completedFuture(true), new CompletableFuture<>(), revision);
  }

  QueuePosition next() {
    return new QueuePosition(
        CompletableFuture.allOf(ahead, own), new CompletableFuture<>(), revision);
  }

  void await() {
    ahead.join();
  }

  void release() {
    own.complete(true);
  }
}
