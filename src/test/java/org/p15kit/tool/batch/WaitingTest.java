package org.p15kit.tool.batch;

import static java.util.concurrent.TimeUnit.MINUTES;
import static org.assertj.core.api.Assertions.assertThat;
import static org.p15kit.tool.batch.BatchFixture.holds;
import static org.p15kit.tool.batch.BatchFixture.issuing;
import static org.p15kit.tool.batch.BatchFixture.key;
import static org.p15kit.tool.batch.BatchFixture.keys;
import static org.p15kit.tool.batch.BatchFixture.open;
import static org.p15kit.tool.batch.BatchFixture.run;
import static org.p15kit.tool.batch.BatchFixture.serve;
import static org.p15kit.tool.batch.BatchFixture.setup;
import static org.p15kit.tool.batch.BatchFixture.source;

import java.io.IOException;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.p15kit.pkcs15.Token;
import org.p15kit.sim.CardOptions;
import org.p15kit.sim.SimulatedCard;
import org.p15kit.sim.Strictness;
import org.p15kit.tool.batch.card.CardSnapshot;

/** What happens to a card while the batch waits for its turn or for the ledger. */
@Timeout(value = 3, unit = MINUTES, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class WaitingTest {
  private static final Duration TOO_LONG = Duration.ofSeconds(6);

  @TempDir Path folder;
  private final SimulatedCard card =
      SimulatedCard.blank(CardOptions.defaults().withStrictness(Strictness.values()));
  private final AtomicReference<Thread> worker = new AtomicReference<>();
  private boolean locked;

  @ParameterizedTest
  @CsvSource({"false,false", "false,true", "true,false", "true,true"})
  void aCardOutlastsEveryWaitForTheLedger(boolean initialised, boolean reset) throws Exception {
    if (initialised) {
      initialise("D1");
    }

    ReaderStatus result =
        serveWithEachWait(
            wait -> {
              card.faults().idle(TOO_LONG);
              if (reset) {
                card.faults().reset();
              }
            });

    assertThat(result.state()).as(result.message()).isEqualTo(ReaderStatus.State.DONE);
    assertThat(holds(card, key(1))).isTrue();
  }

  @Test
  void aCardThatLosesItsMarkWhileItWaitsGetsNoKey() throws Exception {
    ReaderStatus result =
        serveWithEachWait(
            wait -> {
              if (wait == 3) {
                try (Token other = Token.open(card.terminal())) {
                  other.login(BatchFixture.PIN);
                  other.deleteObject(null, CardSnapshot.of(other).mark().label());
                }
              }
            });

    assertThat(result.message()).startsWith("Another program changed the card");
    assertThat(holds(card, key(1))).isFalse();
  }

  @Test
  void aCardOutlastsTheWaitInTheQueue() throws Exception {
    Semaphore go = new Semaphore(0);
    SimulatedCard slow = SimulatedCard.blank();
    slow.addListener(
        (command, response) -> {
          go.acquireUninterruptibly();
          go.release();
        });
    card.addListener((command, response) -> worker.set(Thread.currentThread()));
    BatchSettings settings = issuing(folder.resolve("ledger"));
    run(keys(3), settings, SimulatedCard.blank());
    try (Batch batch = open(keys(3), settings)) {
      var results =
          CompletableFuture.supplyAsync(() -> batch.serve(List.of(source(slow), source(card))));
      while (!workerIsIn(QueuePosition.class.getSimpleName())) {
        Thread.sleep(5);
      }
      card.faults().idle(TOO_LONG);
      go.release();

      assertThat(results.get()).allMatch(result -> result.state() == ReaderStatus.State.DONE);
    }
  }

  private interface Meanwhile {
    void happen(int wait) throws IOException;
  }

  /** Locks the ledger whenever the batch talks to the card, and lets go once the batch waits. */
  private ReaderStatus serveWithEachWait(Meanwhile meanwhile) throws Exception {
    Path ledger = folder.resolve("ledger");
    Thread own = Thread.currentThread();
    try (Batch batch = open(keys(1), issuing(ledger));
        Connection rival = DriverManager.getConnection("jdbc:sqlite:" + ledger)) {
      card.addListener(
          (command, response) -> {
            if (!Thread.currentThread().equals(own)) {
              worker.set(Thread.currentThread());
              lock(rival, true);
            }
          });
      var result = CompletableFuture.supplyAsync(() -> serve(batch, card));
      int waits = 0;
      while (!result.isDone()) {
        if (isLocked() && workerIsIn("SqlConnection")) {
          meanwhile.happen(++waits);
          lock(rival, false);
        }
        Thread.sleep(5);
      }
      assertThat(waits).isGreaterThanOrEqualTo(3);
      return result.get();
    }
  }

  private synchronized boolean isLocked() {
    return locked;
  }

  private synchronized void lock(Connection rival, boolean wanted) {
    if (locked != wanted) {
      try (Statement statement = rival.createStatement()) {
        statement.execute(wanted ? "BEGIN IMMEDIATE" : "ROLLBACK");
        locked = wanted;
      } catch (SQLException e) {
        throw new IllegalStateException(e);
      }
    }
  }

  private boolean workerIsIn(String className) {
    Thread thread = worker.get();
    return thread != null
        && Stream.of(thread.getStackTrace())
            .anyMatch(frame -> frame.getClassName().endsWith("." + className));
  }

  private void initialise(String serial) throws IOException {
    try (Token token = Token.open(card.terminal())) {
      token.initialise(setup().withSerial(serial));
    }
  }
}
