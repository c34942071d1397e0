package org.p15kit.pkcs15.torn;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.p15kit.pkcs15.foreign.OpenScCardsTest;
import org.p15kit.sim.SimulatedCard;
import org.p15kit.sim.Tear;

/**
 * Tears every write of every job: at its first and last bytes, and at a seeded choice between. With
 * {@code -Dp15kit.everyByte=true} it tears at every byte.
 */
@Tag("external")
class EveryWriteTest extends TornCardTest {
  private static final int EDGE = 3;
  private static final int ONE_IN = 40;

  @Override
  List<Tear> choose(List<Tear> all) {
    if (Boolean.getBoolean("p15kit.everyByte")) {
      return all;
    }
    Map<Integer, Integer> lengths = new HashMap<>();
    all.forEach(tear -> lengths.merge(tear.write(), tear.kept(), Math::max));
    Random random = new Random(all.size());
    return all.stream()
        .filter(
            tear ->
                tear.kept() < EDGE
                    || tear.kept() > lengths.get(tear.write()) - EDGE
                    || random.nextInt(ONE_IN) == 0)
        .toList();
  }

  @ParameterizedTest
  @MethodSource("org.p15kit.pkcs15.torn.Scenario#onAnyCard")
  void onACardThatOpenScMade(Scenario scenario) throws Exception {
    tearWithKeys(OpenScCardsTest.load("oseid-1-pair").card, SimulatedCard::terminal, scenario);
  }
}
