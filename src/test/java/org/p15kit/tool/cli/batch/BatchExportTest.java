package org.p15kit.tool.cli.batch;

import static org.assertj.core.api.Assertions.assertThat;
import static org.p15kit.tool.batch.BatchFixture.initialised;
import static org.p15kit.tool.batch.BatchFixture.key;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.p15kit.keys.KeyPackages;
import org.p15kit.keys.model.Credentials;
import org.p15kit.keys.model.KeyFormat;
import org.p15kit.keys.model.Protection;
import org.p15kit.keys.model.Secret;
import org.p15kit.keys.model.SymmetricKey;
import org.p15kit.tool.batch.BatchFixture;
import org.p15kit.tool.cli.Shell;

/** What {@code batch --issued} gives the validation server, and what it says beforehand. */
class BatchExportTest {
  private static final List<String> PIN = List.of("--pin", "pass:246813");
  private static final List<String> PASSWORD = List.of("--out-password", "pass:server");
  private static final String REPEATS = "of earlier runs";

  @TempDir Path folder;
  private final Shell shell = new Shell();
  private Path seeds;
  private Path issued;
  private List<Object> batch;
  private List<Object> export;

  @BeforeEach
  void nameFiles() {
    seeds = folder.resolve("seeds.pskc");
    issued = folder.resolve("issued");
    batch = List.of("batch", seeds, "--ledger", folder.resolve("ledger"), "--init", PIN);
    export = List.of("--issued", issued, PASSWORD);
  }

  @Test
  void anExportThatRepeatsEarlierRunsSaysSoAndItsAdviceWorks() throws IOException {
    write(key(1), key(2), key(3));
    assertThat(shell.run(batch, export, card("a")).ok().err()).doesNotContain(REPEATS);

    assertThat(shell.run(batch, export, card("b")).ok().err())
        .contains("repeats 1 key " + REPEATS, "resets its counter", "--status --issued-since 20");
    assertThat(exported()).extracting(SymmetricKey::id).containsExactly("K1", "K2");

    assertThat(shell.run(batch, export, card("c"), "--issued-since", "this-run").ok().err())
        .doesNotContain(REPEATS);
    assertThat(exported()).extracting(SymmetricKey::id).containsExactly("K3");
  }

  @Test
  void aTimeLeavesOutWhatWasIssuedBeforeIt() throws IOException {
    write(key(1));
    Path report = folder.resolve("report.csv");
    shell.run(batch, card("a"), "--report", report).ok();
    String time = Files.readAllLines(report).get(1).split(",", -1)[7];
    List<Object> since = List.of(batch, "--status", export, "--issued-since");

    for (String later : List.of("2999-01-01", "2999-01-01T08:00", "2999-01-01T08:00+02:00")) {
      assertThat(shell.run(since, later).ok().err()).contains("was not written");
    }
    assertThat(issued).doesNotExist();
    shell.run(since, time).ok();
    assertThat(exported()).containsExactly(BatchFixture.exported(key(1)));
    shell.run(since, "yesterday").fails(2, "this-run");
    shell.run(batch, "--issued-since", "this-run").fails(2, "needs --issued");
  }

  @Test
  void aKeyThatTheServerWouldLoseStopsTheBatchBeforeAnyCard() throws IOException {
    write(key(1), key(2), onDevice(key(3), 2));

    for (List<?> kind : List.of(export, List.of("--dry-run"))) {
      Shell.Result result = shell.run(batch, kind, "--for", "privacyidea", card("a"));
      assertThat(result.exit()).isEqualTo(3);
      assertThat(result.err()).contains("K3", "one key under a serial");
    }

    assertThat(folder.resolve("a")).doesNotExist();
    assertThat(shell.run(batch, export, card("a")).ok().err())
        .contains("would lose a key of device D2");
  }

  @Test
  void aCardWhoseOwnSerialTheServerRejectsIsNotWritten() throws IOException {
    write(key(1));
    initialised("no/1", "246813".toCharArray()).saveCopy(folder.resolve("a"));
    byte[] before = Files.readAllBytes(folder.resolve("a"));

    Shell.Result result = shell.run(batch, export, "--for", "privacyidea", card("a"));

    assertThat(result.exit()).isEqualTo(3);
    assertThat(result.err()).contains("was not written", "takes a serial of");
    assertThat(result.out()).contains("0 issued", "1 left");
    assertThat(folder.resolve("a")).hasBinaryContent(before);
  }

  @Test
  void aSecondFilesKeyMustNotTakeThePlaceOfTheFirstOnTheServer() throws IOException {
    write(key(1));
    shell.run(batch, card("a")).ok();
    write(onDevice(key(2), 1));
    List<Object> more = List.of(batch, "--match", "serial", export, card("a"), "--for");

    assertThat(shell.run(more, "privacyidea").err()).contains("one key under a serial");
    // FreeIPA names a token by its key's id.
    assertThat(shell.run(more, "freeipa").ok().out()).contains("1 issued");
  }

  @Test
  void keysThatTheServerGoesWithoutNeitherStopACardNorCountAsRepeated() throws IOException {
    write(cipherKey(1), onDevice(cipherKey(4), 2), key(2), key(3));
    List<Object> run = List.of(batch, export, "--for", "privacyidea");

    assertThat(shell.run(run, card("a")).ok().err()).contains("each AES key is left out");
    assertThat(issued).doesNotExist();
    assertThat(shell.run(run, card("b")).ok().err()).doesNotContain(REPEATS);

    assertThat(shell.run(run, card("c")).ok().err()).contains("repeats 1 key " + REPEATS);
    assertThat(exported()).extracting(SymmetricKey::id).containsExactly("K2", "K3");
  }

  @Test
  void theExportHasTheCardsCounterWhereThatHasMoved() throws IOException {
    write(key(1));
    shell.run("personalise", seeds, "--init", PIN, card("a")).ok();
    for (int used = 0; used < 10; used++) {
      shell.run("otp", "K1", PIN, card("a")).ok();
    }

    Shell.Result refused = shell.run(batch, export, "--for", "linotp", card("a"));
    assertThat(refused.err()).contains("from counter 10");
    assertThat(refused.out()).contains("0 issued");

    shell.run(batch, export, "--for", "privacyidea", card("a")).ok();
    assertThat(exported()).extracting(SymmetricKey::counter).containsExactly(10L);
  }

  @Test
  void aServerThatTakesNoEncryptedFileNeedsPlainSpelledOut() throws IOException {
    write(key(1).toBuilder().userId("user1").build());
    List<Object> run = List.of(batch, card("a"), "--issued", issued, "--for", "pam-oath");

    shell.run(run, PASSWORD).fails(2, "--plain");
    assertThat(shell.run(run, "--plain").ok().out()).contains("usersfile");

    String seed = HexFormat.of().formatHex(key(1).secret().bytes());
    assertThat(Files.readString(issued).strip().split("\\s+"))
        .startsWith("HOTP/E/6", "user1", "-", seed);
    assertThat(shell.run(run, "--plain", "--json").ok().json().get("server").asText())
        .isEqualTo("pam-oath");
  }

  private void write(SymmetricKey... keys) throws IOException {
    KeyPackages.write(List.of(keys), seeds, KeyFormat.PSKC, Protection.plain());
  }

  private List<SymmetricKey> exported() throws IOException {
    return KeyPackages.read(issued, Credentials.none().withPassword("server".toCharArray())).keys();
  }

  private static SymmetricKey cipherKey(int number) {
    SymmetricKey seed = key(number);
    byte[] value = new byte[16];
    Arrays.fill(value, (byte) number);
    return SymmetricKey.builder()
        .id(seed.id())
        .device(seed.device())
        .algorithmName("aes")
        .secret(Secret.copyOf(value))
        .build();
  }

  private static SymmetricKey onDevice(SymmetricKey key, int device) {
    return key.toBuilder().device(key(device).device()).build();
  }

  private List<String> card(String name) {
    return List.of("--card", "sim:" + folder.resolve(name));
  }
}
