package org.p15kit.keys;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.p15kit.keys.testing.Samples.hex;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.io.TempDir;
import org.p15kit.keys.model.Credentials;
import org.p15kit.keys.model.KeyFormat;
import org.p15kit.keys.model.KeyPackageException;
import org.p15kit.keys.model.Protection;
import org.p15kit.keys.model.SymmetricKey;
import org.p15kit.keys.testing.Peers;
import org.p15kit.keys.testing.Samples;

/** Public key files, and those that pyasn1 and OpenSSL write, against their manifests. */
@Tag("external")
class CorpusTest {
  /** The flawed files that may be refused by their manifest, and that we do refuse. */
  private static final Set<String> REFUSED =
      Set.of(
          "python-pskc/rfc6030/figure9.pskcxml",
          "python-pskc/draft-ietf-keyprov-pskc-02/figure8.pskcxml",
          "oath-toolkit/pskc-mini.xml",
          "linotp/safenet_tokens.xml");

  @TempDir static Path folder;

  @TestFactory
  Stream<DynamicTest> corpus() throws IOException {
    return tests(Peers.shared("corpus/key-packages"), 97);
  }

  @TestFactory
  Stream<DynamicTest> writtenByPeers() throws Exception {
    String tool = Peers.shared("tools/make_rfc6031.py").toString();
    Peers.run(folder, List.of("/usr/bin/python3", tool, folder.toString()));
    assertThat(folder.resolve("bare.der")).exists();
    return tests(folder, 10);
  }

  private static Stream<DynamicTest> tests(Path root, int count) throws IOException {
    List<DynamicTest> tests = new ArrayList<>();
    for (JsonNode entry : new ObjectMapper().readTree(root.resolve("manifest.json").toFile())) {
      tests.add(DynamicTest.dynamicTest(text(entry, "file"), () -> check(root, entry)));
    }
    assertThat(tests).hasSize(count);
    return tests.stream();
  }

  private static void check(Path root, JsonNode entry) throws IOException {
    String name = text(entry, "file");
    Credentials credentials = credentials(root, entry);
    if (text(entry, "expect").equals("reject") || REFUSED.contains(name)) {
      assertThat(text(entry, "expect").equals("reject") || entry.has("lenient")).isTrue();
      assertThatThrownBy(() -> KeyPackages.read(root.resolve(name), credentials), name)
          .isInstanceOf(KeyPackageException.class);
      return;
    }
    List<SymmetricKey> keys = KeyPackages.read(root.resolve(name), credentials).keys();
    assertThat(keys).as(name).hasSize(entry.get("keys").size());
    for (int i = 0; i < keys.size(); i++) {
      Map<String, String> actual = fields(keys.get(i));
      JsonNode expected = entry.get("keys").get(i);
      for (String field : (Iterable<String>) expected::fieldNames) {
        assertThat(actual).containsKey(field);
        assertThat(actual.get(field))
            .as("%s, key %d, %s", name, i, field)
            .isEqualTo(text(expected, field));
      }
    }
    convertsWithoutChange(name, keys);
  }

  /** What decides a key's codes survives every format that we write. */
  private static void convertsWithoutChange(String name, List<SymmetricKey> keys)
      throws IOException {
    for (KeyFormat format : List.of(KeyFormat.RFC6031, KeyFormat.PSKC, KeyFormat.CSV)) {
      byte[] file = Samples.written(format, Protection.plain(), keys.toArray(SymmetricKey[]::new));
      assertThat(
              KeyPackages.read(file, Credentials.none()).keys().stream()
                  .map(CorpusTest::codeParameters))
          .as("%s as %s", name, format)
          .isEqualTo(keys.stream().map(CorpusTest::codeParameters).toList());
    }
  }

  private static List<Object> codeParameters(SymmetricKey key) {
    return Arrays.asList(
        key.device().serial(),
        key.algorithm(),
        Samples.secretOf(key),
        key.counter(),
        key.timeInterval(),
        key.responseFormat());
  }

  private static Map<String, String> fields(SymmetricKey key) {
    Map<String, Object> fields = new HashMap<>();
    fields.put("id", key.id());
    fields.put("serial", key.device().serial());
    fields.put("algorithm", key.algorithmName());
    fields.put("secret_hex", Samples.secretOf(key));
    fields.put("counter", key.counter());
    fields.put("digits", key.responseFormat() == null ? null : key.responseFormat().length());
    fields.put("time_interval", key.timeInterval());
    fields.put("suite", key.suite());
    fields.put("hash", key.suite() != null && key.suite().contains("SHA256") ? "sha256" : "sha1");
    key.unknownAttributes()
        .forEach(kept -> fields.put(kept.name().replace(' ', '_'), kept.value()));
    Map<String, String> texts = new HashMap<>();
    fields.forEach((name, value) -> texts.put(name, Objects.toString(value, null)));
    return texts;
  }

  private static Credentials credentials(Path root, JsonNode entry) throws IOException {
    Credentials given = Credentials.none().withUnclosedXmlRecovery(entry.has("malformed"));
    for (String field : (Iterable<String>) entry::fieldNames) {
      String value = text(entry, field);
      given =
          switch (field) {
            case "password" -> given.withPassword(value.toCharArray());
            case "key_hex" -> given.withTransportKey(hex(value));
            case "iv_hex" -> given.withIv(hex(value));
            case "trust_file" ->
                given.withTrusted(KeyPackages.readCertificates(root.resolve(value)));
            case "private_key_file" ->
                given.withPrivateKey(KeyPackages.readPrivateKey(root.resolve(value), null));
            default -> given;
          };
    }
    return given;
  }

  private static String text(JsonNode node, String field) {
    return node.path(field).isNull() ? null : node.path(field).asText();
  }
}
