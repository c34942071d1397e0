package org.p15kit.tool.batch.ledger;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.p15kit.tool.batch.BatchFixture.issuing;
import static org.p15kit.tool.batch.BatchFixture.keys;
import static org.p15kit.tool.batch.BatchFixture.open;
import static org.p15kit.tool.batch.BatchFixture.run;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;

class SqliteLedgerTest extends SharedLedgerContract {
  @Override
  String newDatabase() {
    return "jdbc:sqlite:" + folder.resolve("ledger");
  }

  @Test
  void anotherFileIsLeftAsItIs() throws IOException {
    Path file = Files.writeString(folder.resolve("seeds.csv"), "serial,secret\n".repeat(100));

    assertThatThrownBy(() -> open(keys(1), issuing(file)))
        .hasMessageContaining("seeds.csv cannot be used", "not a database");
    assertThat(file).hasContent("serial,secret\n".repeat(100));
  }

  @Test
  @DisabledOnOs(value = OS.WINDOWS, disabledReason = "It allows no such names")
  void aNameIsOnlyAName() throws IOException {
    Path file = folder.resolve("box 1?mode=memory#%41");

    run(keys(1), issuing(file));

    assertThat(file).isNotEmptyFile();
  }
}
