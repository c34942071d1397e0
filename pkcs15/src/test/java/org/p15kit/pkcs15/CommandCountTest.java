package org.p15kit.pkcs15;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.p15kit.pkcs15.model.PersonaliseOptions;
import org.p15kit.pkcs15.model.Setup;
import org.p15kit.sim.Counts;
import org.p15kit.sim.SimulatedCard;

/** Commands as the card counts them, with the login and every read-back. */
class CommandCountTest {
  @ParameterizedTest
  @CsvSource({"NATIVE, 42, 28, 60, 9", "HOST_SHORT, 40, 25, 53, 13"})
  void jobsTakeExactlyTheseCommands(Cards.Kind kind, int first, int one, int nine, int list)
      throws IOException {
    SimulatedCard card = kind.blank();
    try (Token token = Token.open(card.terminal())) {
      token.personalise(Keys.range(0, 1), PersonaliseOptions.defaults().withSetup(kind.setup));
    }
    long initialising = card.counts().commands();
    card.resetCounts();
    Cards.run(card, token -> token.personalise(Keys.range(1, 2)));
    Counts adding = card.counts();
    card.resetCounts();
    Cards.run(card, token -> token.personalise(Keys.range(2, 11)));
    long addingNine = card.counts().commands();
    card.resetCounts();
    try (Token token = Token.open(card.terminal())) {
      assertThat(token.contents().keys()).hasSize(11);
    }
    assertThat(List.of(initialising, adding.commands(), addingNine, card.counts().commands()))
        .containsExactly((long) first, (long) one, (long) nine, (long) list);
    assertThat(adding.bytesWritten()).isLessThan(600);
  }

  /** The last key's code from a reset, a further one, and deleting the first key. */
  @ParameterizedTest
  @CsvSource({
    "NATIVE, 1, 13, 12, 24",
    "NATIVE, 50, 17, 16, 32",
    "HOST_SHORT, 1, 11, 8, 23",
    "HOST_SHORT, 50, 25, 8, 53",
    "RECORDS, 1, 13, 12, 24",
    "RECORDS, 50, 15, 14, 33"
  })
  void dailyUseTakesExactlyTheseCommands(
      String kind, int keys, long code, long further, long delete) throws IOException {
    SimulatedCard card =
        kind.equals("RECORDS")
            ? Cards.initialised(
                SimulatedCard.blank(), Cards.setup().withLayout(Setup.Layout.RECORDS), keys)
            : Cards.Kind.valueOf(kind).with(keys);
    String last = "key-" + (keys - 1);
    List<Long> counts = new ArrayList<>();
    card.resetCounts();
    try (Token token = Token.open(card.terminal())) {
      token.transaction(
          () -> {
            token.otp(last).pin().verify(Cards.PIN);
            return token.otp(last).next();
          });
      counts.add(card.counts().commands());
      card.resetCounts();
      assertThat(token.otp(last).next()).isEqualTo(Keys.code(Keys.secret(last), 1));
      counts.add(card.counts().commands());
    }
    card.resetCounts();
    Cards.run(card, token -> token.deleteKey("key-0"));
    counts.add(card.counts().commands());

    assertThat(counts).containsExactly(code, further, delete);
  }
}
