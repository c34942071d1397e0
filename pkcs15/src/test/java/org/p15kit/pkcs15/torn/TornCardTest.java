package org.p15kit.pkcs15.torn;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.smartcardio.CardTerminal;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.p15kit.pkcs15.Cards;
import org.p15kit.pkcs15.Disguise;
import org.p15kit.pkcs15.Keys;
import org.p15kit.pkcs15.Token;
import org.p15kit.pkcs15.foreign.ForeignWritingTest;
import org.p15kit.sim.SimulatedCard;
import org.p15kit.sim.Tear;

/** Tears a seeded sample of the writes of every job. {@link EveryWriteTest} tears them all. */
class TornCardTest {
  private static final int SAMPLE = 4;

  /** Returns the tears to try, of all that a job has. */
  List<Tear> choose(List<Tear> all) {
    List<Tear> shuffled = new ArrayList<>(all);
    Collections.shuffle(shuffled, new Random(all.size()));
    return shuffled.subList(0, Math.min(SAMPLE, all.size()));
  }

  /** Returns how many different cards the chosen tears left. */
  int tear(Interruptions job) throws Exception {
    int cards = job.judge(choose(job.tears()));
    assertThat(cards).isPositive();
    return cards;
  }

  @ParameterizedTest
  @MethodSource("org.p15kit.pkcs15.torn.Layout#withScenarios")
  void eachKeyIsAsBeforeOrAsAfter(Layout layout, Scenario scenario) throws Exception {
    tear(layout.of(scenario));
  }

  @ParameterizedTest
  @EnumSource(mode = EnumSource.Mode.MATCH_NONE, names = "VERSION_1.*")
  void initialisingCanBeRunAgain(Layout layout) throws Exception {
    tear(layout.ofInitialising());
  }

  /** The repair meets a gap, a repeated entry and a secret without an entry, or a torn counter. */
  @ParameterizedTest
  @EnumSource
  void theRepairOfATornJobCanBeTornToo(Layout layout) throws Exception {
    for (Scenario scenario : Scenario.onAnyCard()) {
      if (scenario.name().matches("delete first|code")) {
        Interruptions job = layout.of(scenario);
        int write = scenario.gone() != null || layout.isVersion1 ? 2 : 1;
        SimulatedCard torn =
            IntStream.range(write, write + 5)
                .mapToObj(n -> job.torn(new Tear(n, 0, Tear.Rest.ONES)))
                .filter(card -> scenario.gone() == null || Cards.hasGap(card, Cards.SKDF))
                .findFirst()
                .orElseThrow();
        assertThat(Cards.faults(torn)).isNotEmpty();
        tear(
            new Interruptions(
                torn, SimulatedCard::terminal, t -> Cards.run(t, Token::repair), null));
      }
    }
  }

  static Stream<Arguments> foreignCards() {
    return Stream.of(true, false)
        .flatMap(known -> Scenario.onAnyCard().stream().map(job -> Arguments.of(known, job)));
  }

  @ParameterizedTest
  @MethodSource("foreignCards")
  void onAnotherIssuersCard(boolean isKnownFamily, Scenario scenario) throws Exception {
    Function<SimulatedCard, CardTerminal> reader =
        isKnownFamily ? SimulatedCard::terminal : Disguise::new;
    tearWithKeys(ForeignWritingTest.withTheirObject(isKnownFamily), reader, scenario);
  }

  final void tearWithKeys(
      SimulatedCard card, Function<SimulatedCard, CardTerminal> reader, Scenario scenario)
      throws Exception {
    for (int n = 0; n < Scenario.KEYS; n++) {
      Cards.run(reader.apply(card), Scenario.put(Keys.hotp("key-" + n)));
    }
    Interruptions job = Interruptions.of(card, reader, scenario);
    if (job.writes()) {
      tear(job);
    } else {
      // Without a shared file there is nothing to compact.
      assertThat(scenario.name()).isEqualTo("compact");
    }
  }
}
