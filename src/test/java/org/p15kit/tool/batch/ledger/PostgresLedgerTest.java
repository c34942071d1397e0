package org.p15kit.tool.batch.ledger;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.p15kit.tool.batch.BatchFixture.assertIssued;
import static org.p15kit.tool.batch.BatchFixture.key;
import static org.p15kit.tool.batch.BatchFixture.keys;
import static org.p15kit.tool.batch.BatchFixture.open;
import static org.p15kit.tool.batch.BatchFixture.run;
import static org.p15kit.tool.batch.BatchFixture.serve;
import static org.p15kit.tool.batch.BatchFixture.withoutLetters;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import java.util.StringJoiner;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.p15kit.sim.SimulatedCard;
import org.p15kit.tool.batch.Batch;
import org.p15kit.tool.batch.BatchFixture;
import org.p15kit.tool.batch.ReaderStatus;
import org.p15kit.tool.common.card.CardSource;

@Tag("external")
class PostgresLedgerTest extends SharedLedgerContract {
  @TempDir static Path serverFolder;
  private static PrivatePostgres server;
  private static int databases;

  @BeforeAll
  static void startServer() throws IOException, InterruptedException {
    server = new PrivatePostgres(serverFolder);
    server.start();
  }

  @AfterAll
  static void stopServer() throws IOException, InterruptedException {
    server.stop();
  }

  @Override
  String newDatabase() throws SQLException {
    String name = "ledger" + ++databases;
    execute(server.url("postgres"), "CREATE DATABASE " + name);
    return server.url(name);
  }

  @Test
  void aCardWaitsOutACrashOfTheServer() throws IOException, InterruptedException {
    SimulatedCard card = SimulatedCard.blank();
    try (Batch batch = open(keys(2), StationProcess.settings(url, folder))) {
      serve(batch, SimulatedCard.blank());
      server.stop();
      ReaderStatus meanwhile = serve(batch, card);
      server.start();

      assertThat(meanwhile.message()).contains("cannot be used");
      assertThat(meanwhile.message()).doesNotContain(PrivatePostgres.PASSWORD);
      assertThat(card.counts().writes()).isZero();
      assertThat(serve(batch, card).device()).isEqualTo("D2");
    }
  }

  @Test
  void aWrongPasswordIsNotRepeated() {
    Throwable refusal =
        catchThrowable(() -> open(keys(1), StationProcess.settings(url + "x", folder)));

    assertThat(refusal)
        .hasMessageContaining("password authentication failed")
        .hasMessageNotContaining(PrivatePostgres.PASSWORD)
        .hasNoCause();
  }

  @Test
  void aSecondRoleIsToldHowToShareTheLedgerAndThenDoes() throws Exception {
    String north = role("north");
    String south = role("South Gate");
    run(keys(2), withoutLetters(north), SimulatedCard.blank());

    String advice = catchThrowable(() -> open(keys(2), withoutLetters(south))).getMessage();
    execute(north, advice.substring(advice.indexOf("GRANT")));

    assertIssued(run(keys(2), withoutLetters(south), SimulatedCard.blank()).get(0), "D2");
  }

  @Test
  void aRoleWithoutASchemaIsToldHowToGetOne() throws Exception {
    String north = role("north");
    execute(url, "DROP SCHEMA north" + databases + "; REVOKE CREATE ON SCHEMA public FROM PUBLIC");

    String advice = catchThrowable(() -> open(keys(1), withoutLetters(north))).getMessage();
    execute(url, advice.substring(advice.indexOf("CREATE")));

    assertThat(run(keys(1), withoutLetters(north), SimulatedCard.blank()).get(0).failure())
        .isNull();
  }

  @Test
  void twoLedgersInOneDatabaseAreUsedOnlyByNameAndWithAWarning() throws Exception {
    String north = role("north");
    String south = role("south");
    run(keys(1), withoutLetters(north));

    try (Batch batch = open(keys(1), withoutLetters(south + "&currentSchema=south" + databases))) {
      assertThat(batch.warnings()).singleElement().asString().contains("is not shared", "north");
    }
    assertThatThrownBy(() -> open(keys(1), withoutLetters(north)))
        .hasMessageContainingAll("separate ledgers", "currentSchema=NAME");
  }

  @Test
  void aLedgerOfVersion1IsUpgradedByItsOwnerAndKeepsItsGrants() throws Exception {
    String north = role("north");
    String south = role("south");
    copyFixtureTo(north);
    execute(
        north,
        "GRANT USAGE ON SCHEMA north%1$d TO south%1$d; GRANT SELECT, INSERT, UPDATE ON ALL TABLES IN SCHEMA north%1$d TO south%1$d"
            .formatted(databases));

    assertThatThrownBy(() -> open(keys(1), withoutLetters(south)))
        .hasMessageContaining("Start a batch once as role north");
    run(keys(1), withoutLetters(north));

    LedgerFixtureTest.assertProtects(withoutLetters(south));
    assertThat(run(List.of(key(4)), withoutLetters(south), SimulatedCard.blank()).get(0).failure())
        .isNull();
  }

  @Test
  void aSilentServerFailsEveryWaitingCard() throws Exception {
    try (Batch batch = open(keys(30), withoutLetters(url))) {
      List<CardSource> sources =
          Stream.generate(SimulatedCard::blank).limit(30).map(BatchFixture::source).toList();
      server.signal("STOP");
      try {
        // If each card waited in turn, the class's timeout would end this.
        assertThat(batch.serve(sources))
            .allMatch(result -> result.failure() instanceof LedgerException);
      } finally {
        server.signal("CONT");
      }
    }
  }

  @Test
  void aStandbyIsPassedOverOrRefused(@TempDir Path standbyFolder) throws Exception {
    PrivatePostgres standby = new PrivatePostgres(standbyFolder);
    standby.becomeStandby();
    standby.start();
    try {
      String both = url.replace("//", "//" + standby.address() + ",") + "&targetServerType=any";

      assertThat(run(keys(1), withoutLetters(both), SimulatedCard.blank()).get(0).failure())
          .isNull();
      assertThatThrownBy(() -> open(keys(1), withoutLetters(standby.url("postgres"))))
          .hasMessageContainingAll("primary", "standby");
    } finally {
      standby.stop();
    }
  }

  /** Returns the URL for a new role that has a schema of its own. */
  private String role(String prefix) throws SQLException {
    String name = prefix + databases;
    execute(
        url,
        "CREATE ROLE \"%1$s\" LOGIN PASSWORD '%2$s'; CREATE SCHEMA AUTHORIZATION \"%1$s\""
            .formatted(name, PrivatePostgres.PASSWORD));
    return url.replace("user=p15", "user=" + name.replace(" ", "%20"));
  }

  /** Version 1 made the same tables in both databases. */
  private void copyFixtureTo(String target) throws IOException, SQLException {
    Path file = folder.resolve("fixture");
    try (InputStream fixture =
        getClass().getResourceAsStream(LedgerFixtureTest.RESOURCES + LedgerFixtureTest.PADDED)) {
      Files.copy(fixture, file);
    }
    try (Connection source = DriverManager.getConnection("jdbc:sqlite:" + file);
        Statement statement = source.createStatement()) {
      ResultSet schema = statement.executeQuery("SELECT sql FROM sqlite_master WHERE sql NOT NULL");
      while (schema.next()) {
        execute(target, schema.getString(1));
      }
      for (String table : List.of("p15_ledger", "p15_reservation", "p15_key")) {
        ResultSet rows = statement.executeQuery("SELECT * FROM " + table);
        while (rows.next()) {
          StringJoiner values = new StringJoiner(", ", "INSERT INTO " + table + " VALUES (", ")");
          for (int column = 1; column <= rows.getMetaData().getColumnCount(); column++) {
            String value = rows.getString(column);
            values.add(value == null ? "NULL" : "'" + value + "'");
          }
          execute(target, values.toString());
        }
      }
    }
  }
}
