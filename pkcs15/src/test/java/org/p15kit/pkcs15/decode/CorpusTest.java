package org.p15kit.pkcs15.decode;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.regex.Pattern;
import org.bouncycastle.asn1.ASN1Sequence;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.p15kit.pkcs15.syntax.Bytes;
import org.p15kit.pkcs15.syntax.Directory;
import org.p15kit.pkcs15.syntax.Entry;
import org.p15kit.pkcs15.syntax.PinAttributes;
import org.p15kit.pkcs15.syntax.Pkcs15Object;
import org.p15kit.pkcs15.syntax.Pkcs15Objects;
import org.p15kit.pkcs15.syntax.TokenInfo;

/** Files from issued cards, from cryptlib and from OpenSC, against what others say they hold. */
@Tag("external")
class CorpusTest {
  private static final Path CORPUS = Path.of(System.getProperty("p15kit.shared"), "corpus");
  private static final Path FILES = CORPUS.resolve("card-files");
  private static final ObjectMapper JSON = new ObjectMapper();

  static List<JsonNode> manifest() throws IOException {
    List<JsonNode> entries = new ArrayList<>();
    JSON.readTree(FILES.resolve("manifest.json").toFile()).forEach(entries::add);
    assertThat(entries).hasSize(32);
    return entries;
  }

  private static JsonNode decode(String file) throws Exception {
    JsonNode entry =
        manifest().stream().filter(e -> e.get("file").asText().equals(file)).findAny().get();
    DumpKind kind = DumpKind.valueOf(entry.get("kind").asText().toUpperCase(Locale.ROOT));
    return JSON.valueToTree(Dump.read(kind, FILES.resolve(file), null, false));
  }

  private static List<String> labels(JsonNode records) {
    List<String> labels = new ArrayList<>();
    records.forEach(node -> labels.add((node.isObject() ? node.get("label") : node).textValue()));
    return labels;
  }

  @ParameterizedTest(name = "{index}")
  @MethodSource("manifest")
  void everyFileGivesItsManifestsValues(JsonNode expected) throws Exception {
    JsonNode dump = decode(expected.get("file").asText());
    JsonNode records = dump.get("records");
    assertThat(records).as(expected.toString()).hasSize(expected.get("objects").asInt());
    assertThat(dump.get("warnings").toString()).doesNotContain("unreadable");
    String kind = expected.get("kind").asText();
    if (kind.equals("softtoken")) {
      JsonNode token = records.get(0);
      assertThat(labels(token.get("objects"))).isEqualTo(labels(expected.get("labels")));
      assertThat(token.at("/contained/privateKeys")).isEqualTo(expected.at("/contained/[0]"));
      assertThat(token.at("/contained/certificates")).isEqualTo(expected.at("/contained/[4]"));
    } else if (kind.equals("odf")) {
      assertThat(labels(records)).containsOnlyNulls();
    } else {
      assertThat(labels(records)).isEqualTo(labels(expected.get("labels")));
    }
    JsonNode last = records.get(records.size() - 1);
    if (last.has("offset")) {
      assertThat(last.get("offset").asInt() + last.get("length").asInt())
          .isEqualTo(expected.get("bytes").asInt() - expected.get("trailingBytes").asInt());
    }
  }

  /** The values and deviations that the manifest describes in words. */
  @ParameterizedTest
  @CsvSource({
    "gnupg/dtrust-prkdf.bin, /0/classAttributes/keyReference, 80, non-minimal INTEGER",
    "gnupg/dtrust-dodf.bin, /0/classAttributes/applicationName, '', length but no index",
    "gnupg/dtrust-aodf.bin, /0/typeAttributes/storedLength, 6, minimal BIT STRING",
    "gnupg/dtrust-trusted-cdf.bin, /0/commonObjectAttributes/authId, '', minimal BIT STRING",
    "jmulticard/ceres-test-cdf.bin, /0/type, x509Certificate, lacks the SEQUENCE",
    "open-ecard/npa-esign-aodf.bin, /0/typeAttributes/pinReference, 129, negative",
    "open-ecard/npa-esign-prkdf.bin, /0/type, privateECKey, names no file",
    "open-ecard/npa-esign-cdf.bin, /1/classAttributes/authority, false, default value",
    "open-ecard/npa-esign-tokeninfo.bin, /0/label, eSign Application, no serialNumber",
    "acos5/acos5-nano-tokeninfo.bin, /0/version, 1, non-minimal length",
    "acos5/acos5-64-skdf.bin, /1/subClassAttributes/keyLen, 192, lacks the SEQUENCE",
    "acos5/acos5-64-aodf.bin, /0/typeAttributes/pinReference, 129, minimal BIT STRING",
    "acos5/acos5-vendor-aodf.bin, /0/type, pin, BIT STRING for its authId"
  })
  void deviations(String file, String field, String value, String warning) throws Exception {
    JsonNode dump = decode(file);
    assertThat(dump.get("records").requiredAt(field).asText()).isEqualTo(value);
    assertThat(dump.get("warnings").toString()).contains(warning);
  }

  @ParameterizedTest
  @CsvSource({"v347, test, 1", "ca-ecc, test, 1", "many-keys, password, 32"})
  void cryptlibsPrivateKeysDecrypt(String name, String password, int keys) throws Exception {
    Path file = FILES.resolve("cryptlib/" + name + "-softtoken.bin");
    Dump dump = Dump.read(DumpKind.SOFTTOKEN, file, password.toCharArray(), true);
    assertThat(JSON.<JsonNode>valueToTree(dump).findValuesAsText("decrypted"))
        .hasSize(keys)
        .map(hex -> ASN1Sequence.getInstance(HexFormat.of().parseHex(hex)))
        .allMatch(key -> key.size() >= 2);
    assertThatThrownBy(() -> Dump.read(DumpKind.SOFTTOKEN, file, "other".toCharArray(), false))
        .isInstanceOfSatisfying(DumpException.class, e -> assertThat(e.isWrongPassword()).isTrue());
  }

  @Test
  void anAlteredCryptlibKeyIsRefused(@TempDir Path folder) throws Exception {
    byte[] token = Files.readAllBytes(FILES.resolve("cryptlib/v347-softtoken.bin"));
    token[500] ^= 1;
    Path file = Files.write(folder.resolve("token"), token);
    assertThatThrownBy(() -> Dump.read(DumpKind.SOFTTOKEN, file, "test".toCharArray(), false))
        .hasMessageContaining("a MAC does not match");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "isoapplet-1-data",
        "oseid-1-pair",
        "oseid-10-pairs",
        "oseid-10-pairs-first-key-deleted",
        "oseid-empty",
        "oseid-mixed"
      })
  void openScsDirectoriesHoldWhatOpenScLists(String card) throws Exception {
    Path folder = CORPUS.resolve("opensc-cards");
    JsonNode files = JSON.readTree(folder.resolve(card + ".json").toFile()).get("files");
    Function<String, byte[]> read = path -> HexFormat.of().parseHex(files.required(path).asText());
    List<String> found = new ArrayList<>();
    for (Pkcs15Objects entry : Directory.odf(read.apply("3F0050155031")).values()) {
      byte[] file = read.apply(entry.path().path().hex().toUpperCase(Locale.ROOT));
      Directory<Pkcs15Object> directory = Directory.objects(entry.kind().objectClass(), file);
      for (Entry<Pkcs15Object> object : directory.entries()) {
        assertThat(Bytes.of(object.value().encode())).isEqualTo(object.raw());
        found.add(object.value().label() + " " + where(object.value()));
      }
    }

    String listing = Files.readString(folder.resolve(card + ".dump.txt"));
    Pattern object =
        Pattern.compile(
            "(?ms)^(?:PIN|Secret|X.509|Data)[^\\n]*?[\\['](.*?)[]']$.*?"
                + "^\\t(?:Reference|Path)\\s*:\\s+(\\w+)");
    assertThat(found)
        .isNotEmpty()
        .containsExactlyInAnyOrderElementsOf(
            object.matcher(listing).results().map(m -> m.group(1) + " " + m.group(2)).toList());
    TokenInfo info = TokenInfo.read(read.apply("3F0050155032")).value();
    assertThat(listing)
        .contains("Card [" + info.label() + "]", "Serial number  : " + info.serialNumber());
    assertThat(Directory.dir(read.apply("3F002F00")).values().get(0).file())
        .hasToString("3F00/5015");
  }

  private static Object where(Pkcs15Object object) {
    PinAttributes pin = object.pinAttributes();
    return pin == null ? object.path().path() : pin.pinReference();
  }
}
