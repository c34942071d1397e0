package org.p15kit.tool.batch;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.p15kit.tool.batch.BatchFixture.exported;
import static org.p15kit.tool.batch.BatchFixture.initialised;
import static org.p15kit.tool.batch.BatchFixture.issuing;
import static org.p15kit.tool.batch.BatchFixture.key;
import static org.p15kit.tool.batch.BatchFixture.moved;
import static org.p15kit.tool.batch.BatchFixture.open;
import static org.p15kit.tool.batch.BatchFixture.pullOnceItHas;
import static org.p15kit.tool.batch.BatchFixture.run;
import static org.p15kit.tool.batch.BatchFixture.serve;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.List;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.p15kit.keys.KeyPackages;
import org.p15kit.keys.model.Credentials;
import org.p15kit.keys.model.KeyPackageException;
import org.p15kit.keys.model.Protection;
import org.p15kit.keys.model.SymmetricKey;
import org.p15kit.sim.SimulatedCard;

class ReportAndExportTest {
  private static final char[] PASSWORD = "for the server".toCharArray();
  private static final String FORMULA = "=cmd|\"x\",1;+2";

  @TempDir Path folder;
  private Batch batch;

  /** One card from an earlier run, one with a serial of its own, one pulled, one device free. */
  @BeforeEach
  void issueSome() throws IOException {
    BatchSettings settings = issuing(folder.resolve("ledger")).station("@desk\033");
    List<SymmetricKey> keys = List.of(moved(key(1), FORMULA), key(2), key(3), key(4));
    run(keys, settings, SimulatedCard.blank());
    batch = open(keys, settings);
    serve(batch, initialised("0042", BatchFixture.PIN));
    serve(batch, pullOnceItHas(key(3), SimulatedCard.blank()));
  }

  @AfterEach
  void close() {
    batch.close();
  }

  @Test
  void theReportAccountsForEveryDeviceAndHoldsNoFormula() throws IOException {
    Path file = folder.resolve("report.csv");
    batch.writeReport(file);

    CSVFormat format = CSVFormat.RFC4180.builder().setHeader().get();
    List<CSVRecord> rows =
        CSVParser.parse(Files.readString(file).substring(1), format).getRecords();
    assertThat(rows)
        .map(row -> List.of(row.get("keys"), row.get("state"), row.get("card serial")))
        .containsExactly(
            List.of("K1", "issued", "'=cmd|\"x\",1;'+2"),
            List.of("K2", "issued", "0042"),
            List.of("K3", "unfinished", "D3"),
            List.of("K4", "free", ""));
    assertThat(rows.get(0).get("station")).startsWith("'@desk").doesNotContain("\033");
  }

  @Test
  void theServerGetsExactlyTheIssuedKeysUnderTheirCardsSerials() throws IOException {
    Path file = folder.resolve("issued.pskc");
    batch.writeIssuedKeys(file, Export.of(null), Protection.password(PASSWORD));

    assertThat(KeyPackages.read(file, Credentials.none().withPassword(PASSWORD)).keys())
        .containsExactly(exported(moved(key(1), FORMULA)), exported(moved(key(2), "0042")));
    assertThatThrownBy(() -> KeyPackages.read(file, Credentials.none()))
        .isInstanceOfSatisfying(
            KeyPackageException.class,
            e -> assertThat(e.reason()).isEqualTo(KeyPackageException.Reason.NEEDS_PASSWORD));
    assertThatThrownBy(() -> batch.writeIssuedKeys(file, Export.of(null), Protection.plain()))
        .hasMessageContaining("must be encrypted");
  }

  @Test
  @Tag("external")
  void pythonPskcReadsTheIssuedKeys() throws IOException, InterruptedException {
    Path file = folder.resolve("issued.pskc");
    batch.writeIssuedKeys(file, Export.of(null), Protection.password(PASSWORD));
    String script =
        """
        import pskc, sys
        file = pskc.PSKC(sys.argv[1])
        file.encryption.derive_key(sys.argv[2])
        for key in file.keys: print(key.serial, key.secret.hex())
        """;

    String read =
        ChildProcesses.run("/usr/bin/python3", "-c", script, file.toString(), new String(PASSWORD));

    assertThat(read.lines()).containsExactly(FORMULA + " " + hex(key(1)), "0042 " + hex(key(2)));
  }

  private static String hex(SymmetricKey key) {
    return HexFormat.of().formatHex(key.secret().bytes());
  }
}
