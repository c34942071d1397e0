package org.p15kit.tool.batch.ledger;

import static java.util.concurrent.TimeUnit.MINUTES;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.p15kit.tool.batch.BatchFixture.assertNoKeyTwice;
import static org.p15kit.tool.batch.BatchFixture.commandsPerCard;
import static org.p15kit.tool.batch.BatchFixture.holds;
import static org.p15kit.tool.batch.BatchFixture.issuing;
import static org.p15kit.tool.batch.BatchFixture.keys;
import static org.p15kit.tool.batch.BatchFixture.open;
import static org.p15kit.tool.batch.BatchFixture.serve;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.commons.io.function.IOSupplier;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.p15kit.keys.model.SymmetricKey;
import org.p15kit.pkcs15.Token;
import org.p15kit.sim.SimulatedCard;
import org.p15kit.tool.batch.Batch;
import org.p15kit.tool.batch.BatchCounts;
import org.p15kit.tool.batch.BatchFixture;
import org.p15kit.tool.batch.BatchSettings;
import org.p15kit.tool.batch.ChildProcesses;
import org.p15kit.tool.batch.PinLetterLookup;
import org.p15kit.tool.batch.ReaderStatus;

/** What must hold on every kind of database. */
@Timeout(value = 5, unit = MINUTES, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
abstract class SharedLedgerContract {
  @TempDir Path folder;
  String url;
  private final List<Process> stations = new ArrayList<>();

  /** Returns the JDBC URL of an empty database. */
  abstract String newDatabase() throws SQLException;

  @BeforeEach
  void chooseDatabase() throws SQLException {
    url = newDatabase();
  }

  @AfterEach
  void endStations() {
    stations.forEach(station -> station.destroyForcibly().onExit().join());
  }

  @Test
  void cardsResumeAfterTheirStationIsKilledAtEveryCommand() throws Exception {
    int commands = commandsPerCard(issuing(folder.resolve("trial")));
    List<SymmetricKey> keys = keys(commands + 3);
    Process station = start("stall", keys.size(), commands);
    awaitReady(station);
    station.destroyForcibly().waitFor();

    List<SimulatedCard> cards =
        new ArrayList<>(Stream.generate(SimulatedCard::blank).limit(3).toList());
    cards.addAll(images());
    BatchSettings settings = StationProcess.settings(url, folder);
    try (Batch batch = open(keys, settings)) {
      assertThat(batch.counts().unfinished()).isGreaterThan(commands / 2);
      assertThat(batch.serve(cards.stream().map(BatchFixture::source).toList()))
          .allMatch(result -> result.state() == ReaderStatus.State.DONE);
      assertThat(batch.counts()).isEqualTo(new BatchCounts(keys.size(), 0, 0, 0));
    }
    assertNoKeyTwice(keys, cards);
    assertLettersOpen(cards);
  }

  @Test
  void twoStationsRaceForTooFewDevices() throws Exception {
    List<SymmetricKey> keys = keys(30);
    List<Process> rivals = List.of(start("race", keys.size(), 20), start("race", keys.size(), 20));
    for (int start = 0; start < 2; start++) {
      for (Process rival : rivals) {
        awaitReady(rival);
      }
      for (Process rival : rivals) {
        rival.getOutputStream().write('\n');
        rival.getOutputStream().flush();
      }
    }
    for (Process rival : rivals) {
      assertThat(rival.waitFor()).isZero();
    }

    List<SimulatedCard> cards = images();
    assertNoKeyTwice(keys, cards);
    List<SimulatedCard> written =
        cards.stream().filter(card -> keys.stream().anyMatch(key -> holds(card, key))).toList();
    assertThat(written).hasSize(keys.size());
    assertLettersOpen(written);
    try (Batch batch = open(keys, StationProcess.settings(url, folder))) {
      assertThat(batch.counts()).isEqualTo(new BatchCounts(keys.size(), 0, 0, 0));
    }
  }

  @Test
  void theDatabaseItselfRefusesASecondHolderAndKeepsNoHalfOfIt() throws IOException {
    CardId card = new CardId("'; DROP TABLE p15_key; --\0", null, null);
    try (Ledger ledger = Ledger.open(Database.at(url), "test")) {
      IOSupplier<Long> reserve = () -> ledger.reserve("D", "t", Map.of("f", "K"), card, null).id();
      long first = ledger.exclusively(reserve);

      assertThatThrownBy(() -> ledger.exclusively(reserve)).isInstanceOf(LedgerException.class);

      assertThat(ledger.exclusively(() -> changes(ledger, 0))).hasSize(1);
      ledger.exclusively(() -> ledger.makeVoid(first));
      assertThat(ledger.exclusively(reserve)).isGreaterThan(first);
    }
  }

  @Test
  void moreChangesThanOnePageHoldsAllArriveInOrder() throws IOException {
    CardId card = new CardId("S", null, null);
    try (Ledger ledger = Ledger.open(Database.at(url), "test")) {
      List<Reservation> written = new ArrayList<>();
      List<Reservation> read =
          ledger.exclusively(
              () -> {
                for (int n = 0; n < 1010; n++) {
                  written.add(ledger.reserve("D" + n, "t" + n, Map.of("f" + n, "K"), card, null));
                }
                return changes(ledger, 5);
              });
      assertThat(read).isEqualTo(written.subList(5, 1010));
    }
  }

  private static List<Reservation> changes(Ledger ledger, long since) throws IOException {
    List<Reservation> changes = new ArrayList<>();
    ledger.forEachChangeSince(since, changes::add);
    return changes;
  }

  @Test
  void aNewerVersionIsRefusedEvenInMidRun() throws Exception {
    BatchSettings settings = StationProcess.settings(url, folder);
    try (Batch batch = open(keys(1), settings)) {
      execute(url, "UPDATE p15_ledger SET version = 3");

      assertThat(serve(batch, SimulatedCard.blank()).message()).contains("has version 3");
    }
    assertThatThrownBy(() -> open(keys(1), settings)).hasMessageContaining("newer release");
  }

  static void execute(String url, String sql) throws SQLException {
    try (Connection connection = DriverManager.getConnection(url);
        Statement statement = connection.createStatement()) {
      statement.execute(sql);
    }
  }

  private Process start(String mode, int devices, int cards) throws IOException {
    List<String> arguments = List.of(mode, url, folder.toString(), "" + devices, "" + cards);
    stations.add(ChildProcesses.java(StationProcess.class, folder, arguments));
    return stations.get(stations.size() - 1);
  }

  private static void awaitReady(Process station) throws IOException {
    assertThat(station.inputReader().readLine()).isEqualTo("ready");
  }

  private List<SimulatedCard> images() throws IOException {
    List<SimulatedCard> cards = new ArrayList<>();
    try (var files = Files.newDirectoryStream(folder, "*.card")) {
      for (Path image : files) {
        cards.add(SimulatedCard.copyOf(image));
      }
    }
    return cards;
  }

  private void assertLettersOpen(List<SimulatedCard> cards) throws IOException {
    for (SimulatedCard card : cards) {
      try (Token token = Token.open(card.terminal())) {
        token.login(
            PinLetterLookup.value(StationProcess.settings(url, folder), token.serial(), "PIN"));
      }
    }
  }
}
