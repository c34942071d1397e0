package org.p15kit.pkcs15.torn;

import java.io.IOException;
import java.util.stream.Stream;
import org.junit.jupiter.params.provider.Arguments;
import org.p15kit.pkcs15.Cards;
import org.p15kit.pkcs15.Keys;
import org.p15kit.pkcs15.Token;
import org.p15kit.pkcs15.model.PersonaliseOptions;
import org.p15kit.sim.SimulatedCard;

/** The cards on which jobs are interrupted. */
enum Layout {
  KEY_FILES(Cards.Kind.NATIVE, false),
  SHARED_FILE(Cards.Kind.HOST_SHORT, false),
  KEY_FILES_IN_RECORDS(Cards.Kind.NATIVE_RECORDS, false),
  RECORDS_T0(Cards.Kind.HOST_RECORDS_T0, false),
  STRICT(Cards.Kind.STRICT, false),
  VERSION_1(Cards.Kind.HOST_SHORT, true),
  VERSION_1_RECORDS(Cards.Kind.NATIVE_RECORDS, true);

  /** Enough for every scenario. A small card is quicker to copy and to check. */
  private static final int MEMORY = 16 * 1024;

  final Cards.Kind kind;
  final boolean isVersion1;

  Layout(Cards.Kind kind, boolean isVersion1) {
    this.kind = kind;
    this.isVersion1 = isVersion1;
  }

  SimulatedCard blank() {
    return SimulatedCard.blank(kind.options.withMemory(MEMORY));
  }

  SimulatedCard withKeys() throws IOException {
    SimulatedCard card = Cards.initialised(blank(), kind.setup, 0);
    if (isVersion1) {
      Cards.markAsVersion1(card);
    }
    Cards.run(card, token -> token.personalise(Keys.range(0, Scenario.KEYS)));
    return card;
  }

  Interruptions of(Scenario scenario) throws IOException {
    return Interruptions.of(withKeys(), SimulatedCard::terminal, scenario);
  }

  Interruptions ofInitialising() throws IOException {
    PersonaliseOptions options = PersonaliseOptions.defaults().withSetup(kind.setup);
    Interruptions.Change change =
        terminal -> {
          try (Token token = Token.open(terminal)) {
            token.personalise(Keys.range(0, 2), options);
          }
        };
    return new Interruptions(blank(), SimulatedCard::terminal, change, null);
  }

  /** Returns each layout with each job, and the upgrade where there is one. */
  static Stream<Arguments> withScenarios() {
    Scenario upgrade =
        new Scenario(
            "upgrade",
            Scenario.put(Keys.guarded("own"), Keys.pinKey("4711")),
            Token::upgrade,
            null);
    return Stream.of(values())
        .flatMap(
            layout ->
                Stream.concat(
                        Scenario.onOurCards().stream(),
                        Stream.of(upgrade).filter(s -> layout.isVersion1))
                    .map(scenario -> Arguments.of(layout, scenario)));
  }
}
