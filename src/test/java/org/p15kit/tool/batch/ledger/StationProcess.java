package org.p15kit.tool.batch.ledger;

import static org.p15kit.tool.batch.BatchFixture.issuing;
import static org.p15kit.tool.batch.BatchFixture.keys;
import static org.p15kit.tool.batch.BatchFixture.open;
import static org.p15kit.tool.batch.BatchFixture.serve;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicInteger;
import org.p15kit.sim.CardOptions;
import org.p15kit.sim.SimulatedCard;
import org.p15kit.tool.batch.Batch;
import org.p15kit.tool.batch.BatchFixture;
import org.p15kit.tool.batch.BatchSettings;

/** A station in a process of its own. Arguments: stall or race, ledger, folder, devices, cards. */
public final class StationProcess {
  private StationProcess() {}

  static BatchSettings settings(String ledger, Path folder) {
    return issuing(ledger).randomPins(6).pinLetters(folder.resolve("letters.csv"));
  }

  public static void main(String[] args) throws IOException, InterruptedException {
    Path folder = Path.of(args[2]);
    List<SimulatedCard> cards = new ArrayList<>();
    for (int n = 0; n < Integer.parseInt(args[4]); n++) {
      Path image = folder.resolve(ProcessHandle.current().pid() + "-" + n + ".card");
      cards.add(SimulatedCard.create(image, CardOptions.defaults()));
    }
    if (args[0].equals("race")) {
      waitForParent();
    }
    try (Batch batch = open(keys(Integer.parseInt(args[3])), settings(args[1], folder))) {
      if (args[0].equals("stall")) {
        stall(batch, cards);
      } else {
        // Opening is raced as well, but only stations that start level race for devices.
        waitForParent();
        batch.serve(cards.stream().map(BatchFixture::source).toList());
      }
    }
  }

  /** Holds the nth card at its nth command, until the process is killed. */
  private static void stall(Batch batch, List<SimulatedCard> cards)
      throws IOException, InterruptedException {
    CountDownLatch stalled = new CountDownLatch(cards.size());
    for (SimulatedCard card : cards) {
      AtomicInteger left = new AtomicInteger(cards.indexOf(card) + 1);
      card.addListener(
          (command, response) -> {
            if (left.decrementAndGet() == 0) {
              stalled.countDown();
              new Semaphore(0).acquireUninterruptibly();
            }
          });
      new Thread(() -> serve(batch, card)).start();
    }
    stalled.await();
    waitForParent();
    Runtime.getRuntime().halt(1);
  }

  private static void waitForParent() throws IOException {
    System.out.println("ready");
    System.in.read();
  }
}
