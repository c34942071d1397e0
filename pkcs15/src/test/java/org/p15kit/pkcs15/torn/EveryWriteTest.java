package org.p15kit.pkcs15.torn;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.p15kit.pkcs15.foreign.OpenScCardsTest;
import org.p15kit.sim.SimulatedCard;
import org.p15kit.sim.Tear;

/**
 * Tears every write of every job: at its first two bytes, its last, and a seeded choice between.
 * With {@code -Dp15kit.tearOneByteIn=1} it tears at every byte.
 */
@Tag("external")
class EveryWriteTest extends TornCardTest {
  private static final int ONE_IN = Integer.getInteger("p15kit.tearOneByteIn", 100);
  private static final AtomicInteger CARDS = new AtomicInteger();

  @Override
  List<Tear> choose(List<Tear> all) {
    Map<Integer, Integer> lengths = new HashMap<>();
    all.forEach(tear -> lengths.merge(tear.write(), tear.kept(), Math::max));
    Random random = new Random(all.size());
    return all.stream()
        .filter(
            tear ->
                tear.kept() < 2
                    || tear.kept() == lengths.get(tear.write()) - 1
                    || random.nextInt(ONE_IN) == 0)
        .toList();
  }

  @Override
  int tear(Interruptions job) throws Exception {
    return CARDS.addAndGet(super.tear(job));
  }

  @AfterAll
  static void report() {
    System.out.println("Different torn cards: " + CARDS);
  }

  @ParameterizedTest
  @MethodSource("org.p15kit.pkcs15.torn.Scenario#onAnyCard")
  void onACardThatOpenScMade(Scenario scenario) throws Exception {
    tearWithKeys(OpenScCardsTest.load("oseid-1-pair").card, SimulatedCard::terminal, scenario);
  }
}
