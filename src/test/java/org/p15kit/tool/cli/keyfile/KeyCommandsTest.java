package org.p15kit.tool.cli.keyfile;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.p15kit.tool.cli.CommandFixture;

class KeyCommandsTest extends CommandFixture {
  private static final String KEY = "000102030405060708090a0b0c0d0e0f";

  private Path out() {
    return folder.resolve("out");
  }

  private JsonNode show(Object... arguments) {
    return p15.run("keys", "show", List.of(arguments), "--json", "--reveal").ok().json();
  }

  @Test
  void showGivesEveryFieldAndSecretsOnlyOnRequest() {
    JsonNode shown = p15.run("keys", "show", DEMO, "--json").ok().json();
    assertThat(shown.get("format").asText()).isEqualTo("pskc");
    assertThat(shown.get("warnings").isArray()).isTrue();
    assertThat(shown.at("/keys/1").toString())
        .contains("\"id\":\"mail\",\"serial\":\"DEMO0001\"", "\"algorithm\":\"totp\"")
        .contains("\"counter\":null,\"digits\":6,\"timeStep\":30", "\"secret\":null");
    assertThat(show(DEMO).at("/keys/0/secret").asText())
        .isEqualTo(HexFormat.of().formatHex("p15kit sample: HOTP.".getBytes(UTF_8)));
  }

  @ParameterizedTest
  @CsvSource({"rfc6031", "pskc", "pskc-2006"})
  void convertEncrypts(String format) throws IOException {
    List<Object> convert = List.of("keys", "convert", DEMO, "-o", out(), "--to", format);
    p15.run(convert).fails(2, "--out-password", "--plain");
    p15.run(convert, "--plain", "--out-password", "pass:x").fails(2, "one of");
    assertThat(folder).isEmptyDirectory();
    p15.run(convert, "--out-transport-key", "pass:" + KEY).ok();
    assertOwnerOnly(out());
    p15.run("keys", "show", out()).fails(3, "--transport-key");
    p15.run("keys", "show", out(), "--json", "--transport-key", KEY.replace('1', '2')).fails(3);
    JsonNode shown = show(out(), "--transport-key", "pass:0x" + KEY.toUpperCase(Locale.ROOT));
    assertThat(shown.get("format").asText()).isEqualTo(format);
    assertThat(shown.findValues("secret")).isEqualTo(show(DEMO).findValues("secret"));
  }

  @Test
  void theOtherSamplesAreWhatTheManualSays() {
    assertThat(show(ROOT.resolve("examples/demo.der")).get("keys"))
        .isEqualTo(show(DEMO).get("keys"));
    assertThat(
            show(ROOT.resolve("examples/box.pskc"), "--password", "pass:sample")
                .findValuesAsText("serial"))
        .containsExactly("BOX0001", "BOX0002", "BOX0003", "BOX0004", "BOX0005");
  }

  @Test
  void aPasswordIsAskedForOnlyIfNeeded() {
    p15.typing("sésame", "sésame").run("keys", "convert", DEMO, "-o", out(), "--to", "pskc").ok();
    p15.run("keys", "show", out()).fails(3, "--password");
    p15.typing("sésame").run("keys", "show", out()).ok();
    p15.typing("unused").run("keys", "show", DEMO).ok();
    assertThat(p15.prompts).isEmpty();
  }

  @Test
  void noInputOrKeyFileIsLost() throws IOException {
    Path copy = Files.copy(DEMO, out());
    p15.run("keys", "convert", copy, "-o", copy, "--to", "csv", "--plain").fails(2, "overwrite");
    p15.run("keys", "convert", DEMO, "-o", copy, "--to", "csv", "--force").fails(2, "--plain");
    p15.run("keys", "generate", "-o", copy, "--plain").fails(2, "--force");
    p15.run("keys", "show", copy, "--trace=" + copy).fails(2, "--trace");
    assertThat(copy).hasSameBinaryContentAs(DEMO);
  }

  @Test
  void anAmbiguousTableNamesTheOption() throws IOException {
    Path csv = write("keys.csv", "serial,secret\n007," + "AB23".repeat(10) + "\n");
    p15.run("keys", "show", csv).fails(3, "--secret-encoding");
    assertThat(show(csv, "--secret-encoding", "HEX").at("/keys/0/secret").asText())
        .isEqualTo("ab23".repeat(10));
  }

  @Test
  void nothingIsPrintedOfALongFileWithAFaultAtItsEnd() throws IOException {
    p15.run("keys", "generate", "-o", out(), "--count", 5001, "--out-transport-key", KEY).ok();
    assertThat(p15.run("keys", "show", out(), "--transport-key", KEY).ok().out())
        .hasLineCount(1 + 5001 + 2);
    StringBuilder xml = new StringBuilder(Files.readString(out()));
    int mac = xml.lastIndexOf("ValueMAC>", xml.lastIndexOf("</ValueMAC>")) + "ValueMAC>".length();
    xml.setCharAt(mac, xml.charAt(mac) == 'A' ? 'B' : 'A');
    Path damaged = write("damaged", xml.toString());
    p15.run("keys", "show", damaged, "--transport-key", KEY, "--json").fails(3, "MAC");
  }

  @Test
  void generateCountsUpOrTakesAList() throws IOException {
    List<Object> generate = List.of("keys", "generate", "-o", out(), "--plain", "--force");
    p15.run(generate, "--serial", "X-098", "--count", 3, "--algorithm", "totp", "--digits", 8).ok();
    JsonNode keys = show(out()).get("keys");
    assertThat(keys.findValuesAsText("serial")).containsExactly("X-098", "X-099", "X-100");
    assertThat(keys.findValuesAsText("secret"))
        .doesNotHaveDuplicates()
        .allMatch(s -> s.length() == 40);
    assertThat(keys.findValuesAsText("digits")).containsOnly("8");
    Path list = folder.resolve("serials");
    Files.writeString(list, "007 \r\n\r\nÅ2\r\n", StandardCharsets.UTF_16);
    p15.run(generate, "--serials", list, "--algorithm", "aes128").ok();
    assertThat(show(out()).findValuesAsText("serial")).containsExactly("007", "Å2");
    p15.run(generate, "--serials", write("table", "serial,user\n1,a\n")).fails(3, "each line");
  }

  @Test
  void decodeExplainsADump() throws IOException {
    Path odf = write("odf.hex", "A8 06 30 04 04 02 44 01");
    assertThat(p15.run("decode", "ODF", odf).ok().out()).contains("Record 1:", "4401");
    assertThat(p15.run("decode", "odf", odf, "--json").json().at("/records/0/label").isNull())
        .isTrue();
    p15.run("decode", "odf", folder.resolve("absent")).fails(3, "absent");
    p15.run("decode", "xyz", odf).fails(2, "unusedspace");
  }
}
