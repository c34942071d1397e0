package org.p15kit.pkcs15;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.InputStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.p15kit.pkcs15.model.Finding;
import org.p15kit.pkcs15.model.KeyOutcome;
import org.p15kit.pkcs15.model.PinRole;
import org.p15kit.pkcs15.torn.Interruptions;
import org.p15kit.sim.SimulatedCard;

/** Cards that version 0.1.0 wrote, in format 1. Never write these images again. */
class ReleasedCardsTest {
  @ParameterizedTest
  @ValueSource(strings = {"format-1-transparent.image", "format-1-records.image"})
  void areUpgradedWholeWhereverThatIsTorn(String name) throws Exception {
    SimulatedCard card = load(name);
    Snapshot before = Snapshot.of(card);
    Interruptions upgrade =
        new Interruptions(card, SimulatedCard::terminal, t -> Cards.run(t, Token::upgrade), null);
    assertThat(upgrade.judge(upgrade.tears().stream().filter(tear -> tear.kept() == 0).toList()))
        .isPositive();

    assertThat(Cards.ask(card, Token::upgrade)).isTrue();

    assertThat(Snapshot.of(card).items()).isEqualTo(before.items());
    assertThat(Cards.ask(card, Token::contents).manufacturer()).isEqualTo("p15kit/2");
    assertThat(Cards.ask(card, Token::upgrade)).isFalse();
  }

  @ParameterizedTest
  @ValueSource(strings = {"format-1-transparent.image", "format-1-records.image"})
  void openWholeAndCanBeChanged(String name) throws IOException {
    SimulatedCard card = load(name);
    try (Token token = Token.open(card.terminal())) {
      token.login(Cards.PIN);
      assertThat(token.check()).noneMatch(Finding::isFault);
      assertThat(token.serial()).isEqualTo(Keys.SERIAL);
      assertThat(token.key("key-1").attributes())
          .isEqualTo(Keys.hotp("key-1").secret(null).counter(7L).build());
      assertThat(token.otp("key-1").next()).isEqualTo(Keys.code(Keys.secret("key-1"), 7));
      assertThat(token.key("ref").computedOn()).isNull();
      assertThat(token.readObject(null, "open")).containsExactly(1, 2, 3);
      assertThat(token.readObject(null, "private")).containsExactly(4, 5);
      token.otp("own").pin().verify("4711".toCharArray());
      assertThat(token.otp("own").next()).isEqualTo(Keys.code(Keys.secret("own"), 0));
      assertThat(token.personalise(Keys.range(0, 3)).keys())
          .map(KeyOutcome::action)
          .containsExactly(KeyOutcome.Action.KEEP, KeyOutcome.Action.KEEP, KeyOutcome.Action.ADD);
      token.deleteKey("key-0");
      token.pin(PinRole.SO).verify(Cards.SO_PIN);
      token.pin(PinRole.USER).unblock(Cards.PUK, Cards.PIN);
      assertThat(token.check()).noneMatch(Finding::isFault);
    }
  }

  private SimulatedCard load(String name) throws IOException {
    try (InputStream image = getClass().getResourceAsStream(name)) {
      return SimulatedCard.copyOf(image.readAllBytes());
    }
  }
}
