package org.p15kit.tool.cli.keyfile;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.p15kit.tool.cli.CommandFixture;
import org.p15kit.tool.cli.Shell;

/** What the commands say and do when a key file leaves open how its codes are made. */
class AssumeOptionsTest extends CommandFixture {
  /** RFC 6238's seed for SHA-256. */
  private static final String SEED = "31323334353637383930".repeat(3) + "3132";

  private static final List<String> ANSWERS =
      List.of(
          "--assume-type totp --assume-hash sha256 --assume-digits 8 --assume-step 30".split(" "));

  private Path seeds() throws IOException {
    return write("seeds.csv", "id,serial,seed,user\nk,4001," + SEED + ",zoe\n");
  }

  @Test
  void eachCommandNamesEachOptionOnce() throws IOException {
    Path seeds = seeds();
    for (List<?> command :
        List.of(
            List.of("keys", "show", seeds),
            List.of("keys", "show", seeds, "--json"),
            List.of("keys", "convert", seeds, "-o", folder.resolve("a"), "--to", "pskc", "--plain"),
            List.of(
                "keys", "convert", seeds, "-o", folder.resolve("b"), "--for", "linotp", "--plain"),
            List.of("personalise", seeds, card(), "--init", PIN, "--dry-run"),
            List.of("personalise", seeds, card(), "--init", PIN, "--json"))) {
      Shell.Result result = p15.run(command, "--assume-type", "totp").ok();
      assertThat(result.out() + result.err())
          .as("%s", command)
          .containsOnlyOnce("--assume-hash")
          .containsOnlyOnce("--assume-digits")
          .containsOnlyOnce("--assume-step")
          .doesNotContain("--assume-type");
    }
    assertThat(p15.run("keys", "show", seeds).ok().err()).containsOnlyOnce("--assume-type");
    assertThat(p15.run("keys", "show", seeds, ANSWERS).ok().err()).isEmpty();
  }

  @Test
  void theAnswersReachTheCardAndEveryListing() throws IOException {
    List<?> personalise = List.of("personalise", seeds(), ANSWERS, card(), "--init", PIN);
    assertThat(p15.run("keys", "show", seeds(), ANSWERS).ok().out()).contains("sha256");
    assertThat(p15.run(personalise, "--dry-run").ok().out()).contains("SHA-256");
    assertThat(p15.run(personalise, "--json").ok().json().at("/keys/0/hash").asText())
        .isEqualTo("sha256");
    assertThat(otp("k", "--time", 59)).isEqualTo("46119246");
    assertThat(p15.run("list", card(), PIN).ok().out()).contains("sha256");
    JsonNode key = list().at("/keys/0");
    assertThat(List.of(key.get("hash").asText(), key.get("user").asText()))
        .containsExactly("sha256", "zoe");
    assertThat(key.get("drift").isNull()).isTrue();
  }

  @Test
  void aKeyThatIsLeftAloneShowsTheCardsHash() throws IOException {
    p15.run("personalise", seeds(), card(), "--init", PIN).ok();
    assertThat(p15.run("personalise", seeds(), ANSWERS, card(), PIN).ok().out())
        .contains("left alone", "SHA-1")
        .doesNotContain("SHA-256");
  }

  @Test
  void aConversionCarriesTheAnswers() throws IOException {
    Path copy = folder.resolve("copy.pskc");
    p15.run("keys", "convert", seeds(), ANSWERS, "-o", copy, "--to", "pskc", "--plain").ok();
    assertThat(p15.run("keys", "show", copy, "--json").ok().json().get("keys"))
        .isEqualTo(p15.run("keys", "show", seeds(), ANSWERS, "--json").ok().json().get("keys"));
  }

  @Test
  void aValueThatGivesNoCodesIsAUsageError() throws IOException {
    p15.run("keys", "show", seeds(), "--assume-type", "aes").fails(2, "hotp, totp");
    p15.run("keys", "show", seeds(), "--assume-hash", "md5").fails(2, "by-length");
    p15.run("keys", "show", seeds(), "--assume-digits", "11").fails(2, "4 to 10");
    p15.run("keys", "show", seeds(), "--assume-step", "0").fails(2, "from 1");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "00ff0a0d8090a0b0c0d0e0f010203040",
        "61620a0102030405060708090a0b0c0d0e0f101112131415",
        "feff00310032003300340035003600370038003900300031003200330034000a",
        "30313233343536373839616263646566"
      })
  void aTransportKeyFileMayBeBinary(String hex) throws IOException {
    Path locked = folder.resolve("locked.pskc");
    p15.run(
            "keys",
            "convert",
            DEMO,
            "-o",
            locked,
            "--to",
            "pskc",
            "--out-transport-key",
            "pass:" + hex)
        .ok();
    Path binary = Files.write(folder.resolve("key.bin"), HexFormat.of().parseHex(hex));
    for (Path key : List.of(binary, write("a.hex", hex), write("b.hex", hex + "\r\n"))) {
      assertThat(p15.run("keys", "show", locked, "--transport-key", "file:" + key).ok().out())
          .contains("vpn");
    }
  }

  @Test
  void mistypedHexIsNotTakenForABinaryKey() throws IOException {
    for (String text : List.of("0".repeat(31) + "\n", "0".repeat(31) + "O")) {
      p15.run("keys", "show", DEMO, "--transport-key", "file:" + write("key", text))
          .fails(2, "hexadecimal");
    }
    Path odd = Files.write(folder.resolve("odd"), new byte[20]);
    p15.run("keys", "show", DEMO, "--transport-key", "file:" + odd).fails(2, "16, 24 or 32");
  }
}
