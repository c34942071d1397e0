package org.p15kit.tool.batch;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;
import static org.p15kit.tool.batch.BatchFixture.issuing;
import static org.p15kit.tool.batch.BatchFixture.key;
import static org.p15kit.tool.batch.BatchFixture.keys;
import static org.p15kit.tool.batch.BatchFixture.moved;
import static org.p15kit.tool.batch.BatchFixture.open;
import static org.p15kit.tool.batch.BatchFixture.pullOnceItHas;
import static org.p15kit.tool.batch.BatchFixture.run;
import static org.p15kit.tool.batch.BatchFixture.setup;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.p15kit.keys.model.KeyPackage;
import org.p15kit.keys.model.SymmetricKey;
import org.p15kit.pkcs15.Token;
import org.p15kit.pkcs15.model.PersonaliseOptions;
import org.p15kit.pkcs15.model.Plan;
import org.p15kit.sim.SimulatedCard;

class SingleCardTest {
  @TempDir Path folder;
  private BatchSettings settings;
  private final SimulatedCard card = SimulatedCard.blank();
  private final SimulatedCard other = SimulatedCard.blank();

  @BeforeEach
  void chooseLedger() {
    settings = issuing(folder.resolve("ledger"));
  }

  @Test
  void anIssuedKeyIsRefusedUnderAnyNameExceptOnItsOwnCard() throws IOException {
    run(keys(1), settings, card);

    assertThatThrownBy(() -> personalise(moved(key(1), "D7"), other))
        .hasMessageContaining("lists key K1 as issued to card D1");
    assertThat(other.counts().writes()).isZero();
    assertThat(personalise(key(1), card)).isFalse();
  }

  @Test
  void aBatchKnowsTheCardAndLeavesItsDeviceOut() throws IOException {
    personalise(key(1), card);

    assertThat(run(keys(2), settings, other, card))
        .extracting(ReaderStatus::state, ReaderStatus::device)
        .containsExactly(
            tuple(ReaderStatus.State.DONE, "D2"), tuple(ReaderStatus.State.ALREADY_DONE, "D1"));
  }

  @Test
  void aPulledCardKeepsItsKeysAndIsFinishedByRepeating() throws IOException {
    pullOnceItHas(key(1), card);
    assertThatThrownBy(() -> personalise(key(1), card)).isInstanceOf(IOException.class);

    assertThatThrownBy(() -> personalise(key(1), other)).hasMessageContaining("is unfinished");
    assertThat(personalise(key(1), card)).isTrue();
    try (Batch batch = open(keys(1), settings)) {
      assertThat(batch.counts().issued()).isOne();
    }
  }

  /** Returns whether the ledger knew of an attempt that was cut short. */
  private boolean personalise(SymmetricKey key, SimulatedCard target) throws IOException {
    KeyPackage keys = KeyPackage.of(List.of(key));
    PersonaliseOptions options = PersonaliseOptions.defaults().withSetup(setup());
    try (Token token = Token.open(target.terminal());
        SingleCard ledger = SingleCard.open(settings, keys.keys())) {
      Plan plan = token.plan(keys, options);
      String chip = token.chipId().orElseThrow();
      boolean interrupted = ledger.admit(plan, chip);
      ledger.begin(plan, chip);
      ledger.finish(token, token.personalise(keys, options));
      return interrupted;
    }
  }
}
