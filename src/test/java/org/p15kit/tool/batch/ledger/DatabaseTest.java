package org.p15kit.tool.batch.ledger;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** URLs are only parsed here; nothing connects to a server. */
class DatabaseTest {
  @Test
  void itsNameLeavesOutTheParameters() throws LedgerException {
    assertThat(Database.at("jdbc:postgresql://127.0.0.1:1,[::1]/cards?user=a&password=hush"))
        .hasToString("jdbc:postgresql://127.0.0.1:1,[::1]/cards");
  }

  @Test
  void sqliteIsToldToFlushTheDrivesCache(@TempDir Path folder) throws IOException {
    try (SqlConnection sql =
        new SqlConnection(Database.at(folder.resolve("ledger").toString()), true)) {
      assertThat(sql.exclusively(() -> sql.query("PRAGMA fullfsync", row -> row.getInt(1))))
          .containsExactly(1);
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "jdbc:postgresql://a:hush@127.0.0.1/cards",
        "jdbc:postgresql://127.0.0.1/cards;password=hush",
        "jdbc:postgresql://127.0.0.1/cards&password=hush",
        "jdbc:postgresql://127.0.0.1/cards?user=a;password=hush",
        "jdbc:postgresql://127.0.0.1/cards?password=hush%",
        "jdbc:mysql://127.0.0.1/cards?password=hush",
        "postgres://a:hush@127.0.0.1/cards",
        " "
      })
  void aMistypedUrlIsRefusedWithoutBeingQuoted(String location) {
    assertThatThrownBy(() -> Database.at(location))
        .hasMessageContaining("neither a file nor a URL")
        .hasMessageNotContaining("hush")
        .hasNoCause();
  }
}
