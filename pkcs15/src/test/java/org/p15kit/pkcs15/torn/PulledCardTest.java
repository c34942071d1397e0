package org.p15kit.pkcs15.torn;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.p15kit.cardio.apdu.TransportException;
import org.p15kit.pkcs15.Cards;
import org.p15kit.pkcs15.Keys;
import org.p15kit.sim.SimulatedCard;

/** Cuts the power after every write of every change, and fails every write. No repair is needed. */
class PulledCardTest {
  @ParameterizedTest
  @MethodSource("org.p15kit.pkcs15.torn.Layout#withScenarios")
  void everyCutLeavesEachKeyAsBeforeOrAsAfter(Layout layout, Scenario scenario) throws IOException {
    layout.of(scenario).cutAndFailEveryWrite();
  }

  @ParameterizedTest
  @EnumSource(mode = EnumSource.Mode.MATCH_NONE, names = "VERSION_1.*")
  void initialisingCanBeRunAgain(Layout layout) throws IOException {
    layout.ofInitialising().cutAndFailEveryWrite();
  }

  @ParameterizedTest
  @EnumSource
  void aCodeThatWasShownIsNeverShownAgain(Layout layout) throws IOException {
    SimulatedCard card = layout.withKeys();
    List<String> shown = new ArrayList<>();
    for (int cut = 1; shown.size() < 3; cut++) {
      card.faults().cutAfter(cut);
      try {
        shown.add(Cards.ask(card, token -> token.otp("key-0").next()));
      } catch (TransportException pulled) {
        assertThat(pulled.reason()).isEqualTo(TransportException.Reason.REMOVED);
      }
    }
    card.faults().clear();

    long next = Cards.ask(card, token -> token.key("key-0").attributes().counter());
    byte[] secret = Keys.secret("key-0");
    assertThat(next).isGreaterThan(3);
    assertThat(shown)
        .containsExactly(
            Keys.code(secret, next - 3), Keys.code(secret, next - 2), Keys.code(secret, next - 1));
  }
}
