package org.p15kit.tool.cli.batch;

import static java.util.concurrent.TimeUnit.MINUTES;
import static org.assertj.core.api.Assertions.assertThat;
import static org.p15kit.tool.batch.BatchFixture.exported;
import static org.p15kit.tool.batch.BatchFixture.holds;
import static org.p15kit.tool.batch.BatchFixture.initialised;
import static org.p15kit.tool.batch.BatchFixture.key;
import static org.p15kit.tool.batch.BatchFixture.keys;
import static org.p15kit.tool.batch.BatchFixture.pullOnceItHas;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.p15kit.keys.KeyPackages;
import org.p15kit.keys.model.Credentials;
import org.p15kit.keys.model.KeyFormat;
import org.p15kit.keys.model.Protection;
import org.p15kit.sim.SimulatedCard;
import org.p15kit.sim.SimulatedReader;
import org.p15kit.tool.batch.ChildProcesses;
import org.p15kit.tool.cli.Shell;

@Timeout(value = 3, unit = MINUTES, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class BatchCommandTest {
  private static final List<String> INIT = List.of("--init", "--pin", "pass:246813");

  @TempDir Path folder;
  private final Shell shell = new Shell();
  private Path seeds;
  private List<Object> batch;

  @BeforeEach
  void writeSeeds() throws IOException {
    seeds = folder.resolve("seeds.pskc");
    KeyPackages.write(keys(3), seeds, KeyFormat.PSKC, Protection.plain());
    batch = List.of("batch", seeds, "--assume-digits", "6", "--ledger", folder.resolve("ledger"));
  }

  @Test
  void issuesNamedCardsAndKnowsThemAgain() throws IOException {
    String out = shell.run(batch, INIT, "--match", "next", card("a"), card("b")).ok().out();
    assertThat(out).contains("is new", "Card D2 is done", "2 issued, 0 unfinished", "1 left");
    assertThat(holds(SimulatedCard.copyOf(folder.resolve("b")), key(2))).isTrue();

    JsonNode again = shell.run(batch, INIT, card("b"), card("c"), "--json").ok().json();

    assertThat(again.findValuesAsText("state")).containsExactly("already-done", "done");
    assertThat(again.findValuesAsText("device")).containsExactly("D2", "D3");
    assertThat(again.get("issued").asInt()).isEqualTo(3);
  }

  @Test
  void theFirstFailureSetsTheExitCodeAndTheOtherCardsGoOn() throws IOException {
    Files.writeString(folder.resolve("a"), "not a card");

    Shell.Result result = shell.run(batch, INIT, card("a"), card("b"), card("c"), card("d"));

    assertThat(result.exit()).isEqualTo(5);
    assertThat(result.err().lines()).singleElement().asString().startsWith("p15: sim:");
    assertThat(result.out()).contains("3 issued");
    assertThat(shell.run(batch, INIT, card("e")).exit()).isEqualTo(3);
  }

  @Test
  void aSoftTokenIsACardLikeAnyOther() {
    List<Object> run = List.of(batch, INIT, "--card", "token:" + folder.resolve("soft"));

    assertThat(shell.run(run).ok().out()).contains("Card D1 is done");
    assertThat(shell.run(run).ok().out()).contains("Card D1 is already done");
  }

  @Test
  void aWrongPinIsExitFour() throws IOException {
    initialised("D1", "999999".toCharArray()).saveCopy(folder.resolve("a"));
    initialised("D2", "999999".toCharArray()).saveCopy(folder.resolve("b"));

    assertThat(shell.run(batch, "--pin", "pass:246813", card("a"), card("b")).exit()).isEqualTo(4);
  }

  @Test
  void writesTheReportAndTheIssuedKeys() throws IOException {
    Path report = folder.resolve("report.csv");
    Path issued = folder.resolve("issued.pskc");
    shell.run(batch, "--init", "--random-pins", card("a")).ok();

    List<Object> files = List.of("--report", report, "--issued", issued);
    shell.run(batch, "--status", files, "--out-password", "pass:server").ok();

    assertThat(Files.readAllLines(report))
        .hasSize(4)
        .anyMatch(row -> row.startsWith("D1,K1,issued"));
    Credentials password = Credentials.none().withPassword("server".toCharArray());
    assertThat(KeyPackages.read(issued, password).keys()).containsExactly(exported(key(1)));
    assertThat(folder.resolve("pin-letters-ledger.csv")).content().containsPattern(",PIN,\\d{6},");
  }

  @Test
  void refusesBeforeTheFirstCardWhatWouldFailAfterTheLast() {
    List<Object> run = List.of(batch, INIT, card("a"));

    shell.run(run, "--report", seeds).fails(2, "named twice");
    shell.run(run, "--report", folder.resolve("./ledger")).fails(2, "named twice");
    shell.run(run, card("a")).fails(2, "named twice");
    shell.run(run, "--report", folder.resolve("no/report")).fails(2, "--report");
    shell.run(run, "--issued", folder.resolve("out")).fails(2, "--out-password");
    shell.run(run, "--issued", folder.resolve("out"), "--plain").fails(2);
    shell.run(run, "--erase").fails(2, "--erase");
    shell.run(batch, "--init", card("a")).fails(2, "--pin");
    shell.run(batch, "--status").fails(3, "no ledger");
    shell.run(run, "--dry-run").ok();

    assertThat(folder.toFile().list()).containsExactly("seeds.pskc");
  }

  @Test
  void watchesReadersUntilNoDeviceIsLeft() {
    for (String name : List.of("one", "two", "three")) {
      plugIn(name, SimulatedCard.blank());
    }

    assertThat(shell.run(batch, INIT).ok().out()).contains("two: Card D", "3 issued");
  }

  @Test
  void withoutAnyReaderItDoesNotWait() {
    Shell.Result result = shell.run(batch, INIT);

    assertThat(result.exit()).isEqualTo(5);
    assertThat(result.err()).contains("No card reader");
  }

  @Test
  void aLostLedgerStopsTheBatchAndTheAdviceWorks() throws IOException {
    String lost = shell.run(batch, INIT, card("a"), "--json").ok().json().get("ledger").asText();
    Files.write(folder.resolve("ledger"), new byte[0]);

    shell.run(batch, INIT, card("b")).fails(3, "is empty", "--adopt");
    shell.run(batch, "--status").fails(3, "is empty");

    assertThat(shell.run(batch, INIT, card("b"), "--adopt").ok().out()).contains("Card D2 is done");
    assertThat(shell.run(batch, INIT, card("a")).ok().err())
        .contains("taken over from ledger " + lost);
  }

  @Test
  void anotherLedgersCardEndsTheWatch() throws IOException {
    shell.run("batch", seeds, "--ledger", folder.resolve("other"), INIT, card("a")).ok();
    plugIn("one", SimulatedCard.copyOf(folder.resolve("a")));

    Shell.Result result = shell.run(batch, INIT);

    assertThat(result.exit()).isEqualTo(3);
    assertThat(result.err()).contains("The batch stops", "--adopt");
  }

  @Test
  void anErasedChipIsListedAsIssuedOnce() throws IOException {
    Path report = folder.resolve("report.csv");
    List<String> pins =
        List.of("--pin", "pass:246813", "--so-pin", "pass:97531864", "--puk", "pass:13572468");
    shell.run(batch, "--init", pins, card("a")).ok();
    shell.run("init", "--erase", "--yes", pins, card("a")).ok();
    List<Object> again = List.of(batch, "--match", "next", "--pin", "pass:246813", card("a"));

    Shell.Result refused = shell.run(again);
    assertThat(refused.exit()).isEqualTo(3);
    assertThat(refused.err()).contains("--erased D1", "--shared-chip-ids");
    shell.run(again, "--erased", "D1").ok();
    shell.run(again, "--report", report).ok();

    assertThat(report).content().contains("D1,K1,skipped", "D2,K2,issued");
  }

  @Test
  void keysWithoutIdsAreChosenAsPersonaliseChoosesThem() throws IOException {
    Path table =
        Files.writeString(
            folder.resolve("keys.csv"),
            "secret\n" + "31".repeat(20) + "\n" + "32".repeat(20) + "\n");
    List<Object> choice = List.of(table, "--secret-encoding", "hex", INIT, "--key");

    shell.run("personalise", choice, "2", card("a")).ok();
    shell.run("batch", choice, "2", "--ledger", folder.resolve("ledger"), card("b")).ok();
    shell.run("personalise", choice, "3", card("c")).fails(3, "no key");
    shell
        .run("batch", choice, "3", "--ledger", folder.resolve("ledger"), card("d"))
        .fails(3, "no key");

    List<String> otp = List.of("otp", "2", "--pin", "pass:246813");
    assertThat(shell.run(otp, card("b")).ok().out())
        .isEqualTo(shell.run(otp, card("a")).ok().out());
  }

  @Test
  void aDryRunNamesTheHash() {
    List<Object> run = List.of(batch, INIT, card("a"), "--dry-run", "--assume-hash", "sha256");

    assertThat(shell.run(run).ok().out()).contains("would get key K1 (SHA-256)");
    assertThat(shell.run(run, "--json").ok().json().findValuesAsText("hash"))
        .containsExactly("sha256");
  }

  @Test
  void voidsAPulledCardsDevice() {
    plugIn("one", pullOnceItHas(key(1), SimulatedCard.blank()));
    assertThat(shell.run(batch, INIT, "--card", "reader:one").err())
        .contains("Insert it again", "Device D1 is unfinished");

    shell.run(batch, "--void", "D1").fails(3, "may hold the keys", "--destroyed");

    assertThat(shell.run(batch, "--void", "D1", "--destroyed").ok().out()).contains("3 left");
  }

  @Test
  @DisabledOnOs(value = OS.WINDOWS, disabledReason = "It ends a process without a signal")
  void aSignalEndsTheBatchWithItsFilesWritten() throws IOException, InterruptedException {
    Path report = folder.resolve("report.csv");
    Process station =
        ChildProcesses.java(
            OneReader.class, folder, Shell.flatten(batch, INIT, "--report", report));
    try {
      assertThat(station.inputReader().readLine()).isEqualTo("writing");
      station.toHandle().destroy();
      station.waitFor();
    } finally {
      station.destroyForcibly();
    }

    assertThat(report).content().contains("D1,K1,issued", "D2,K2,free");
  }

  /** Runs p15 over one reader with a blank card, and says when the card is first used. */
  static final class OneReader {
    public static void main(String[] arguments) {
      Shell shell = new Shell();
      SimulatedCard card = SimulatedCard.blank();
      card.addListener((command, response) -> System.out.println("writing"));
      shell.readers.attach(card.terminal());
      shell.run(List.of(arguments));
    }
  }

  private void plugIn(String name, SimulatedCard card) {
    SimulatedReader reader = new SimulatedReader(name);
    reader.insert(card);
    shell.readers.attach(reader);
  }

  private List<String> card(String name) {
    return List.of("--card", "sim:" + folder.resolve(name));
  }
}
