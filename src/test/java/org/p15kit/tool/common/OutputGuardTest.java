package org.p15kit.tool.common;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.UserDefinedFileAttributeView;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.p15kit.keys.KeyPackages;
import org.p15kit.keys.model.Credentials;
import org.p15kit.keys.model.KeyFormat;
import org.p15kit.keys.model.KeyPackageException;
import org.p15kit.keys.model.Progress;
import org.p15kit.keys.model.Protection;
import org.p15kit.tool.cli.CommandFixture;
import org.p15kit.tool.cli.Shell;

/** What each output may replace, and what it may not. */
@DisabledOnOs(value = OS.WINDOWS, disabledReason = "makes symbolic links")
class OutputGuardTest extends CommandFixture {
  private static final Path RELEASED = ROOT.resolve("src/test/resources/outputs-v1");
  private static final String KEY = "000102030405060708090a0b0c0d0e0f";
  private static final List<String> ENCRYPTED = List.of("--out-transport-key", KEY);
  private static final List<String> PLAIN_CSV = List.of("--to", "csv", "--plain");

  private Path file(String name) {
    return folder.resolve(name);
  }

  private List<Object> batch(Object... more) {
    return List.of("batch", DEMO, "--ledger", file("own.ledger"), List.of(more));
  }

  /** Issues the sample to the card, which also gets an object. */
  private void issue() throws IOException {
    p15.run(batch("--init", card(), PIN)).ok();
    p15.run("object", "put", write("note", "hello"), card(), PIN).ok();
  }

  /** The commands that replace the file that they are given. */
  private Map<String, Function<Path, List<Object>>> outputs(List<String> force) {
    return Map.of(
        "trace", out -> List.of("list", card(), "--trace", out),
        "report", out -> batch("--status", "--report", out),
        "issued", out -> batch("--status", "--issued", out, ENCRYPTED),
        "convert", out -> List.of("keys", "convert", DEMO, "-o", out, PLAIN_CSV, force),
        "generate", out -> List.of("keys", "generate", "--count", 1, "-o", out, ENCRYPTED, force),
        "object", out -> List.of("object", "get", "note", card(), "-o", out, force));
  }

  private List<Path> namesOf(Path file) throws IOException {
    Path elsewhere = Files.createTempDirectory(folder, "links");
    return List.of(
        file,
        Files.createSymbolicLink(elsewhere.resolve("soft"), file),
        Files.createLink(elsewhere.resolve("hard"), file),
        Files.createSymbolicLink(elsewhere.resolve("up"), folder).resolve(file.getFileName()));
  }

  private void assertRefused(Path kept, Object... command) throws IOException {
    byte[] before = Files.readAllBytes(kept);
    Shell.Result result = p15.run(command);
    assertThat(result.exit()).as("%s", Shell.flatten(command)).isEqualTo(2);
    assertThat(result.err()).contains("overwrite");
    assertThat(kept).hasBinaryContent(before);
  }

  /** Returns the files of another job that nothing may replace. */
  private List<Path> irreplaceable() throws IOException {
    List<Object> other = List.of("--ledger", file("l"), "--pin-letters", file("letters"));
    p15.run("batch", DEMO, other, "--init", "--random-pins", "--card", "sim:" + file("image")).ok();
    p15.run("init", "--card", "token:" + file("token"), "--pin", "pass:long enough").ok();
    String resaved = Files.readString(file("letters")).replace(',', ';');
    Files.writeString(file("letters in UTF-16"), resaved, StandardCharsets.UTF_16);
    return List.of(
        file("l"), file("letters"), file("letters in UTF-16"), file("image"), file("token"));
  }

  @Test
  void noOutputReplacesALedgerLettersAnImageOrATokenEvenIfForced() throws IOException {
    issue();
    for (Path kept : irreplaceable()) {
      for (Path name : namesOf(kept)) {
        for (var output : outputs(List.of("--force")).values()) {
          assertRefused(kept, output.apply(name));
        }
      }
    }
    for (String name : List.of("l-journal", "l-wal", "image.lock", ".token.lock")) {
      p15.run("list", card(), "--trace", file(name)).fails(2, "journal or lock");
    }
  }

  @Test
  void theLibraryReplacesNoneOfThemEither() throws IOException {
    for (Path kept : irreplaceable()) {
      byte[] before = Files.readAllBytes(kept);
      assertThatThrownBy(
              () ->
                  KeyPackages.convert(
                      DEMO,
                      Credentials.none(),
                      kept,
                      KeyFormat.CSV,
                      Protection.plain(),
                      Progress.NONE))
          .isInstanceOf(KeyPackageException.class)
          .hasMessageContaining("never overwritten");
      assertThat(kept).hasBinaryContent(before);
    }
  }

  @Test
  void aBatchWritesAllItsFilesTwice() {
    List<Object> files =
        List.of("--trace", file("t"), "--report", file("r"), "--issued", file("i"), ENCRYPTED);
    for (int run = 0; run < 2; run++) {
      p15.run(batch("--init", card(), PIN, files)).ok();
      assertThat(List.of(file("t"), file("r"), file("i")))
          .allSatisfy(written -> assertThat(written).isNotEmptyFile());
    }
  }

  @Test
  void noStoreIsMadeInThePlaceOfAnotherKindOfFile() throws IOException {
    List<Path> files = new ArrayList<>(irreplaceable());
    files.add(Files.copy(DEMO, file("vendor.pskc")));
    for (Path kept : files) {
      byte[] before = Files.readAllBytes(kept);
      List<Object> fresh = List.of("--init", "--card", "sim:" + file("new"), PIN);
      Map<String, List<Object>> commands =
          Map.of(
              "", List.of("sim", "new", kept),
              "image", List.of("init", "--erase", "--yes", "--card", "sim:" + kept, PIN),
              "token", List.of("init", "--erase", "--yes", "--card", "token:" + kept, PIN),
              "l", List.of("batch", DEMO, "--ledger", kept, fresh),
              "letters", batch("--pin-letters", kept, fresh));
      commands.forEach(
          (itsOwnKind, command) -> {
            if (!kept.equals(file(itsOwnKind))) {
              assertThat(p15.run(command).exit()).as("%s", command).isNotZero();
              assertThat(kept).hasBinaryContent(before);
            }
          });
    }
  }

  @Test
  void noOutputReplacesAnInput() throws IOException {
    issue();
    Path secret = write("secret", "123456");
    Path keys = file("keys.csv");
    p15.run("keys", "convert", DEMO, "-o", keys, PLAIN_CSV).ok();
    for (Path name : namesOf(secret)) {
      String source = "file:" + secret;
      assertRefused(secret, "list", card(), "--pin=" + source, "--trace=" + name);
      assertRefused(secret, batch("--status", "--password", source, "--report", name));
      assertRefused(secret, "object", "get", "note", card(), "--pin", source, "-o", name);
      assertRefused(secret, "object", "put", secret, card(), PIN, "--trace", name);
      List<Object> convert = List.of("keys", "convert", DEMO, "--to", "pskc", "--force");
      assertRefused(secret, convert, "--out-password", source, "-o", name);
      assertRefused(secret, convert, "--out-recipient", secret, "-o", name);
    }
    for (Path name : namesOf(keys)) {
      assertRefused(keys, "keys", "convert", keys, "-o", name, PLAIN_CSV, "--force");
    }
  }

  @Test
  void twoOutputsNeverShareAFileThatIsYetToBeMade() throws IOException {
    Path link = Files.createSymbolicLink(file("link"), file("own.ledger"));
    Path letters = file("letters");
    List<Object> fresh = batch("--init", card(), PIN, "--pin-letters", letters);
    for (Path name : List.of(file("own.ledger"), link, file("own.ledger-wal"), letters, image())) {
      p15.run(fresh, "--trace", name).fails(2, "named twice");
      p15.run(fresh, "--report", name).fails(2, "named twice");
    }
    assertThat(folder.toFile().list()).containsExactly("link");
  }

  @Test
  void noOutputReplacesAVendorsSeedsOrFreshKeysUnasked() throws IOException {
    issue();
    p15.run("keys", "generate", "--count", 2, "-o", file("box.pskc"), ENCRYPTED).ok();
    p15.run("keys", "generate", "--count", 2, "-o", file("box.der"), "--to=rfc6031", ENCRYPTED)
        .ok();
    List<Path> seeds =
        List.of(
            Files.copy(DEMO, file("vendor.pskc")),
            Files.copy(ROOT.resolve("examples/box.pskc"), file("vendor box.pskc")),
            write("vendor.csv", "serial,secret\nA1,3132333435363738393031323334353637383930\n"),
            write("vendor.txt", "otpauth://totp/a?secret=GEZDGNBVGY3TQOJQGEZDGNBVGY3TQOJQ\n"),
            write("vendor.xml", "<Tokens><Token><Seed>1234</Seed></Token></Tokens>"),
            write("vendor.dat", "! seeds\nA1:MTIzNDU2Nzg5MDEyMzQ1Njc4OTA=:AA==\n"),
            file("box.pskc"),
            Files.copy(file("box.pskc"), file("unmarked.pskc")),
            Files.copy(file("box.der"), file("unmarked.der")));
    for (Path kept : seeds) {
      for (var output : outputs(List.of()).values()) {
        assertRefused(kept, output.apply(kept));
      }
    }
    p15.run("keys", "convert", DEMO, "-o", seeds.get(0), PLAIN_CSV).fails(2, "--force");
    p15.run("keys", "convert", DEMO, "-o", seeds.get(0), PLAIN_CSV, "--force").ok();
    assertThat(seeds.get(0)).content().startsWith("id,serial,");
  }

  @Test
  void eachOutputReplacesItsEarlierSelfAnEmptyFileOrANote() throws IOException {
    issue();
    for (var output : outputs(List.of()).entrySet()) {
      if (!output.getKey().equals("generate")) {
        for (String before : List.of("", "old\n")) {
          Path out = write(output.getKey() + before.length(), before);
          p15.run(output.getValue().apply(out)).ok();
          p15.run(output.getValue().apply(out)).ok();
          assertThat(out).content().isNotEqualTo(before);
        }
      }
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "trace.txt",
        "report.csv",
        "issued.pskc",
        "convert.pskc",
        "convert.pskc-2006",
        "convert.csv",
        "convert.der",
        "object.der"
      })
  void anOutputOfVersion1IsReplacedByOneOfItsKind(String name) throws IOException {
    issue();
    Path out = Files.copy(RELEASED.resolve(name), file(name));

    p15.run(outputs(List.of()).get(name.substring(0, name.indexOf('.'))).apply(out)).ok();

    assertThat(Files.mismatch(out, RELEASED.resolve(name))).isNotNegative();
  }

  /** A copy has lost its extended attributes, as has every file on some file systems. */
  @ParameterizedTest
  @ValueSource(
      strings = {
        "--to=pskc",
        "--to=pskc-2006",
        "--to=rfc6031",
        "--to=csv",
        "--for=privacyidea",
        "--for=linotp",
        "--for=freeipa",
        "--for=ykman",
        "--for=keycloak",
        "--for=entra",
        "--for=pam-oath"
      })
  void anUnmarkedConversionIsReplacedOnlyIfNoKeyIsLost(String format) throws IOException {
    Object protection = format.matches(".*(csv|keycloak|entra|oath|ykman)") ? "--plain" : ENCRYPTED;
    List<Object> convert = List.of("keys", "convert", format, protection);
    Path first = generate("first");
    p15.run(convert, first, "-o", file("marked")).ok();
    Path unmarked = Files.copy(file("marked"), file("unmarked"));

    assertRefused(unmarked, convert, generate("second"), "-o", unmarked);
    p15.run(convert, first, "-o", unmarked).ok();
  }

  @Test
  void aMarkedConversionIsReplacedByAnyUntilItsContentChanges() throws IOException {
    assumeTrue(
        Files.getFileStore(folder).supportsFileAttributeView(UserDefinedFileAttributeView.class),
        "the temporary folder has no extended attributes");
    Path users = file("users.oath");
    List<Object> convert = List.of("keys", "convert", "--for", "pam-oath", "--plain", "-o", users);
    p15.run(convert, generate("first")).ok();
    Path second = generate("second");
    p15.run(convert, second).ok();

    String used = Files.readString(users).strip() + "\t0\t123456\t2024-01-01T00:00:00L\n";
    Files.writeString(users, used);

    assertRefused(users, convert, second);
  }

  @Test
  void aTraceGoesToStandardOutputAndToDevices() throws IOException {
    personaliseDemo();
    assertThat(p15.run("list", card(), "--trace", "/dev/stdout").ok().out())
        .startsWith("> 00A4")
        .contains("Card DEMO0001");
    assertThat(p15.run("list", card(), "--trace", "/dev/stderr").ok().err()).startsWith("> 00A4");
    p15.run("list", card(), "--trace", "/dev/null").ok();
  }

  private Path generate(String name) {
    List<Object> key = List.of("--count", 1, "--algorithm", "totp", "--user", "ada@example.com");
    p15.run("keys", "generate", key, "-o", file(name), "--plain").ok();
    return file(name);
  }
}
