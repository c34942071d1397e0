package org.p15kit.tool.batch;

import static java.nio.file.StandardCopyOption.REPLACE_EXISTING;
import static org.assertj.core.api.Assertions.assertThat;
import static org.p15kit.tool.batch.BatchFixture.PIN;
import static org.p15kit.tool.batch.BatchFixture.assertNoKeyTwice;
import static org.p15kit.tool.batch.BatchFixture.assertRefused;
import static org.p15kit.tool.batch.BatchFixture.atFirstWrite;
import static org.p15kit.tool.batch.BatchFixture.initialised;
import static org.p15kit.tool.batch.BatchFixture.issuing;
import static org.p15kit.tool.batch.BatchFixture.key;
import static org.p15kit.tool.batch.BatchFixture.keys;
import static org.p15kit.tool.batch.BatchFixture.moved;
import static org.p15kit.tool.batch.BatchFixture.open;
import static org.p15kit.tool.batch.BatchFixture.run;
import static org.p15kit.tool.batch.BatchFixture.serve;
import static org.p15kit.tool.batch.BatchFixture.source;
import static org.p15kit.tool.batch.BatchFixture.withoutLetters;
import static org.p15kit.tool.batch.ReaderStatus.State.ALREADY_DONE;
import static org.p15kit.tool.batch.ReaderStatus.State.DONE;
import static org.p15kit.tool.batch.ReaderStatus.State.FAILED;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.p15kit.keys.model.SymmetricKey;
import org.p15kit.sim.SimulatedCard;
import org.p15kit.tool.batch.BatchException.Remedy;
import org.p15kit.tool.batch.BatchSettings.Match;

/** A ledger that is not the one which issued the cards, and the way on from there. */
class LostLedgerTest {
  @TempDir Path folder;
  private Path ledger;
  private BatchSettings withLetters;
  private BatchSettings withoutLetters;
  private final SimulatedCard issued = SimulatedCard.blank();
  private final SimulatedCard blank = SimulatedCard.blank();

  @BeforeEach
  void chooseLedger() {
    ledger = folder.resolve("ledger");
    withLetters = issuing(ledger).randomPins(6);
    withoutLetters = withoutLetters(ledger);
  }

  @ParameterizedTest
  @ValueSource(strings = {"is missing", "is empty", "is another"})
  void pinLettersStopTheBatchEveryTime(String state) throws IOException {
    run(keys(2), withLetters, issued);
    Files.delete(ledger);
    if (state.equals("is empty")) {
      Files.createFile(ledger);
    } else if (state.equals("is another")) {
      run(List.of(key(9)), withoutLetters(folder.resolve("other")), SimulatedCard.blank());
      Files.move(folder.resolve("other"), ledger);
    }
    long size = ledger.toFile().length();

    Path elsewhere = folder.resolve("elsewhere.csv");
    for (BatchSettings settings :
        List.of(withLetters, withLetters.dryRun(true), withLetters.pinLetters(elsewhere))) {
      assertRefused(() -> open(keys(2), settings), Remedy.ADOPT)
          .hasMessageContainingAll(state, "such as D1");
    }
    assertThat(ledger.toFile().length()).isEqualTo(size);
  }

  @Test
  void anOldCopyIsKnownByTheLettersAndByACard() throws IOException {
    run(keys(3), withLetters, SimulatedCard.blank());
    Path copy = Files.copy(ledger, folder.resolve("copy"));
    run(keys(3), withLetters, issued);
    Files.copy(copy, ledger, REPLACE_EXISTING);

    assertRefused(() -> open(keys(3), withLetters), Remedy.ADOPT)
        .hasMessageContaining("such as D2");

    Files.delete(Batch.pinLetters(withLetters));
    List<ReaderStatus> results = run(keys(3), withLetters, issued, blank);
    assertThat(results.get(0).message()).contains("it is an old copy");
    assertThat(blank.counts().writes()).isZero();
  }

  @Test
  void adoptingSetsTheListedDevicesAsideUntilTheirCardsComeBack() throws IOException {
    List<SymmetricKey> keys = List.of(moved(key(1), "=D,\"1\""), key(2));
    run(keys, withLetters, issued);
    Files.delete(ledger);

    assertThat(run(keys, withLetters.adopt(true).dryRun(true), blank).get(0).device())
        .isEqualTo("D2");
    assertThat(ledger).doesNotExist();
    assertThat(run(keys, withLetters.adopt(true), blank).get(0).device()).isEqualTo("D2");

    try (Batch batch = open(keys, withLetters)) {
      String serial = keys.get(0).device().serial();
      assertThat(batch.counts()).isEqualTo(new BatchCounts(1, 1, 0, 0));
      assertRefused(() -> batch.voidReservation(serial, false), Remedy.CONFIRM_DESTROYED);
      assertThat(serve(batch, initialised(serial, PIN)).message()).contains("is set aside");

      assertThat(serve(batch, issued).warnings()).singleElement().asString().contains("taken over");
      assertThat(serve(batch, issued).state()).isEqualTo(ALREADY_DONE);
      assertThat(batch.counts()).isEqualTo(new BatchCounts(2, 0, 0, 0));
    }
  }

  @Test
  void keysWithoutASerialAreFoundOnTheirCardWhichItsLetterOpens() throws IOException {
    List<SymmetricKey> loose = List.of(moved(key(1), null), moved(key(2), null));
    run(loose, withLetters, issued);
    Files.delete(ledger);

    try (Batch batch = open(loose, withLetters.adopt(true))) {
      assertThat(batch.warnings()).singleElement().asString().contains("before any other card");
      assertThat(batch.serve(List.of(source(blank), source(issued))))
          .extracting(ReaderStatus::device)
          .containsExactly("K2", "K1");
    }
    assertNoKeyTwice(loose, List.of(issued, blank));
  }

  @Test
  void aMarkStopsAnEmptyLedgerBeforeAnyCardOfTheListIsWritten() throws IOException {
    String lost;
    try (Batch batch = open(keys(2), withoutLetters)) {
      lost = batch.ledgerId();
      serve(batch, issued);
    }
    Files.delete(ledger);

    List<ReaderStatus> results = run(keys(2), withoutLetters, blank, issued);

    assertThat(results)
        .allMatch(result -> result.state() == FAILED && result.message().contains(lost));
    assertThat(blank.counts().writes()).isZero();
    assertThat(run(keys(2), withoutLetters.adopt(true), blank, issued))
        .extracting(ReaderStatus::device)
        .containsExactly("D2", "D1");
  }

  @Test
  void aCardThatCannotBeAdoptedKeepsItsKeysFromTheNext() throws IOException {
    run(keys(2), withoutLetters, issued);
    Files.delete(ledger);

    run(keys(2), withoutLetters.adopt(true).pin("999999".toCharArray()), issued, blank);

    assertThat(blank.counts().writes()).isZero();
  }

  @Test
  void anotherLedgersCardStopsTheBatchOnlyIfItsKeysAreFreeHere() throws IOException {
    BatchSettings other = withoutLetters(folder.resolve("other"));
    SimulatedCard stranger = SimulatedCard.blank();
    run(List.of(key(3), key(9)), other, issued, stranger);
    run(keys(3), withoutLetters, SimulatedCard.blank());

    List<ReaderStatus> results = run(keys(3), withoutLetters, stranger, SimulatedCard.blank());
    assertThat(results).extracting(ReaderStatus::state).containsExactly(FAILED, DONE);
    assertThat(results.get(0).message()).contains("bears the mark of ledger");

    assertThat(run(keys(3), withoutLetters.match(Match.NEXT), issued, blank))
        .allMatch(result -> result.message().contains("The batch stops"));
    assertThat(blank.counts().writes()).isZero();
  }

  @Test
  void aLedgerThatIsEmptiedInMidRunIssuesNothing() throws IOException {
    try (Batch batch = open(keys(2), withoutLetters)) {
      serve(batch, issued);
      Files.write(ledger, new byte[0]);

      assertThat(serve(batch, blank).message()).contains("was emptied or removed");
    }
    assertThat(blank.counts().writes()).isZero();
  }

  @Test
  void aCardThatGotASecondLetterElsewhereIsNoSignOfLoss() throws IOException {
    atFirstWrite(issued, () -> issued.faults().cutBefore(1));
    run(keys(2), withLetters, issued);
    assertThat(run(keys(2), withLetters.pinLetters(folder.resolve("south.csv")), issued))
        .allMatch(result -> result.state() == DONE);

    assertThat(run(keys(2), withLetters, blank).get(0).state()).isEqualTo(DONE);
  }
}
