package org.p15kit.tool.batch;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;
import static org.p15kit.tool.batch.BatchFixture.PIN;
import static org.p15kit.tool.batch.BatchFixture.assertNoKeyTwice;
import static org.p15kit.tool.batch.BatchFixture.commandsPerCard;
import static org.p15kit.tool.batch.BatchFixture.holds;
import static org.p15kit.tool.batch.BatchFixture.initialised;
import static org.p15kit.tool.batch.BatchFixture.issuing;
import static org.p15kit.tool.batch.BatchFixture.key;
import static org.p15kit.tool.batch.BatchFixture.keys;
import static org.p15kit.tool.batch.BatchFixture.moved;
import static org.p15kit.tool.batch.BatchFixture.open;
import static org.p15kit.tool.batch.BatchFixture.results;
import static org.p15kit.tool.batch.BatchFixture.run;
import static org.p15kit.tool.batch.BatchFixture.serve;
import static org.p15kit.tool.batch.BatchFixture.source;
import static org.p15kit.tool.batch.ReaderStatus.State.ALREADY_DONE;
import static org.p15kit.tool.batch.ReaderStatus.State.DONE;
import static org.p15kit.tool.batch.ReaderStatus.State.FAILED;
import static org.p15kit.tool.batch.ReaderStatus.State.PLANNED;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.p15kit.keys.model.Device;
import org.p15kit.keys.model.KeyPackage;
import org.p15kit.keys.model.PinPolicy;
import org.p15kit.keys.model.Policy;
import org.p15kit.keys.model.Secret;
import org.p15kit.keys.model.SymmetricKey;
import org.p15kit.keys.model.ValidationServer;
import org.p15kit.pkcs15.Token;
import org.p15kit.pkcs15.model.NoRoomException;
import org.p15kit.pkcs15.model.PersonaliseOptions;
import org.p15kit.pkcs15.model.RefusedException;
import org.p15kit.pkcs15.model.UnreadableException;
import org.p15kit.sim.CardOptions;
import org.p15kit.sim.SimulatedCard;
import org.p15kit.tool.batch.BatchSettings.Match;

/** Which card gets which device. */
class BatchTest {
  @TempDir Path folder;
  private BatchSettings settings;
  private final SimulatedCard first = SimulatedCard.blank();
  private final SimulatedCard second = SimulatedCard.blank();

  @BeforeEach
  void chooseLedger() {
    settings = issuing(folder.resolve("ledger"));
  }

  @Test
  void cardsGetDevicesInOrderAndGiveTheRightCodes() throws IOException {
    byte[] rfc4226 = "12345678901234567890".getBytes(StandardCharsets.US_ASCII);
    SymmetricKey known = key(2).toBuilder().secret(Secret.copyOf(rfc4226)).build();

    assertThat(run(List.of(key(1), known, key(3)), settings, first, second))
        .extracting(ReaderStatus::message)
        .containsExactly(
            "Card D1 is done, with key K1. Take it out.",
            "Card D2 is done, with key K2. Take it out.");

    try (Token token = Token.open(second.terminal())) {
      token.login(PIN);
      assertThat(token.serial()).isEqualTo("D2");
      assertThat(token.otp("K2").next()).isEqualTo("755224");
      assertThat(token.check()).noneMatch(finding -> finding.isFault());
    }
  }

  @Test
  void aBlankCardTakesTheCommandsThatTheBenchmarksState() throws IOException {
    assertThat(commandsPerCard(settings)).isEqualTo(76);
  }

  @Test
  void aDoneCardIsLeftAloneAndGetsNoPin() throws IOException {
    run(keys(2), settings, first);
    byte[] before = first.dump();

    List<ReaderStatus> again = run(keys(2), settings.pin("999999".toCharArray()), first);

    assertThat(again.get(0).state()).isEqualTo(ALREADY_DONE);
    assertThat(again.get(0).device()).isEqualTo("D1");
    assertThat(first.dump()).isEqualTo(before);
  }

  @Test
  void aCardBeyondTheLastDeviceStaysBlank() throws IOException {
    List<ReaderStatus> results = run(keys(1), settings, first, second);

    assertThat(results.get(1).message()).startsWith("No device is left");
    assertThat(second.counts().writes()).isZero();
  }

  @Test
  void aBlankCardIsRefusedUnlessItMayBeInitialised() throws IOException {
    assertThat(run(keys(1), settings.initialise(false), first).get(0).failure())
        .isInstanceOf(UnreadableException.class);
    assertThat(first.counts().writes()).isZero();
  }

  @Test
  void matchingBySerialTakesOnlyTheCardsOwnDevice() throws IOException {
    SimulatedCard own = initialised("D2", PIN);

    List<ReaderStatus> results =
        run(keys(3), settings.match(Match.SERIAL), own, initialised("X", PIN), first);

    assertThat(holds(own, key(2))).isTrue();
    assertThat(results.get(1).message()).startsWith("The package has no device X.");
    assertThat(results.get(2).message()).startsWith("A blank card has no serial to match.");
  }

  @Test
  void ofTwoCardsWithOneSerialOnlyTheFirstGetsKeys() throws IOException {
    for (Match match : Match.values()) {
      SimulatedCard duplicate = initialised("D1", PIN);
      byte[] before = duplicate.dump();
      BatchSettings own = issuing(folder.resolve(match.name())).match(match);

      List<ReaderStatus> results = run(keys(2), own, initialised("D1", PIN), duplicate);

      assertThat(results).extracting(ReaderStatus::state).containsExactly(DONE, FAILED);
      assertThat(results.get(1).message()).contains("another card with the same serial");
      assertThat(duplicate.dump()).isEqualTo(before);
    }
  }

  @Test
  void theNextDeviceGoesToAnEmptyCardOfAnyUnusedSerial() throws IOException {
    List<ReaderStatus> results =
        run(keys(2), settings, initialised("X", PIN), initialised("X", PIN));

    assertThat(results.get(0).message()).startsWith("Card X is done, with key K1.");
    assertThat(results.get(1).message())
        .startsWith("The ledger has another card with the serial X.");
  }

  @Test
  void aCardWrittenOutsideTheLedgerIsAdoptedOnlyUnderItsOwnSerial() throws IOException {
    SimulatedCard own = personalised(key(1));
    SimulatedCard stranger = personalised(key(9));

    List<ReaderStatus> results = run(keys(2), settings, own, stranger, first);

    assertThat(results).extracting(ReaderStatus::device).containsExactly("D1", null, "D2");
    assertThat(results.get(1).message()).contains("keys that the ledger does not know");
    try (Token token = Token.open(own.terminal())) {
      token.login(PIN);
      assertThat(token.key("K1").attributes().counter()).isEqualTo(1);
    }
  }

  @Test
  void theResultsTellTheCounterAtIssueAndWhichRunIssued() throws IOException {
    run(keys(3), settings, personalised(key(1)));

    try (Batch batch = open(keys(3), settings)) {
      serve(batch, first);

      assertThat(results(batch))
          .extracting(
              r -> r.reservation() == null ? Map.of() : r.reservation().counters(),
              DeviceResult::issuedInThisRun,
              r -> r.issuedAt() != null)
          .containsExactly(
              tuple(Map.of("K1", 1L), false, true),
              tuple(Map.of("K2", 0L), true, true),
              tuple(Map.of(), false, false));
    }
  }

  @Test
  void aCardThatTheServerCannotTakeIsRefusedBeforeAnythingIsWritten() throws IOException {
    run(keys(1), settings, first);
    BatchSettings strict = settings.match(Match.SERIAL).forServer(ValidationServer.PRIVACYIDEA);
    byte[] before = first.dump();

    try (Batch batch = open(List.of(moved(key(5), "D1")), strict)) {
      assertThat(serve(batch, first).message()).contains("Card D1", "K5", "has another");
      assertThat(batch.counts()).isEqualTo(new BatchCounts(0, 0, 0, 1));
    }
    assertThat(first.dump()).isEqualTo(before);
  }

  @Test
  void oneKeyUnderTwoSerialsIsIssuedOnce() throws IOException {
    try (Batch batch = open(List.of(key(1), moved(key(1), "D7"), key(2)), settings)) {
      assertThat(batch.serve(List.of(source(first), source(second))))
          .extracting(ReaderStatus::device)
          .containsExactly("D1", "D2");
      assertThat(batch.counts()).isEqualTo(new BatchCounts(2, 0, 1, 0));
      assertThat(results(batch).get(1).note()).contains("belongs to card D1");
    }
  }

  @Test
  void aSecretWithAZeroAppendedIsTheSameKey() throws IOException {
    Secret padded = Secret.copyOf(Arrays.copyOf(key(1).secret().bytes(), 21));

    assertThat(
            run(
                List.of(key(1), key(2).toBuilder().secret(padded).build(), key(3)),
                settings,
                first,
                second))
        .extracting(ReaderStatus::device)
        .containsExactly("D1", "D3");
  }

  @Test
  void aKeyIsKnownInAnotherFileUnderAnotherName() throws IOException {
    run(keys(1), settings, first);
    SymmetricKey disguised = moved(key(1), "D7").toBuilder().id("other").build();

    assertThat(run(List.of(disguised, key(2)), settings, second).get(0).device()).isEqualTo("D2");
  }

  @Test
  void anIssuedCardGetsALaterPackagesKeysOnlyBySerial() throws IOException {
    run(keys(1), settings, first);
    List<SymmetricKey> later = List.of(moved(key(5), "D1"));
    BatchSettings bySerial = settings.match(Match.SERIAL);

    assertThat(run(later, settings, first).get(0).message()).endsWith("match cards by serial.");
    assertThat(run(later, bySerial, first).get(0).state()).isEqualTo(DONE);
    assertThat(run(later, bySerial, first).get(0).state()).isEqualTo(ALREADY_DONE);
    assertThat(holds(first, key(1)) && holds(first, key(5))).isTrue();
  }

  @Test
  void keysWithoutASerialGetACardEach() throws IOException {
    List<SymmetricKey> loose =
        List.of(moved(key(1), null), moved(key(1), null), moved(key(2), null));

    List<ReaderStatus> results = run(loose, settings, first, second);

    assertThat(results).extracting(ReaderStatus::device).containsExactly("K1", "K2");
    assertThat(results).extracting(ReaderStatus::serial).doesNotHaveDuplicates();
    assertNoKeyTwice(loose, List.of(first, second));
  }

  @Test
  void devicesMayShareThePinThatGuardsTheirKeys() throws IOException {
    PinPolicy local = PinPolicy.builder().mode(PinPolicy.Mode.LOCAL).pinKeyId("P").build();
    List<SymmetricKey> all = new ArrayList<>();
    for (SymmetricKey key : keys(2)) {
      all.add(key.toBuilder().policy(Policy.builder().pinPolicy(local).build()).build());
    }
    all.add(
        SymmetricKey.builder()
            .id("P")
            .algorithmName("urn:ietf:params:xml:ns:keyprov:pskc:pin")
            .secret(Secret.copyOf("7351".getBytes(StandardCharsets.US_ASCII)))
            .build());

    assertThat(run(all, settings, first, second)).allMatch(result -> result.state() == DONE);

    try (Token token = Token.open(second.terminal())) {
      token.login(PIN);
      token.otp("K2").pin().verify("7351".toCharArray());
      assertThat(token.otp("K2").next()).hasSize(6);
    }
  }

  @Test
  void refusedDevicesDoNotBlockTheQueue() throws IOException {
    SymmetricKey forbidden =
        key(1).toBuilder().policy(Policy.builder().notUnderstood(List.of("Moon")).build()).build();
    SymmetricKey bound =
        key(2).toBuilder().device(Device.builder().serial("D2").binding("X").build()).build();

    try (Batch batch = open(List.of(forbidden, bound, key(3)), settings)) {
      assertThat(serve(batch, first).device()).isEqualTo("D3");
      assertThat(batch.counts()).isEqualTo(new BatchCounts(1, 0, 2, 0));
      assertThat(results(batch).get(0).note()).contains("Moon");
    }
  }

  @Test
  void aDeviceTooLargeForTheCardLetsTheNextOnePass() throws IOException {
    List<SymmetricKey> all = new ArrayList<>();
    for (int n = 100; n < 1100; n++) {
      all.add(moved(key(n), "HUGE"));
    }
    all.add(key(1));

    try (Batch batch = open(all, settings)) {
      assertThat(serve(batch, first).device()).isEqualTo("D1");
      assertThat(serve(batch, second).failure()).isInstanceOf(NoRoomException.class);
      assertThat(second.counts().writes()).isZero();
    }
  }

  @Test
  void aCardTooSmallHoldsNoDeviceUp() throws IOException {
    SimulatedCard small = SimulatedCard.blank(CardOptions.defaults().withMemory(300));

    try (Batch batch = open(keys(3), settings)) {
      assertThat(serve(batch, small).failure()).isInstanceOf(NoRoomException.class);
      assertThat(batch.counts()).isEqualTo(new BatchCounts(0, 0, 0, 3));
      assertThat(serve(batch, first).device()).isEqualTo("D1");
    }
  }

  @Test
  void optionsChooseDevicesAndKeys() throws IOException {
    PersonaliseOptions all = PersonaliseOptions.defaults();
    List<SymmetricKey> keys = List.of(key(1), key(2), moved(key(3), "D2"));

    run(keys, settings.options(all.withDevice("D2").withKeys(List.of("K3"))), first);

    assertThat(keys).filteredOn(key -> holds(first, key)).containsExactly(keys.get(2));
    assertThatThrownBy(() -> open(keys, settings.options(all.withDevice("D9"))))
        .isInstanceOfSatisfying(
            RefusedException.class,
            e -> assertThat(e.reason()).isEqualTo(RefusedException.Reason.NOT_FOUND));
  }

  @Test
  void aServersPinThatWasNotChosenStaysOffTheCard() throws IOException {
    PinPolicy prepended = PinPolicy.builder().mode(PinPolicy.Mode.PREPEND).pinKeyId("K2").build();
    SymmetricKey otp =
        key(1).toBuilder().policy(Policy.builder().pinPolicy(prepended).build()).build();
    List<SymmetricKey> keys = List.of(otp, moved(key(2), "D1"));

    run(keys, settings.options(PersonaliseOptions.defaults().withKeys(List.of("K1"))), first);

    assertThat(keys).filteredOn(key -> holds(first, key)).containsExactly(otp);
  }

  @Test
  void aDryRunLeavesNoTrace() throws IOException {
    List<ReaderStatus> results = run(keys(2), settings.dryRun(true), first, second);

    assertThat(results).allMatch(result -> result.state() == PLANNED);
    assertThat(results).extracting(ReaderStatus::device).containsExactly("D1", "D2");
    assertThat(first.counts().writes()).isZero();
    assertThat(folder).isEmptyDirectory();
  }

  /** Returns a card that got a key without a ledger, and has shown one code. */
  private static SimulatedCard personalised(SymmetricKey key) throws IOException {
    SimulatedCard card = initialised(key.device().serial(), PIN);
    try (Token token = Token.open(card.terminal())) {
      token.login(PIN);
      token.personalise(KeyPackage.of(List.of(key)));
      token.otp(key.id()).next();
    }
    return card;
  }
}
