package org.p15kit.tool.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The command on files that others wrote, judged by their manifests and by oathtool. */
@Tag("external")
class PeersTest extends CommandFixture {
  private static final Path SHARED = Path.of(System.getProperty("p15kit.shared"));
  private static final Path FIGURES = SHARED.resolve("corpus/key-packages/python-pskc/rfc6030");
  private static final Path CARD_FILES = SHARED.resolve("corpus/card-files");
  private static final String RFC_SECRET = "3132333435363738393031323334353637383930";
  private static final String FIGURE_6_KEY = "pass:12345678901234567890123456789012";

  private String oathtool(Object... arguments) {
    return ExternalCommands.output(folder, "oathtool", List.of(arguments));
  }

  @ParameterizedTest
  @CsvSource({
    "3, 12345678, --password, pass:unused",
    "6, 12345678, --transport-key, " + FIGURE_6_KEY,
    "7, 123456, --password, pass:qwerty"
  })
  void theFiguresOfRfc6030GiveOathtoolsCodes(int figure, String id, String option, String secret) {
    Path file = FIGURES.resolve("figure" + figure + ".pskcxml");
    for (int counter = 0; counter < 3; counter++) {
      p15.run("personalise", file, option, secret, card(), "--init", PIN).ok();
      assertThat(otp(id)).isEqualTo(oathtool("-d8", "-c", counter, RFC_SECRET));
    }
  }

  @Test
  void pyasn1sPackageGivesOathtoolsCodesUnderItsOwnPin() throws IOException {
    ExternalCommands.output(
        folder, "/usr/bin/python3", SHARED.resolve("tools/make_rfc6031.py"), folder);
    JsonNode keys =
        new ObjectMapper().readTree(folder.resolve("manifest.json").toFile()).at("/0/keys");
    List<Object> signed =
        List.of(folder.resolve("signed.der"), "--trust", folder.resolve("cert.pem"));
    List<Object> enveloped =
        List.of(folder.resolve("enveloped-rsa.der"), "--private-key", folder.resolve("key.pem"));
    long counter = keys.at("/0/counter").asLong();
    for (List<Object> file : List.of(signed, enveloped)) {
      p15.run("personalise", file, "--device-binding", "binding", card(), "--init", PIN).ok();
      assertThat(p15.run("otp", "hotp-1", card(), "--pin", "pass:1234").ok().out().strip())
          .isEqualTo(oathtool("-d8", "-c", counter++, keys.at("/0/secret_hex").asText()));
    }
    p15.run("otp", "hotp-1", card(), PIN).fails(4);
    assertThat(triesLeft("user")).isEqualTo(3);
    assertThat(otp("totp-1", "--time", 1_900_000_000))
        .isEqualTo(
            oathtool("--totp=sha256", "-s60", "-N@1900000000", keys.at("/1/secret_hex").asText()));
    p15.run("object", "put", folder.resolve("cert.pem"), card(), PIN).ok();
    p15.run(
            "object",
            "get",
            "cert.pem",
            "--kind",
            "certificate",
            card(),
            "-o",
            folder.resolve("got"))
        .ok();
    assertThat(ExternalCommands.output(folder, "openssl", "x509", "-inform", "der", "-in", "got"))
        .isEqualTo(Files.readString(folder.resolve("cert.pem")).strip());
  }

  @Test
  void failuresAreOneLineAndLeaveTheCardsFilesUnchanged() throws IOException {
    p15.run("init", card(), PIN, "--serial", "987654321").ok();
    Map<String, String> before = cardFiles();
    Path six = FIGURES.resolve("figure6.pskcxml");
    Path badMac = write("bad-mac", Files.readString(six).replace("Su+Nvt", "Su+Nvu"));
    p15.run("personalise", FIGURES.resolve("figure7.pskcxml"), "--password", "pass:x", card(), PIN)
        .fails(3, "password");
    p15.run("personalise", badMac, "--transport-key", FIGURE_6_KEY, card(), PIN).fails(3, "MAC");
    p15.run("personalise", six, "--transport-key", FIGURE_6_KEY, card(), WRONG_PIN).fails(4, "PIN");
    p15.run("personalise", six, "--transport-key", FIGURE_6_KEY, PIN).fails(5, "reader");
    assertThat(cardFiles()).isEqualTo(before);
  }

  @Test
  void everyCardFileDecodesToItsManifestsValues() throws IOException {
    JsonNode manifest = new ObjectMapper().readTree(CARD_FILES.resolve("manifest.json").toFile());
    assertThat(manifest).hasSize(32);
    for (JsonNode entry : manifest) {
      String kind = entry.get("kind").asText();
      List<Object> decode = List.of("decode", kind, CARD_FILES.resolve(entry.get("file").asText()));
      JsonNode records = p15.run(decode, "--json").ok().json().get("records");
      assertThat(records).as("%s", decode).hasSize(entry.get("objects").asInt());
      if (!kind.equals("odf")) {
        assertThat(kind.equals("softtoken") ? records.at("/0/objects") : records)
            .map(record -> record.get("label"))
            .as("%s", decode)
            .containsExactlyElementsOf(entry.get("labels"));
      }
      assertThat(p15.run(decode).ok().out()).contains("Record " + records.size() + ":");
    }
  }

  @Test
  void theSampleIsValidPskc() {
    assertThat(ExternalCommands.output(folder, "pskctool", "--validate", DEMO)).isEqualTo("OK");
  }
}
