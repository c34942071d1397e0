package org.p15kit.tool.cli;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.p15kit.keys.KeyPackages;
import org.p15kit.keys.model.Algorithm;
import org.p15kit.keys.model.Credentials;
import org.p15kit.keys.model.Device;
import org.p15kit.keys.model.KeyFormat;
import org.p15kit.keys.model.KeyPackage;
import org.p15kit.keys.model.Protection;
import org.p15kit.keys.model.ResponseFormat;
import org.p15kit.keys.model.Secret;
import org.p15kit.keys.model.SymmetricKey;
import org.p15kit.pkcs15.Token;
import org.p15kit.pkcs15.model.KeyOutcome;
import org.p15kit.sim.SimulatedCard;
import org.p15kit.tool.batch.ChildProcesses;

/** Key files with more keys than a spool keeps in memory. */
class LargeFileTest extends CommandFixture {
  private static final String KEY = "000102030405060708090a0b0c0d0e0f";
  private static final List<String> OPEN = List.of("--transport-key", "pass:" + KEY);
  private static final Protection ENCRYPTED = Protection.transportKey(HexFormat.of().parseHex(KEY));

  @Test
  void aDeviceGetsItsKeysFromWhereverTheyAreInTheFile() throws IOException {
    Path file = file(300, 2, KeyFormat.PSKC, ENCRYPTED);
    p15.run("personalise", file, OPEN, "--device", "D70", card(), "--init", PIN).ok();
    assertHolds(image(), key(70, 300), key(370, 300));
    // Without --device, the card's serial chooses.
    assertThat(p15.run("personalise", file, OPEN, card(), PIN).ok().out())
        .contains("key k70: already", "key k370: already");
  }

  @Test
  void aFaultInTheLastKeyStopsTheFirstCard() throws IOException {
    Path file = file(300, 1, KeyFormat.PSKC, ENCRYPTED);
    StringBuilder xml = new StringBuilder(Files.readString(file));
    int mac = xml.lastIndexOf("ValueMAC>", xml.lastIndexOf("ValueMAC>") - 1) + "ValueMAC>".length();
    xml.setCharAt(mac, xml.charAt(mac) == 'A' ? 'B' : 'A');
    Files.writeString(file, xml);
    Path ledger = folder.resolve("ledger");
    p15.run("personalise", file, OPEN, "--device", "D0", card(), "--init", PIN).fails(3, "MAC");
    p15.run("batch", file, OPEN, "--ledger", ledger, card(), "--init", PIN).fails(3, "MAC");
    assertThat(image()).doesNotExist();
    assertThat(ledger).doesNotExist();
  }

  @Test
  void aBatchIssuesAndExportsTheKeysThatItVerifiedThoughTheFileChanges() throws IOException {
    Path file = file(300, 2, KeyFormat.PSKC, Protection.plain());
    // The PIN is asked for once the file has been read.
    Shell saboteur =
        new Shell() {
          @Override
          public char[] ask(String prompt, boolean echo) {
            try {
              Files.writeString(file, Files.readString(file).replace("Value>c2Vj", "Value>AAAA"));
            } catch (IOException e) {
              throw new AssertionError(e);
            }
            return super.ask(prompt, echo);
          }
        };
    String before = Files.readString(file);
    Path issued = folder.resolve("issued.pskc");
    List<Object> export = List.of("--issued", issued, "--out-transport-key", "pass:" + KEY);
    saboteur
        .typing("123456", "123456")
        .run("batch", file, "--ledger", folder.resolve("ledger"), card(), "--init", export)
        .ok();
    assertThat(file).content().isNotEqualTo(before);
    assertHolds(image(), key(0, 300), key(300, 300));
    try (KeyPackage keys =
        KeyPackages.read(
            issued, Credentials.none().withTransportKey(HexFormat.of().parseHex(KEY)))) {
      assertThat(keys.keys())
          .map(SymmetricKey::secret)
          .containsExactly(key(0, 300).secret(), key(300, 300).secret());
    }
  }

  /** As objects, these keys would not fit in the heap. */
  @Test
  @Tag("external")
  void theCommandsRunInASmallHeap() throws Exception {
    Path csv = file(60_000, 1, KeyFormat.CSV, Protection.plain());
    inSmallHeap("personalise", csv, "--device", "D59999", card(), "--init", PIN);
    assertHolds(image(), key(59_999, 60_000));

    Path pskc = file(60_000, 1, KeyFormat.PSKC, ENCRYPTED);
    Path report = folder.resolve("report.csv");
    List<Object> files = List.of("--ledger", folder.resolve("ledger"), "--report", report);
    assertThat(inSmallHeap("batch", pskc, OPEN, files, card(), PIN, "--for", "privacyidea"))
        .contains("1 issued", "59999 left");
    assertThat(Files.readAllLines(report))
        .hasSize(60_001)
        .last()
        .asString()
        .startsWith("D59999,k59999,issued");
  }

  private String inSmallHeap(Object... arguments) throws Exception {
    Process process =
        ChildProcesses.java(
            Main.class,
            folder,
            Shell.flatten(arguments),
            "-Xmx24m",
            "-XX:+UseSerialGC",
            "-XX:TieredStopAtLevel=4");
    String output = new String(process.getInputStream().readAllBytes(), UTF_8);
    assertThat(process.waitFor()).as(output).isZero();
    return output;
  }

  /** Writes the first key of every device, then the second. */
  private Path file(int devices, int keysEach, KeyFormat format, Protection protection)
      throws IOException {
    Path file = folder.resolve("keys." + format.text());
    Iterable<SymmetricKey> keys =
        () -> IntStream.range(0, devices * keysEach).mapToObj(n -> key(n, devices)).iterator();
    KeyPackages.write(keys, file, format, protection);
    return file;
  }

  private static SymmetricKey key(int number, int devices) {
    return SymmetricKey.builder()
        .id("k" + number)
        .device(Device.builder().serial("D" + number % devices).build())
        .algorithmName(Algorithm.HOTP.uri())
        .responseFormat(ResponseFormat.decimal(6))
        .counter(0L)
        .secret(Secret.copyOf(("secret number " + (100_000 + number)).getBytes(US_ASCII)))
        .build();
  }

  private static void assertHolds(Path image, SymmetricKey... keys) throws IOException {
    try (Token token = Token.open(SimulatedCard.copyOf(image).terminal())) {
      token.login("123456".toCharArray());
      assertThat(token.contents().keys()).hasSameSizeAs(keys);
      assertThat(token.personalise(KeyPackage.of(List.of(keys))).keys())
          .allMatch(key -> key.action() == KeyOutcome.Action.KEEP);
    }
  }
}
