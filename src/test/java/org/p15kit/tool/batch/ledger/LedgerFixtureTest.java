package org.p15kit.tool.batch.ledger;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;
import static org.p15kit.tool.batch.BatchFixture.assertRefused;
import static org.p15kit.tool.batch.BatchFixture.issuing;
import static org.p15kit.tool.batch.BatchFixture.key;
import static org.p15kit.tool.batch.BatchFixture.keys;
import static org.p15kit.tool.batch.BatchFixture.moved;
import static org.p15kit.tool.batch.BatchFixture.open;
import static org.p15kit.tool.batch.BatchFixture.results;
import static org.p15kit.tool.batch.BatchFixture.run;
import static org.p15kit.tool.batch.BatchFixture.serve;
import static org.p15kit.tool.batch.DeviceResult.State.FREE;
import static org.p15kit.tool.batch.DeviceResult.State.ISSUED;
import static org.p15kit.tool.batch.DeviceResult.State.UNFINISHED;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.p15kit.keys.model.Secret;
import org.p15kit.keys.model.SymmetricKey;
import org.p15kit.pkcs15.model.PinRole;
import org.p15kit.sim.SimulatedCard;
import org.p15kit.tool.batch.Batch;
import org.p15kit.tool.batch.BatchCounts;
import org.p15kit.tool.batch.BatchException.Remedy;
import org.p15kit.tool.batch.BatchSettings;
import org.p15kit.tool.batch.DeviceResult;
import org.p15kit.tool.batch.PinLetterLookup;
import org.p15kit.tool.batch.ReaderStatus;
import org.p15kit.tool.batch.pins.PinLetterFile;

/**
 * A ledger of version 1 with its PIN letters, which every later release must open. Never write them
 * anew. Of five devices, D1 is issued, D2 is being written, D3 is reserved and D4 was voided.
 */
class LedgerFixtureTest {
  static final String RESOURCES = "/org/p15kit/tool/batch/";

  /** Written by the first release. It issued D1 to D3, with the {@link #SECRETS}. */
  static final String PADDED = "v1-padded.ledger";

  /** The card of that ledger's D1, with a mark of version 1. */
  private static final String CARD = "v1-marked.image";

  private static final List<String> SECRETS =
      List.of(
          "secret of device one\0",
          "secret of device two",
          "secret of device three, a long one\0\0\0");

  @TempDir Path folder;
  private BatchSettings settings;

  @BeforeEach
  void copyFixture() throws IOException {
    for (String name : List.of("v1.ledger", "pin-letters-v1.ledger.csv", PADDED, CARD)) {
      try (InputStream fixture = getClass().getResourceAsStream(RESOURCES + name)) {
        Files.copy(fixture, folder.resolve(name));
      }
    }
    settings = issuing(folder.resolve("v1.ledger"));
  }

  @Test
  void itsDevicesStandWhereTheyStood() throws IOException {
    try (Batch batch = open(keys(5), settings)) {
      assertThat(results(batch))
          .extracting(DeviceResult::device, DeviceResult::state)
          .containsExactly(
              tuple("D1", ISSUED),
              tuple("D2", UNFINISHED),
              tuple("D3", UNFINISHED),
              tuple("D4", FREE),
              tuple("D5", FREE));
      assertThat(serve(batch, SimulatedCard.blank()).device()).isEqualTo("D4");
      assertRefused(() -> batch.voidReservation("D2", false), Remedy.CONFIRM_DESTROYED);
      batch.voidReservation("D3", false);
    }
  }

  @Test
  void itsKeysAreKnownUnderOtherNames() throws IOException {
    try (Batch batch = open(List.of(moved(key(1), "other")), settings)) {
      assertThat(batch.counts()).isEqualTo(new BatchCounts(0, 0, 1, 0));
    }
  }

  @Test
  void anUnfinishedCardsPinIsFound() throws IOException {
    try (Batch batch = open(keys(5), settings)) {
      PinLetter letter = results(batch).get(1).reservation().letter();

      assertThat(letter.holdsPin()).isTrue();
      assertThat(new PinLetterFile(Batch.pinLetters(settings)).find(letter.id()).get(PinRole.USER))
          .isEqualTo(PinLetterLookup.value(settings, "D2", "PIN"));
    }
  }

  @Test
  void lookingAtItLeavesItAsItIs() throws IOException {
    byte[] before = Files.readAllBytes(folder.resolve("v1.ledger"));

    assertThat(run(keys(5), settings.dryRun(true), SimulatedCard.blank()).get(0).device())
        .isEqualTo("D4");

    assertThat(folder.resolve("v1.ledger")).hasBinaryContent(before);
  }

  @Test
  void itsKeysAreKnownWithAnyNumberOfZerosAtTheEnd() throws IOException {
    assertProtects(issuing(folder.resolve(PADDED)));
  }

  @Test
  void itsMarkIsKnownToItAndStopsAnyOtherLedger() throws IOException {
    SimulatedCard card = SimulatedCard.copyOf(folder.resolve(CARD));
    BatchSettings other = issuing(folder.resolve("other"));
    List<SymmetricKey> keys = paddedKeys(secret -> secret);

    assertThat(run(keys, issuing(folder.resolve(PADDED)), card).get(0).state())
        .isEqualTo(ReaderStatus.State.ALREADY_DONE);
    assertThat(run(keys, other, card).get(0).message()).contains("mark of another ledger");
    assertThat(run(keys, other.adopt(true), card).get(0).state())
        .isEqualTo(ReaderStatus.State.DONE);
  }

  @Test
  void itsLettersStopTheBatchOnceItIsGone() throws IOException {
    Files.delete(folder.resolve("v1.ledger"));

    assertRefused(() -> open(keys(5), settings), Remedy.ADOPT).hasMessageContaining("is missing");
  }

  /** Checks a ledger that holds what {@link #PADDED} holds. */
  static void assertProtects(BatchSettings padded) throws IOException {
    try (Batch batch = open(paddedKeys(secret -> secret), padded)) {
      assertThat(batch.counts()).isEqualTo(new BatchCounts(3, 0, 0, 0));
    }
    for (int zeros : new int[] {0, 1, 2, 20}) {
      List<SymmetricKey> renamed =
          paddedKeys(secret -> secret.replace("\0", "") + "\0".repeat(zeros)).stream()
              .map(key -> moved(key, "other " + key.id()))
              .toList();
      try (Batch batch = open(renamed, padded)) {
        assertThat(batch.counts()).as("%d zeros", zeros).isEqualTo(new BatchCounts(0, 0, 3, 0));
      }
    }
  }

  private static List<SymmetricKey> paddedKeys(UnaryOperator<String> spelling) {
    List<SymmetricKey> keys = new ArrayList<>();
    for (String secret : SECRETS) {
      Secret value = Secret.copyOf(spelling.apply(secret).getBytes(US_ASCII));
      keys.add(key(keys.size() + 1).toBuilder().secret(value).build());
    }
    return keys;
  }
}
