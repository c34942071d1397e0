package org.p15kit.tool.batch;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.p15kit.tool.batch.BatchFixture.PIN;
import static org.p15kit.tool.batch.BatchFixture.holds;
import static org.p15kit.tool.batch.BatchFixture.key;
import static org.p15kit.tool.batch.BatchFixture.keys;
import static org.p15kit.tool.batch.BatchFixture.moved;
import static org.p15kit.tool.batch.BatchFixture.open;
import static org.p15kit.tool.batch.BatchFixture.results;
import static org.p15kit.tool.batch.BatchFixture.run;
import static org.p15kit.tool.batch.BatchFixture.serve;
import static org.p15kit.tool.batch.BatchFixture.setup;
import static org.p15kit.tool.batch.BatchFixture.withoutLetters;
import static org.p15kit.tool.batch.ReaderStatus.State.ALREADY_DONE;
import static org.p15kit.tool.batch.ReaderStatus.State.DONE;
import static org.p15kit.tool.batch.ReaderStatus.State.FAILED;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.p15kit.keys.model.SymmetricKey;
import org.p15kit.pkcs15.Token;
import org.p15kit.pkcs15.model.PersonaliseOptions;
import org.p15kit.pkcs15.model.PinRole;
import org.p15kit.pkcs15.model.Setup;
import org.p15kit.sim.SimulatedCard;
import org.p15kit.tool.batch.BatchSettings.Match;

/** Issued cards that come back: as they were, with keys gone, or erased. */
class ReturningCardTest {
  @TempDir Path folder;
  private BatchSettings settings;
  private final SimulatedCard card = SimulatedCard.blank();

  @BeforeEach
  void chooseLedger() {
    settings = withoutLetters(folder.resolve("ledger"));
  }

  @Test
  void aCardThatLostOneOfItsKeysIsNotDone() throws IOException {
    SymmetricKey longId = moved(key(3), "D1").toBuilder().id("x".repeat(70)).build();
    List<SymmetricKey> keys = List.of(key(1), moved(key(2), "D1"), longId);
    run(keys, settings, card);
    assertThat(run(keys, settings, card).get(0).state()).isEqualTo(ALREADY_DONE);
    try (Token token = Token.open(card.terminal())) {
      token.login(PIN);
      token.deleteKey("K1");
      token.rename("K2", "K1");
    }

    assertThat(run(keys, settings, card).get(0).message()).contains("no longer has key K1.");
    assertThat(holds(card, key(1))).isFalse();
  }

  @Test
  void aCardOfAnotherKeyFileIsNotDone() throws IOException {
    run(keys(1), settings, card);
    byte[] before = card.dump();

    for (Match match : Match.values()) {
      ReaderStatus result = run(List.of(key(2)), settings.match(match), card).get(0);

      assertThat(result.state()).isEqualTo(FAILED);
      assertThat(result.message()).contains("was issued with device D1", "Put it aside");
    }
    assertThat(card.dump()).isEqualTo(before);
  }

  @Test
  void aCardIsDoneWithSomeOfItsKeys() throws IOException {
    run(List.of(key(1), moved(key(2), "D1")), settings, card);

    assertThat(run(keys(1), settings, card).get(0).state()).isEqualTo(ALREADY_DONE);
  }

  @Test
  void aKeyThatALaterBatchReplacedIsNoLongerIssued() throws IOException {
    run(keys(1), settings, card);
    SymmetricKey renewed = key(1).toBuilder().secret(key(2).secret()).build();
    BatchSettings replacing =
        settings.match(Match.SERIAL).options(PersonaliseOptions.defaults().withReplace(true));
    assertThat(run(List.of(renewed), replacing, card).get(0).state()).isEqualTo(DONE);

    try (Batch batch = open(keys(1), replacing)) {
      assertThat(batch.counts()).isEqualTo(new BatchCounts(0, 0, 1, 0));
      assertThat(serve(batch, card).message()).contains("does not hold the keys of device D1");
    }
    assertThat(run(List.of(renewed), replacing, card).get(0).state()).isEqualTo(ALREADY_DONE);
  }

  @Test
  void anErasedChipIsIssuedAgainOnlyOnceTheLedgerIsTold() throws IOException {
    try (Batch batch = open(keys(3), settings)) {
      serve(batch, card);
      try (Token token = Token.open(card.terminal())) {
        token.pin(PinRole.SO).verify(BatchFixture.SO_PIN);
        token.initialise(setup().withErase(true));
      }

      assertThat(serve(batch, card).failure())
          .isInstanceOfSatisfying(
              BatchException.class,
              e -> {
                assertThat(e.remedy()).isEqualTo(BatchException.Remedy.EXPLAIN_CHIP);
                assertThat(e.card()).isEqualTo("D1");
              });
      assertThatThrownBy(() -> batch.recordErased("D2")).hasMessageContaining("no issued card");
      batch.recordErased("D1");

      assertThat(serve(batch, card).device()).isEqualTo("D2");
      assertThat(serve(batch, SimulatedCard.blank()).device()).isEqualTo("D3");
      assertThat(batch.counts()).isEqualTo(new BatchCounts(2, 0, 1, 0));
      assertThat(results(batch).get(0).note()).contains("erased");
    }
  }

  @Test
  void aCardThatWasNotErasedAfterAllIsIssuedAsItIs() throws IOException {
    try (Batch batch = open(keys(1), settings)) {
      serve(batch, card);
      batch.recordErased("D1");
      card.resetCounts();

      assertThat(serve(batch, card).state()).isEqualTo(DONE);
      assertThat(batch.counts().issued()).isOne();
      assertThat(card.counts().writes()).isZero();
    }
  }

  @Test
  void aSecondCardWithAChipIdIsServedIfItIsBlankOrTheIdIsSaidToBeShared() throws IOException {
    SimulatedCard blankDuplicate = card.copy();
    SimulatedCard duplicate = card.copy();
    try (Token token = Token.open(duplicate.terminal())) {
      token.initialise(Setup.of(PIN).withKeeper((role, value) -> {}));
    }
    BatchSettings other = withoutLetters(folder.resolve("other"));
    run(keys(2), other, card.copy());
    run(keys(2), settings, card);

    assertThat(run(keys(2), other, blankDuplicate).get(0).warnings())
        .singleElement()
        .asString()
        .contains("chip id of card D1");
    assertThat(run(keys(2), settings, duplicate).get(0).state()).isEqualTo(FAILED);
    assertThat(run(keys(2), settings.sharedChipIds(true), duplicate).get(0).state())
        .isEqualTo(DONE);
  }
}
