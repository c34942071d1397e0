package org.p15kit.tool.batch;

import static org.p15kit.tool.batch.BatchFixture.commandsPerCard;
import static org.p15kit.tool.batch.BatchFixture.issuing;
import static org.p15kit.tool.batch.BatchFixture.keys;
import static org.p15kit.tool.batch.BatchFixture.open;
import static org.p15kit.tool.batch.BatchFixture.serve;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.stream.IntStream;
import org.p15kit.cardio.reader.Readers;
import org.p15kit.keys.spool.KeySpool;
import org.p15kit.pkcs15.TokenOptions;
import org.p15kit.sim.SimulatedCard;
import org.p15kit.sim.SimulatedReader;
import org.p15kit.sim.SimulatorProvider;

/** Measures batches with an SQLite ledger and random PINs. Its argument is a scratch folder. */
public final class BatchBenchmark {
  private static final int CARDS = 900;
  private static final int CARDS_PER_READER = 12;
  private static final Duration APDU = Duration.ofMillis(10);

  private final Path folder;

  private BatchBenchmark(Path folder) {
    this.folder = folder;
  }

  public static void main(String[] args) throws IOException, InterruptedException {
    BatchBenchmark benchmark = new BatchBenchmark(Path.of(args[0]));
    System.out.printf("APDUs for a blank card: %d%n", commandsPerCard(benchmark.settings()));
    benchmark.comparePackages();
    double one = benchmark.rate(1);
    double eight = benchmark.rate(8);
    System.out.printf(
        "At 10 ms an APDU: 1 reader %.2f cards/s, 8 readers %.2f cards/s, ratio %.2f%n",
        one, eight, eight / one);
  }

  /** The two batches take turns card by card, so that both meet the same machine. */
  private void comparePackages() throws IOException {
    double[] small = new double[CARDS];
    double[] large = new double[CARDS];
    KeySpool many = new KeySpool();
    for (int n = 1; n <= 1_000_000; n++) {
      many.add(BatchFixture.key(n));
    }
    long start = System.nanoTime();
    try (Batch big = Batch.open(many, settings(), BatchFixture.NO_LISTENER)) {
      System.out.printf("Opening 1,000,000 devices, once: %.0f ms%n", millisSince(start));
      try (Batch little = open(keys(1_000), settings())) {
        for (int n = 0; n < CARDS; n++) {
          small[n] = time(little);
          large[n] = time(big);
        }
      }
    }
    System.out.printf(
        "A card, median of %d: %.2f ms with 1,000 devices, %.2f ms with 1,000,000, ratio %.2f%n",
        CARDS, median(small), median(large), median(large) / median(small));
  }

  /** Watches readers, in each of which a card is swapped the moment that it is done. */
  private double rate(int count) throws IOException, InterruptedException {
    List<SimulatedReader> readers =
        IntStream.range(0, count).mapToObj(n -> new SimulatedReader("" + n)).toList();
    var provider = new SimulatorProvider(readers.toArray(SimulatedReader[]::new));
    BlockingQueue<ReaderStatus> statuses = new LinkedBlockingQueue<>();
    BatchListener listener =
        new BatchListener() {
          @Override
          public void readerChanged(ReaderStatus status) {
            statuses.add(status);
          }
        };
    int[] fed = new int[count];
    try (Batch batch = Batch.open(KeySpool.of(keys(1_000)), settings(), listener)) {
      long start = System.nanoTime();
      batch.watch(Readers.of(provider.terminalFactory()), TokenOptions.defaults());
      int done = 0;
      while (done < count * CARDS_PER_READER) {
        ReaderStatus status = require(statuses.take());
        int n = Integer.parseInt(status.reader());
        if (status.state() == ReaderStatus.State.DONE) {
          done++;
          readers.get(n).remove();
        } else if (status.state() == ReaderStatus.State.EMPTY && fed[n]++ < CARDS_PER_READER) {
          SimulatedCard card = SimulatedCard.blank();
          card.faults().delay(APDU);
          readers.get(n).insert(card);
        }
      }
      return done * 1000 / millisSince(start);
    }
  }

  private BatchSettings settings() throws IOException {
    return issuing(Files.createTempDirectory(folder, "box").resolve("ledger")).randomPins(6);
  }

  private static double time(Batch batch) {
    SimulatedCard card = SimulatedCard.blank();
    long start = System.nanoTime();
    require(serve(batch, card));
    return millisSince(start);
  }

  private static ReaderStatus require(ReaderStatus status) {
    if (status.failure() != null) {
      throw new IllegalStateException(status.message(), status.failure());
    }
    return status;
  }

  private static double millisSince(long start) {
    return (System.nanoTime() - start) / 1e6;
  }

  private static double median(double[] values) {
    return Arrays.stream(values).sorted().toArray()[values.length / 2];
  }
}
