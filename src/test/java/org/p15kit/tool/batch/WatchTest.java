package org.p15kit.tool.batch;

import static java.util.concurrent.TimeUnit.MINUTES;
import static org.assertj.core.api.Assertions.assertThat;
import static org.p15kit.tool.batch.BatchFixture.issuing;
import static org.p15kit.tool.batch.BatchFixture.key;
import static org.p15kit.tool.batch.BatchFixture.keys;
import static org.p15kit.tool.batch.BatchFixture.pullOnceItHas;
import static org.p15kit.tool.batch.BatchFixture.serve;

import java.io.IOException;
import java.nio.file.Path;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.Phaser;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.p15kit.cardio.reader.Readers;
import org.p15kit.keys.spool.KeySpool;
import org.p15kit.pkcs15.TokenOptions;
import org.p15kit.sim.SimulatedCard;
import org.p15kit.sim.SimulatedReader;
import org.p15kit.sim.SimulatorProvider;
import org.p15kit.tool.batch.ReaderStatus.State;

@Timeout(value = 3, unit = MINUTES, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class WatchTest implements BatchListener {
  private final BlockingQueue<ReaderStatus> statuses = new LinkedBlockingQueue<>();
  private final SimulatedReader left = new SimulatedReader("left");
  private final SimulatorProvider provider = new SimulatorProvider(left);
  private volatile BatchCounts counts;
  private Batch batch;

  @Override
  public void readerChanged(ReaderStatus status) {
    statuses.add(status);
  }

  @Override
  public void countsChanged(BatchCounts now) {
    counts = now;
  }

  @BeforeEach
  void watch(@TempDir Path folder) throws IOException, InterruptedException {
    batch = Batch.open(KeySpool.of(keys(3)), issuing(folder.resolve("ledger")), this);
    batch.watch(Readers.of(provider.terminalFactory()), TokenOptions.defaults());
    assertThat(nextResult().state()).isEqualTo(State.EMPTY);
  }

  @AfterEach
  void close() {
    batch.close();
  }

  @Test
  void followsACardThatIsPulledAndComesBack() throws InterruptedException {
    SimulatedCard card = pullOnceItHas(key(1), SimulatedCard.blank());

    left.insert(card);
    assertThat(nextResult().message())
        .isEqualTo("Card D1 was taken out too early. Insert it again to finish it.");
    left.insert(card);
    assertThat(nextResult().state()).isEqualTo(State.DONE);
    left.remove();
    assertThat(nextResult().state()).isEqualTo(State.EMPTY);
    left.insert(card);
    assertThat(nextResult().state()).isEqualTo(State.ALREADY_DONE);
    provider.detach(left);
    assertThat(nextResult().state()).isEqualTo(State.EMPTY);
    assertThat(nextResult().state()).isEqualTo(State.GONE);
    assertThat(counts).isEqualTo(new BatchCounts(1, 0, 0, 2));
  }

  @Test
  void readersWorkAtTheSameTime() throws InterruptedException {
    SimulatedReader right = new SimulatedReader("right");
    provider.attach(right);
    assertThat(nextResult().reader()).isEqualTo("right");
    Phaser inStep = new Phaser(2);

    for (SimulatedReader reader : new SimulatedReader[] {left, right}) {
      SimulatedCard card = SimulatedCard.blank();
      card.addListener((command, response) -> inStep.arriveAndAwaitAdvance());
      reader.insert(card);
    }

    assertThat(nextResult().state()).isEqualTo(State.DONE);
    assertThat(nextResult().state()).isEqualTo(State.DONE);
  }

  @Test
  void stoppingFinishesTheCardInProgress() {
    CompletableFuture<Boolean> begun = new CompletableFuture<>();
    SimulatedCard card = SimulatedCard.blank();
    card.addListener((command, response) -> begun.complete(true));
    left.insert(card);
    begun.join();

    batch.stop();

    assertThat(batch.counts().issued()).isEqualTo(1);
    assertThat(serve(batch, SimulatedCard.blank()).state()).isEqualTo(State.FAILED);
  }

  private ReaderStatus nextResult() throws InterruptedException {
    ReaderStatus status = statuses.take();
    return status.state() == State.WRITING ? nextResult() : status;
  }
}
