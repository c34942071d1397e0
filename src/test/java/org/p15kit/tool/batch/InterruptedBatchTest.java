package org.p15kit.tool.batch;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.p15kit.tool.batch.BatchFixture.PIN;
import static org.p15kit.tool.batch.BatchFixture.assertIssued;
import static org.p15kit.tool.batch.BatchFixture.assertNoKeyTwice;
import static org.p15kit.tool.batch.BatchFixture.assertRefused;
import static org.p15kit.tool.batch.BatchFixture.atFirstWrite;
import static org.p15kit.tool.batch.BatchFixture.commandsPerCard;
import static org.p15kit.tool.batch.BatchFixture.holds;
import static org.p15kit.tool.batch.BatchFixture.initialised;
import static org.p15kit.tool.batch.BatchFixture.issuing;
import static org.p15kit.tool.batch.BatchFixture.key;
import static org.p15kit.tool.batch.BatchFixture.keys;
import static org.p15kit.tool.batch.BatchFixture.open;
import static org.p15kit.tool.batch.BatchFixture.pullOnceItHas;
import static org.p15kit.tool.batch.BatchFixture.run;
import static org.p15kit.tool.batch.BatchFixture.serve;
import static org.p15kit.tool.batch.ReaderStatus.State.DONE;
import static org.p15kit.tool.batch.ReaderStatus.State.FAILED;

import java.io.IOException;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Proxy;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.p15kit.keys.model.SymmetricKey;
import org.p15kit.pkcs15.Token;
import org.p15kit.pkcs15.TokenOptions;
import org.p15kit.pkcs15.family.Families;
import org.p15kit.pkcs15.profile.CardProfile;
import org.p15kit.sim.SimulatedCard;
import org.p15kit.tool.batch.BatchException.Remedy;
import org.p15kit.tool.common.card.CardSource;

/** Cards that are pulled, duplicates that are inserted in their place, and voiding. */
class InterruptedBatchTest {
  @TempDir Path folder;
  private BatchSettings settings;
  private int commands;

  @BeforeEach
  void measureACard() throws IOException {
    settings = issuing(folder.resolve("ledger"));
    commands = commandsPerCard(issuing(folder.resolve("trial")));
  }

  @Test
  void aCardPulledAtAnyCommandResumesWithItsKeysAndPin() throws IOException {
    BatchSettings chosen = settings.randomPins(6);
    List<SymmetricKey> keys = keys(2 * commands);
    List<SimulatedCard> cards = new ArrayList<>();
    try (Batch batch = open(keys, chosen)) {
      for (int cut = 1; cut <= commands; cut++) {
        SimulatedCard card = SimulatedCard.blank();
        SimulatedCard other = SimulatedCard.blank();
        card.faults().cutAfter(cut);
        ReaderStatus pulled = serve(batch, card);
        assertThat(pulled.state()).as("cut %d", cut).isEqualTo(FAILED);
        assertThat(card.counts().writes() == 0 || batch.counts().unfinished() == 1).isTrue();

        assertThat(serve(batch, other).state()).isEqualTo(DONE);
        ReaderStatus resumed = serve(batch, card);

        assertThat(resumed.state()).as("cut %d: %s", cut, resumed.message()).isEqualTo(DONE);
        assertThat(pulled.device()).isIn(null, resumed.device());
        assertWorks(card, PinLetterLookup.value(chosen, resumed.serial(), "PIN"));
        cards.addAll(List.of(card, other));
      }
      assertThat(batch.counts()).isEqualTo(new BatchCounts(keys.size(), 0, 0, 0));
    }
    assertNoKeyTwice(keys, cards);
  }

  /** Only the mark tells these apart: they share their chip id, and in time their serial. */
  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aDuplicateNeverGetsAPulledCardsKeys(boolean initialised) throws IOException {
    List<SymmetricKey> keys = keys(3 * commands);
    List<SimulatedCard> cards = new ArrayList<>();
    try (Batch batch = open(keys, settings)) {
      for (int cut = 1; cut <= commands; cut++) {
        String serial = "D" + (keys.size() - cut);
        SimulatedCard card = initialised ? initialised(serial, PIN) : SimulatedCard.blank();
        SimulatedCard duplicate = card.copy();
        card.faults().cutAfter(cut);

        List<ReaderStatus> results =
            List.of(serve(batch, card), serve(batch, duplicate), serve(batch, card));

        assertThat(results).as("cut %d", cut).anyMatch(result -> result.state() == DONE);
        cards.addAll(List.of(card, duplicate));
      }
      assertThat(batch.counts().unfinished()).isZero();
    }
    assertNoKeyTwice(keys, cards);
  }

  @Test
  void aCardWithoutAChipIdResumesOnceItHasItsSerial() throws IOException {
    List<SymmetricKey> keys = keys(2 * commands);
    List<SimulatedCard> cards = new ArrayList<>();
    int orphans = 0;
    try (Batch batch = open(keys, settings.randomPins(6))) {
      for (int cut = 1; cut <= commands; cut++) {
        SimulatedCard card = SimulatedCard.blank();
        card.faults().cutAfter(cut);
        ReaderStatus pulled = serveWithoutChipId(batch, card);
        card.faults().clear();
        boolean lost = pulled.device() != null && !isInitialised(card);
        orphans += lost ? 1 : 0;
        assertThat(!lost || pulled.message().contains("it has no chip id")).isTrue();

        ReaderStatus again = serveWithoutChipId(batch, card);

        assertThat(again.failure()).as("cut %d", cut).isNull();
        if (pulled.device() != null) {
          assertThat(again.device().equals(pulled.device())).as("cut %d", cut).isNotEqualTo(lost);
        }
        cards.add(card);
      }
      assertThat(batch.counts().unfinished()).isEqualTo(orphans).isPositive();
    }
    assertNoKeyTwice(keys, cards);
  }

  @Test
  void blanksThatShareAChipIdAreServedSideBySide() throws IOException {
    SimulatedCard card = SimulatedCard.blank();

    assertThat(run(keys(3), settings, card.copy(), card.copy(), card.copy()))
        .extracting(ReaderStatus::device)
        .containsExactly("D1", "D2", "D3");
  }

  @Test
  void blanksThatShareAChipIdAreFinishedInALaterRun() throws IOException {
    SimulatedCard model = SimulatedCard.blank();
    List<SimulatedCard> pulled = List.of(model.copy(), model.copy());
    run(keys(9), settings, model.copy(), model.copy());
    pulled.forEach(card -> atFirstWrite(card, () -> card.faults().cutBefore(1)));
    try (Batch batch = open(keys(9), settings)) {
      assertThat(serve(batch, pulled.get(0)).message()).contains("Insert it again to finish it");
    }

    try (Batch batch = open(keys(9), settings)) {
      assertThat(serve(batch, pulled.get(1)).device()).isEqualTo("D3");
      assertIssued(serve(batch, pulled.get(1)), "D3");
      assertIssued(serve(batch, pulled.get(0)), "D4");
      assertThat(batch.counts()).isEqualTo(new BatchCounts(4, 0, 0, 5));
    }
  }

  @Test
  void onlyOneOfTwoDuplicatesAtTwoStationsGetsKeys() throws IOException {
    SimulatedCard card = initialised("D1", PIN);
    SimulatedCard duplicate = card.copy();
    try (Batch here = open(keys(1), settings);
        Batch there = open(keys(1), settings)) {
      atFirstWrite(card, () -> assertThat(serve(there, duplicate).state()).isEqualTo(DONE));

      assertThat(serve(here, card).message())
          .contains("taken by another card with the same serial");
    }
    assertThat(holds(duplicate, key(1))).isTrue();
    assertThat(holds(card, key(1))).isFalse();
  }

  @Test
  void aReservationWaitsUntilItIsVoided() throws IOException {
    SimulatedCard card = SimulatedCard.blank();
    atFirstWrite(card, () -> card.faults().cutBefore(1));
    try (Batch batch = open(keys(1), settings)) {
      assertThat(serve(batch, card).message()).contains("Insert it again");
      assertThat(serve(batch, SimulatedCard.blank()).message()).startsWith("No device is left");

      try (Batch elsewhere = open(keys(1), settings)) {
        elsewhere.voidReservation("D1", false);
      }

      assertThat(serve(batch, SimulatedCard.blank()).state()).isEqualTo(DONE);
      assertThat(serve(batch, card).state()).isEqualTo(FAILED);
      assertThatThrownBy(() -> batch.voidReservation("D1", true)).hasMessageContaining("is issued");
    }
    assertThat(holds(card, key(1))).isFalse();
  }

  @Test
  void keysThatMayBeOnACardAreVoidedOnlyOnceConfirmed() throws IOException {
    SimulatedCard card = pullOnceItHas(key(1), SimulatedCard.blank());
    try (Batch batch = open(keys(2), settings)) {
      serve(batch, card);
      assertRefused(() -> batch.voidReservation("D1", false), Remedy.CONFIRM_DESTROYED)
          .hasMessageStartingWith("Card D1 may hold the keys");
      assertThatThrownBy(() -> batch.voidReservation("D2", true))
          .hasMessage("Device D2 has no reservation.");

      batch.voidReservation("D1", true);

      assertThat(batch.counts()).isEqualTo(new BatchCounts(0, 0, 0, 2));
      assertThat(serve(batch, card).message()).contains("voided", "Erase it");
    }
  }

  @Test
  void aCardWhoseReservationIsVoidedUnderItGetsNoKey() throws IOException {
    SimulatedCard card = SimulatedCard.blank();
    try (Batch here = open(keys(1), settings);
        Batch there = open(keys(1), settings)) {
      atFirstWrite(card, () -> there.voidReservation("D1", false));

      assertThat(serve(here, card).message()).contains("was voided");
    }
    assertThat(holds(card, key(1))).isFalse();
  }

  @Test
  void anUnfinishedCardGetsNothingFromAnotherFile() throws IOException {
    SimulatedCard card = pullOnceItHas(key(1), SimulatedCard.blank());
    run(keys(1), settings, card);

    assertThat(run(List.of(key(2)), settings, card).get(0).message())
        .contains("device D1 of another key file");
  }

  private static ReaderStatus serveWithoutChipId(Batch batch, SimulatedCard card) {
    CardProfile iso =
        Families.all(null).stream()
            .filter(family -> family.getClass().getSimpleName().equals("IsoProfile"))
            .reduce((forSmallBuffers, usual) -> usual)
            .orElseThrow();
    InvocationHandler withoutChipId =
        (proxy, method, arguments) -> {
          try {
            return method.getName().equals("chipId")
                ? Optional.empty()
                : method.invoke(iso, arguments);
          } catch (InvocationTargetException e) {
            throw e.getCause();
          }
        };
    Class<?>[] type = {CardProfile.class};
    var profile =
        (CardProfile) Proxy.newProxyInstance(type[0].getClassLoader(), type, withoutChipId);
    CardSource source =
        CardSource.of(card.terminal(), TokenOptions.defaults().withProfile(profile));
    return batch.serve(List.of(source)).get(0);
  }

  private static boolean isInitialised(SimulatedCard card) throws IOException {
    try (Token token = Token.open(card.terminal())) {
      return token.isInitialised();
    }
  }

  private static void assertWorks(SimulatedCard card, char[] pin) throws IOException {
    try (Token token = Token.open(card.terminal())) {
      token.login(pin);
      assertThat(token.contents().keys()).hasSize(1);
      assertThat(token.otp(token.serial().replace('D', 'K')).next()).hasSize(6);
      assertThat(token.check()).noneMatch(finding -> finding.isFault());
    }
  }
}
