package org.p15kit.tool.batch;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.Phaser;
import java.util.concurrent.Semaphore;
import org.p15kit.cardio.apdu.TransportException;
import org.p15kit.tool.batch.card.CardSnapshot;
import org.p15kit.tool.common.card.CardSource;
import org.p15kit.tool.common.card.OpenToken;

/**
 * Issues each card on a thread of its own, and reports to the listener. The threads are never
 * interrupted, so a card that was begun is finished.
 */
final class CardExecutor implements Executor {
  /** Cards from a list that are open at one time. */
  private static final int MAX_OPEN = 16;

  private final BatchContext context;
  private final BatchListener listener;

  /** Has one party for each card in progress, and one until {@link #stop}. */
  private final Phaser inProgress = new Phaser(1);

  private volatile boolean stopped;
  private BatchCounts reportedCounts;
  private boolean reportedHalt;

  CardExecutor(BatchContext context, BatchListener listener) {
    this.context = context;
    this.listener = listener;
    this.reportedCounts = context.inventory().counts();
  }

  @Override
  public void execute(Runnable task) {
    Thread thread = new Thread(task, "p15kit-batch");
    thread.setDaemon(true);
    thread.start();
  }

  /** Serves cards in parallel, and returns how each ended. */
  List<ReaderStatus> serveAll(List<CardSource> sources) {
    Semaphore open = new Semaphore(MAX_OPEN);
    Map<Integer, CompletableFuture<ReaderStatus>> ends = new TreeMap<>();
    QueuePosition next = QueuePosition.first(context.reservations().revision());
    for (int at : order(sources)) {
      QueuePosition position = next;
      next = position.next();
      open.acquireUninterruptibly();
      ends.put(
          at,
          CompletableFuture.supplyAsync(() -> serve(sources.get(at), position), this)
              .whenComplete((status, fault) -> open.release()));
    }
    return ends.values().stream().map(CompletableFuture::join).toList();
  }

  /** Cards of another ledger go first, so that no card ahead of them gets a key that they hold. */
  private List<Integer> order(List<CardSource> sources) {
    boolean scan = sources.size() > 1 && context.markCheck().expectsUnknownMarks();
    List<Integer> first = new ArrayList<>();
    List<Integer> rest = new ArrayList<>();
    for (int at = 0; at < sources.size(); at++) {
      (scan && !stopped && hasUnknownMark(sources.get(at)) ? first : rest).add(at);
    }
    first.addAll(rest);
    return first;
  }

  private boolean hasUnknownMark(CardSource source) {
    try (OpenToken open = source.opener().get()) {
      CardSnapshot card = CardSnapshot.of(open.token());
      return card.mark() != null && context.reservations().find(card).marked().isEmpty();
    } catch (IOException | RuntimeException e) {
      // It will fail again when it is issued, and is reported then.
      return false;
    }
  }

  /** Serves a card that has just been inserted, on this thread. */
  ReaderStatus serve(CardSource source) {
    return serve(source, QueuePosition.first(context.reservations().revision()));
  }

  private ReaderStatus serve(CardSource source, QueuePosition position) {
    if (stopped || inProgress.register() < 0) {
      position.release();
      BatchException why = new BatchException("The batch was stopped before this card.");
      return ReaderStatus.of(source.name(), ReaderStatus.State.FAILED, "Not begun.", why);
    }
    try {
      return new CardIssuance(context, source, position, this::report).run();
    } finally {
      inProgress.arriveAndDeregister();
    }
  }

  synchronized ReaderStatus report(ReaderStatus status) {
    if (!inProgress.isTerminated()) {
      listener.readerChanged(status);
      reportCounts();
      BatchException halt = context.markCheck().halt();
      if (halt != null && !reportedHalt) {
        reportedHalt = true;
        listener.halted(halt);
      }
    }
    return status;
  }

  synchronized void reportCounts() {
    BatchCounts now = context.inventory().counts();
    if (!now.equals(reportedCounts)) {
      reportedCounts = now;
      listener.countsChanged(now);
    }
  }

  synchronized void noReaders(TransportException why) {
    listener.noReaders(why);
  }

  /** Begins no more cards, and waits for those in progress. */
  void stop() {
    synchronized (this) {
      if (!stopped) {
        stopped = true;
        inProgress.arriveAndDeregister();
      }
    }
    inProgress.awaitAdvance(0);
  }
}
