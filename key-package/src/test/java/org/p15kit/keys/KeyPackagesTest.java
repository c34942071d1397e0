package org.p15kit.keys;

import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;
import static org.p15kit.keys.testing.Samples.hex;
import static org.p15kit.keys.testing.Samples.refused;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.p15kit.keys.model.Credentials;
import org.p15kit.keys.model.KeyFormat;
import org.p15kit.keys.model.KeyPackage;
import org.p15kit.keys.model.KeyPackageException.Reason;
import org.p15kit.keys.model.Progress;
import org.p15kit.keys.model.Protection;
import org.p15kit.keys.model.ReadReport;
import org.p15kit.keys.model.SymmetricKey;
import org.p15kit.keys.model.WriteReport;
import org.p15kit.keys.testing.Samples;

class KeyPackagesTest {
  private static final byte[] KEK = hex(Samples.TRANSPORT_KEY);
  private static final Credentials NONE = Credentials.none();

  @TempDir Path folder;

  private Path file(byte[] content) throws IOException {
    return Files.write(folder.resolve("in"), content);
  }

  private Path damagedInItsLastRow() throws IOException {
    return file(("serial,secret\nA," + Samples.SEED + "\nB,123\n").getBytes(UTF_8));
  }

  private WriteReport convert(Path in, KeyFormat format, Protection protection) throws IOException {
    return KeyPackages.convert(in, NONE, folder.resolve("out"), format, protection, Progress.NONE);
  }

  private List<SymmetricKey> generate(SymmetricKey.Builder template, String... serials)
      throws IOException {
    Path out = folder.resolve("out");
    KeyPackages.generate(
        template.build(),
        List.of(serials),
        out,
        KeyFormat.RFC6031,
        Protection.plain(),
        Progress.NONE);
    return KeyPackages.read(out, NONE).keys();
  }

  @Test
  void asksOnlyForWhatTheFileNeedsAndOnlyOnce() throws IOException {
    List<Reason> asked = new ArrayList<>();
    Credentials asking =
        NONE.withPrompt(
            (need, given) -> {
              asked.add(need.reason());
              return given.withTransportKey(KEK);
            });
    SymmetricKey key = Samples.hotp("1");
    KeyPackages.read(Samples.written(KeyFormat.RFC6031, Protection.plain(), key), asking);
    assertThat(asked).isEmpty();
    byte[] encrypted = Samples.written(KeyFormat.RFC6031, Protection.transportKey(KEK), key);
    assertThat(KeyPackages.read(encrypted, asking).keys()).containsExactly(key);
    assertThat(asked).containsExactly(Reason.NEEDS_TRANSPORT_KEY);
    Credentials unhelpful = NONE.withPrompt((need, given) -> given);
    refused(Reason.NEEDS_TRANSPORT_KEY, () -> KeyPackages.read(encrypted, unhelpful));
  }

  @Test
  void streamsNoKeyOfAFileThatFailsLater() throws IOException {
    Path in = damagedInItsLastRow();
    List<SymmetricKey> seen = new ArrayList<>();
    refused(Reason.MALFORMED, () -> KeyPackages.stream(in, NONE, seen::add, Progress.NONE));
    assertThat(seen).isEmpty();
  }

  @Test
  void streamsEachKeyOnceWithRisingProgress() throws IOException {
    SymmetricKey[] keys =
        IntStream.range(0, 2500).mapToObj(i -> Samples.hotp("" + i)).toArray(SymmetricKey[]::new);
    Path in = file(Samples.written(KeyFormat.CSV, Protection.plain(), keys));
    List<SymmetricKey> seen = new ArrayList<>();
    List<Double> parts = new ArrayList<>();
    ReadReport report = KeyPackages.stream(in, NONE, seen::add, (count, part) -> parts.add(part));
    assertThat(seen).isEqualTo(List.of(keys));
    assertThat(report.keyCount()).isEqualTo(2500);
    assertThat(parts).isSorted().doesNotHaveDuplicates().hasSize(6).endsWith(1.0);
  }

  @Test
  void aFailedConversionLeavesTheTargetAsItWas() throws IOException {
    Path in = damagedInItsLastRow();
    Path out = Files.writeString(folder.resolve("out"), "before");
    refused(Reason.MALFORMED, () -> convert(in, KeyFormat.CSV, Protection.plain()));
    assertThat(out).hasContent("before");
    assertThat(folder.toFile().list()).containsExactlyInAnyOrder("in", "out");
  }

  @Test
  @DisabledOnOs(value = OS.WINDOWS, disabledReason = "it has access lists instead of modes")
  void onlyTheOwnerReadsWhatIsWritten() throws IOException {
    generate(SymmetricKey.builder().algorithmName("hotp"), "A");
    assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(folder.resolve("out"))))
        .isEqualTo("rw-------");
  }

  @Test
  void refusesProtectionThatCannotWork() throws IOException {
    Path in = damagedInItsLastRow();
    refused(Reason.NEEDS_OPTION, () -> convert(in, KeyFormat.CSV, Protection.transportKey(KEK)));
    refused(Reason.UNSUPPORTED, () -> convert(in, KeyFormat.SAFEWORD, Protection.plain()));
    refused(
        Reason.INVALID_INPUT, () -> convert(in, KeyFormat.PSKC, Protection.password(new char[0])));
    refused(
        Reason.INVALID_INPUT,
        () -> convert(in, KeyFormat.PSKC, Protection.transportKey(new byte[5])));
    refused(Reason.INVALID_INPUT, () -> Samples.written(KeyFormat.CSV, Protection.plain()));
  }

  @Test
  void namesFilesThatCannotBeOpened() {
    assertThat(refused(Reason.FILE_ACCESS, () -> KeyPackages.read(folder.resolve("no"), NONE)))
        .contains("no such file");
    assertThat(refused(Reason.FILE_ACCESS, () -> KeyPackages.read(folder, NONE)))
        .contains("folder");
  }

  @ParameterizedTest
  @CsvSource({
    "'', empty",
    "504b03041400, ZIP",
    "1f8b0800, compressed",
    "0102fffe03, not a key file"
  })
  void namesFilesThatAreNoKeyFiles(String content, String words) {
    assertThat(refused(Reason.MALFORMED, () -> KeyPackages.read(hex(content), NONE)))
        .contains(words);
  }

  @Test
  void readsArmourHoweverItWasSaved() throws IOException {
    byte[] der = Samples.written(KeyFormat.RFC6031, Protection.plain(), Samples.full());
    String base64 = Base64.getMimeEncoder().encodeToString(der);
    String pem =
        "Your keys:\n  -----BEGIN KEY PACKAGE-----\n" + base64 + "\n-----END KEY PACKAGE-----";
    for (String text : List.of(base64, pem, "\uFEFF" + pem.replace("\r\n", " "))) {
      assertThat(KeyPackages.read(text.getBytes(UTF_8), NONE).keys())
          .containsExactly(Samples.full());
      assertThat(KeyPackages.read(text.getBytes(UTF_16LE), NONE).keys()).hasSize(1);
    }
    refused(Reason.UNSUPPORTED, () -> KeyPackages.read((pem + "\n" + pem).getBytes(UTF_8), NONE));
  }

  @ParameterizedTest
  @CsvSource({"hotp,, 20", "totp, SHA256, 32", "aes128,, 16", "aes,, 32", "3des,, 24"})
  void generatesADifferentKeyForEachSerial(String algorithm, String suite, int length)
      throws IOException {
    List<SymmetricKey> keys =
        generate(SymmetricKey.builder().algorithmName(algorithm).suite(suite), "01", "02");
    assertThat(keys)
        .extracting(SymmetricKey::id, key -> key.device().serial(), key -> key.secret().length())
        .containsExactly(tuple("01", "01", length), tuple("02", "02", length));
    assertThat(keys.get(0).secret()).isNotEqualTo(keys.get(1).secret());
  }

  @Test
  void generatesNothingForARepeatedSerial() {
    refused(
        Reason.INVALID_INPUT,
        () -> generate(SymmetricKey.builder().algorithmName("hotp"), "A", "A"));
    assertThat(folder).isEmptyDirectory();
  }

  @Test
  void warnsOfADuplicateKey() throws IOException {
    byte[] twice =
        Samples.written(KeyFormat.CSV, Protection.plain(), Samples.hotp("1"), Samples.hotp("1"));
    assertThat(KeyPackages.read(twice, NONE).warnings())
        .containsExactly("one device has several keys with the same id (key 1)");
  }

  @Test
  void closingWipesTheSecrets() throws IOException {
    KeyPackage keys =
        KeyPackages.read(
            Samples.written(KeyFormat.CSV, Protection.plain(), Samples.hotp("1")), NONE);
    keys.close();
    assertThatThrownBy(() -> keys.keys().get(0).secret().bytes())
        .isInstanceOf(IllegalStateException.class)
        .hasMessageContaining("wiped");
  }
}
