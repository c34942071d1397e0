package org.p15kit.tool.batch;

import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.UnaryOperator;
import javax.smartcardio.CardTerminal;
import org.p15kit.cardio.apdu.TransportException;
import org.p15kit.cardio.reader.ReaderListener;
import org.p15kit.pkcs15.TokenOptions;
import org.p15kit.tool.batch.ReaderStatus.State;
import org.p15kit.tool.common.Failure;
import org.p15kit.tool.common.card.CardSource;

/** Turns the events of watched readers into work: in order for one reader, in parallel for all. */
final class ReaderEventQueue implements ReaderListener {
  private final CardExecutor executor;
  private final TokenOptions options;

  /** For each reader, its state once all that is queued for it has been done. */
  private final Map<String, CompletableFuture<ReaderStatus>> queues = new HashMap<>();

  ReaderEventQueue(CardExecutor executor, TokenOptions options) {
    this.executor = executor;
    this.options = options;
  }

  @Override
  public void readerAdded(CardTerminal reader) {
    queue(reader, before -> executor.report(empty(reader)));
  }

  @Override
  public void cardInserted(CardTerminal reader) {
    queue(reader, before -> executor.serve(CardSource.of(reader, options)));
  }

  @Override
  public void cardRemoved(CardTerminal reader) {
    // Keep showing the failure, so that the operator sees that the removed card is not done.
    queue(
        reader,
        before -> Failure.isCardGone(before.failure()) ? before : executor.report(empty(reader)));
  }

  @Override
  public void readerRemoved(CardTerminal reader) {
    ReaderStatus gone = ReaderStatus.of(reader.getName(), State.GONE, "The reader is gone.", null);
    queue(reader, before -> executor.report(gone));
  }

  @Override
  public void noReaders(TransportException why) {
    executor.noReaders(why);
  }

  private void queue(CardTerminal reader, UnaryOperator<ReaderStatus> step) {
    CompletableFuture<ReaderStatus> last =
        queues.getOrDefault(reader.getName(), CompletableFuture.completedFuture(empty(reader)));
    queues.put(
        reader.getName(),
        last.handleAsync(
            (before, fault) -> step.apply(before == null ? empty(reader) : before), executor));
  }

  private static ReaderStatus empty(CardTerminal reader) {
    return ReaderStatus.of(reader.getName(), State.EMPTY, "Insert a card.", null);
  }
}
