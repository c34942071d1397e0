package org.p15kit.tool.batch.pins;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.p15kit.tool.batch.BatchFixture.PIN;
import static org.p15kit.tool.batch.BatchFixture.contains;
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
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.p15kit.pkcs15.Token;
import org.p15kit.pkcs15.model.PinException;
import org.p15kit.pkcs15.model.PinRole;
import org.p15kit.sim.SimulatedCard;
import org.p15kit.tool.batch.Batch;
import org.p15kit.tool.batch.BatchFixture;
import org.p15kit.tool.batch.BatchSettings;
import org.p15kit.tool.batch.PinLetterLookup;
import org.p15kit.tool.batch.ReaderStatus;

class BatchPinsTest {
  private static final char[] OTHER = "135792".toCharArray();

  @TempDir Path folder;
  private BatchSettings given;
  private BatchSettings random;
  private Path letters;

  @BeforeEach
  void chooseLedger() {
    letters = folder.resolve("letters.csv");
    given = issuing(folder.resolve("ledger")).pinLetters(letters);
    random = given.randomPins(8);
  }

  @Test
  void aWrongPinCostsOneTryInTheWholeBox() throws IOException {
    List<SimulatedCard> cards =
        List.of(initialised("D1", OTHER), initialised("D2", OTHER), initialised("D3", OTHER));
    int full = tries(cards.get(0));

    try (Batch batch = open(keys(3), given)) {
      for (int round = 0; round < 2; round++) {
        assertThat(batch.serve(cards.stream().map(BatchFixture::source).toList()))
            .allMatch(result -> result.failure() instanceof PinException);
      }
      assertThat(batch.counts().left()).isEqualTo(3);
    }

    assertThat(cards).map(BatchPinsTest::tries).containsExactly(full - 1, full, full);
  }

  @Test
  void oneOddCardStopsNothingButTwoInARowDo() throws IOException {
    SimulatedCard odd = initialised("D2", OTHER);
    int full = tries(odd);

    try (Batch batch = open(keys(6), given)) {
      assertThat(serve(batch, initialised("D1", PIN)).state()).isEqualTo(DONE);
      assertThat(serve(batch, odd).state()).isEqualTo(FAILED);
      assertThat(serve(batch, initialised("D3", PIN)).state()).isEqualTo(DONE);
      assertThat(serve(batch, odd).message()).contains("not sent again");
      serve(batch, initialised("D4", OTHER));
      serve(batch, initialised("D5", OTHER));
      assertThat(serve(batch, initialised("D6", OTHER)).message()).contains("was not sent");
    }

    assertThat(tries(odd)).isEqualTo(full - 1);
  }

  @Test
  void theLetterOpensAndUnblocksItsCard() throws IOException {
    SimulatedCard card = SimulatedCard.blank();
    run(keys(2), random, card, SimulatedCard.blank());
    char[] pin = PinLetterLookup.value(random, "D1", "PIN");

    assertThat(new String(pin)).matches("[1-9]\\d{7}");
    assertThat(pin).isNotEqualTo(PinLetterLookup.value(random, "D2", "PIN"));
    assertThat(contains(Files.readAllBytes(folder.resolve("ledger")), bytes(pin))).isFalse();
    try (Token token = Token.open(card.terminal())) {
      token.login(pin);
      token.pin(PinRole.SO).verify(PinLetterLookup.value(random, "D1", "SO PIN"));
      token.pin(PinRole.USER).unblock(PinLetterLookup.value(random, "D1", "PUK"), OTHER);
    }
  }

  @Test
  void aGivenPinIsWrittenNowhere() throws IOException {
    run(keys(1), given, SimulatedCard.blank());

    assertThat(Files.readString(letters)).contains(",PUK,").doesNotContain(",PIN,");
  }

  @Test
  void noCardGetsAPinThatCouldNotBeRecorded() throws IOException {
    SimulatedCard card = SimulatedCard.blank();
    try (Batch batch = open(keys(1), random)) {
      Files.delete(letters);

      assertThat(serve(batch, card).message()).contains("PIN-letter file", "no such file");
    }
    assertThat(card.counts().writes()).isZero();
    assertThat(run(keys(1), random, card).get(0).state()).isEqualTo(DONE);
  }

  @Test
  void aCardWithARandomPinIsNeverOfferedAnother() throws IOException {
    SimulatedCard card = pullOnceItHas(key(1), SimulatedCard.blank());
    run(keys(1), random.station("north"), card);
    byte[] before = card.dump();

    ReaderStatus elsewhere = run(keys(1), given.pinLetters(folder.resolve("b.csv")), card).get(0);

    assertThat(elsewhere.message()).contains("PIN-letter file of station north");
    assertThat(card.dump()).isEqualTo(before);
    assertThat(run(keys(1), given, card).get(0).state()).isEqualTo(DONE);
  }

  @Test
  void aRowCutShortIsIgnoredAndSpoilsNoOther() throws IOException {
    PinLetterFile file = new PinLetterFile(letters);
    file.prepare();
    Files.writeString(letters, "D1,L1,PIN,123", StandardOpenOption.APPEND);
    assertThat(file.find("L1")).isEmpty();

    file.add("D1", "L1", PinRole.USER, OTHER);

    assertThat(file.find("L1").get(PinRole.USER)).isEqualTo(OTHER);
    assertThat(PinLetterLookup.value(given, "D1", "PIN")).isEqualTo(OTHER);
  }

  @Test
  void anotherFileIsNeverTakenForLetters() throws IOException {
    Files.writeString(letters, "serial,secret\n");

    assertThatThrownBy(() -> open(keys(1), random)).hasMessageContaining("not a PIN-letter");
    assertThat(letters).hasContent("serial,secret");
  }

  @Test
  @DisabledOnOs(value = OS.WINDOWS, disabledReason = "It has no POSIX modes")
  void onlyTheOwnerCanReadTheLetters() throws IOException {
    run(keys(1), random);
    assertThat(mode()).isEqualTo("rw-------");

    Files.setPosixFilePermissions(letters, PosixFilePermissions.fromString("rw-r--r--"));
    run(keys(1), random);

    assertThat(mode()).isEqualTo("rw-------");
  }

  private String mode() throws IOException {
    return PosixFilePermissions.toString(Files.getPosixFilePermissions(letters));
  }

  private static byte[] bytes(char[] value) {
    return new String(value).getBytes(US_ASCII);
  }

  private static int tries(SimulatedCard card) throws IOException {
    try (Token token = Token.open(card.terminal())) {
      return token.pin(PinRole.USER).status().triesLeft();
    }
  }
}
