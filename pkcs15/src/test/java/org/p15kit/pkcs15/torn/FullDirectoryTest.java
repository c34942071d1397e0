package org.p15kit.pkcs15.torn;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.p15kit.keys.model.SymmetricKey;
import org.p15kit.pkcs15.Cards;
import org.p15kit.pkcs15.Keys;
import org.p15kit.pkcs15.Snapshot;
import org.p15kit.pkcs15.model.NoRoomException;
import org.p15kit.sim.SimulatedCard;
import org.p15kit.sim.Tear;

/** Moving entries safely takes room and leaves padding, and neither may cost the card a key. */
class FullDirectoryTest {
  @ParameterizedTest
  @EnumSource(names = {"SHARED_FILE", "KEY_FILES_IN_RECORDS"})
  void aFullDirectoryLosesAnyKeyAndTakesAsManyAgain(Layout layout) throws Exception {
    SimulatedCard card = Cards.initialised(layout.blank(), layout.kind.setup, 0);
    int room = fill(card);

    for (int gone = 0; gone < room - 1; gone += 2) {
      String id = id(gone);
      Cards.run(card, token -> token.deleteKey(id));
      assertThat(Cards.hasGap(card, Cards.SKDF)).isFalse();
    }
    Scenario addAgain =
        new Scenario(
            "add",
            Scenario.NOTHING,
            Scenario.put(
                IntStream.range(0, room - 1)
                    .filter(n -> n % 2 == 0)
                    .mapToObj(FullDirectoryTest::key)
                    .toArray(SymmetricKey.Builder[]::new)),
            null);
    Interruptions job = Interruptions.of(card, SimulatedCard::terminal, addAgain);
    assertThat(
            job.judge(
                job.tears().stream()
                    .filter(tear -> tear.kept() == 0 && tear.rest() == Tear.Rest.ONES)
                    .toList()))
        .isPositive();
    Cards.run(card, addAgain.job());

    assertThat(room).isGreaterThan(8);
    assertThat(Snapshot.of(card).items()).hasSize(room);
    assertThat(Cards.faults(card)).isEmpty();
  }

  private static int fill(SimulatedCard card) throws IOException {
    for (int n = 0; ; n++) {
      try {
        Cards.run(card, Scenario.put(key(n)));
      } catch (NoRoomException full) {
        assertThat(full).hasMessageContaining("SKDF");
        return n;
      }
    }
  }

  /** Each entry is longer than the one before, so that the last fits in no other's place. */
  private static SymmetricKey.Builder key(int number) {
    return Keys.hotp(id(number)).friendlyName("-".repeat(40 + 3 * number));
  }

  private static String id(int number) {
    return "key-%02d".formatted(number);
  }
}
