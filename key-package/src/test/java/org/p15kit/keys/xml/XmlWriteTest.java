package org.p15kit.keys.xml;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.p15kit.keys.xml.Documents.KEY;
import static org.p15kit.keys.xml.Documents.SEED_BASE64;
import static org.p15kit.keys.xml.Documents.WITH_KEY;
import static org.p15kit.keys.xml.Documents.only;
import static org.p15kit.keys.xml.Documents.plain;
import static org.p15kit.keys.xml.Documents.plain2006;
import static org.p15kit.keys.xml.Documents.read;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.p15kit.keys.KeyPackages;
import org.p15kit.keys.model.Credentials;
import org.p15kit.keys.model.Device;
import org.p15kit.keys.model.KeyFormat;
import org.p15kit.keys.model.KeyPackageException.Reason;
import org.p15kit.keys.model.Protection;
import org.p15kit.keys.model.SymmetricKey;
import org.p15kit.keys.testing.Samples;

class XmlWriteTest {
  @TempDir Path folder;

  private List<String> losses(KeyFormat format, SymmetricKey key) throws IOException {
    return KeyPackages.write(List.of(key), folder.resolve("out"), format, Protection.plain())
        .losses()
        .stream()
        .map(line -> line.replaceAll("^not written: | \\(key \\w+\\)$", ""))
        .toList();
  }

  private SymmetricKey readBack() throws IOException {
    return only(KeyPackages.read(folder.resolve("out"), Credentials.none()));
  }

  /** Returns a file with an extension at each place that RFC 6030 has for one. */
  static String withExtensions() {
    String extension =
        "<Extensions><v:A xmlns:v='urn:v' v:b='&quot;&#9;'><c xmlns=''>d</c></v:A></Extensions>";
    String module = "<CryptoModuleInfo><Id>1</Id>" + extension + "</CryptoModuleInfo>";
    return plain("<Policy><Weekdays/></Policy>" + extension)
        .replace("</DeviceInfo>", extension + "</DeviceInfo>" + module)
        .replace("<Data>", "<AlgorithmParameters>" + extension + "</AlgorithmParameters><Data>")
        .replace("</Data>", "<v:Step xmlns:v='urn:v'>1</v:Step></Data>")
        .replace("</KeyPackage>", extension + "</KeyPackage>");
  }

  @Test
  void pskcHoldsEveryAttributeOrSaysWhichNot() throws IOException {
    SymmetricKey key = Samples.full();
    assertThat(losses(KeyFormat.PSKC, key))
        .containsOnly("the attribute 2.999.1", "language of the friendly name", "value MAC");
    assertThat(readBack())
        .isEqualTo(
            key.toBuilder()
                .friendlyNameLanguage(null)
                .valueMac(null)
                .unknownAttributes(List.of())
                .build());
  }

  @Test
  void the2006DraftSaysWhatItLoses() throws IOException {
    assertThat(String.join("\n", losses(KeyFormat.PSKC_2006, Samples.full())))
        .contains("no algorithm", "key reference", "PIN policy", "algorithm suite", "time interval")
        .contains("time drift", "key user id", "key start date", "number of transactions")
        .contains("time of day", "device binding", "device start date", "module id", "2.999.1");
    assertThat(losses(KeyFormat.PSKC_2006, Samples.hotp("1"))).isEmpty();
  }

  @Test
  void extensionsAndUnknownRulesSurvive() throws IOException {
    SymmetricKey key = only(read(withExtensions()));
    assertThat(key.unknownAttributes()).hasSize(3);
    assertThat(key.device().unknownAttributes()).hasSize(3);
    assertThat(losses(KeyFormat.PSKC, key)).isEmpty();
    assertThat(readBack()).isEqualTo(key);
    assertThat(losses(KeyFormat.PSKC, only(read(plain2006()))))
        .contains("the attribute Logo", "the attribute User/Org", "the attribute Usage/AI");
  }

  @ParameterizedTest
  @EnumSource(names = {"PSKC", "PSKC_2006"})
  void markupInValuesIsEscaped(KeyFormat format) throws IOException {
    String text = "<a b=\"c\">&amp; ]]> \t\r\n Ключ 🔑";
    losses(format, Samples.hotp("1").toBuilder().id(text).issuer(text).build());
    assertThat(List.of(readBack().id(), readBack().issuer())).containsOnly(text);
    SymmetricKey bell = Samples.hotp("2").toBuilder().issuer("a\7").build();
    assertThat(Samples.refused(Reason.UNSUPPORTED, () -> losses(format, bell)))
        .contains("key 2", "U+0007");
  }

  @ParameterizedTest
  @EnumSource(names = {"PSKC", "PSKC_2006"})
  void equalSecretsEncryptDifferently(KeyFormat format) throws IOException {
    byte[] file =
        Samples.written(format, Protection.transportKey(KEY), Samples.hotp("1"), Samples.hotp("2"));
    String xml = new String(file, UTF_8);
    assertThat(xml).doesNotContain(SEED_BASE64);
    assertThat(Pattern.compile("Value>([\\w+/]{20})").matcher(xml).results().map(m -> m.group(1)))
        .hasSizeGreaterThan(1)
        .doesNotHaveDuplicates();
    assertThat(read(xml, WITH_KEY).keys()).extracting(Samples::secretOf).containsOnly(Samples.SEED);
  }

  @Test
  void aPasswordGivesTheLayoutAndAlgorithmsOfFigure7() throws IOException {
    Protection password = Protection.password("qwerty".toCharArray());
    String xml = new String(Samples.written(KeyFormat.PSKC, password, Samples.hotp("1")), UTF_8);
    assertThat(matches(xml, "<([\\w:-]+)"))
        .startsWith("KeyContainer", "EncryptionKey", "xenc11:DerivedKey")
        .containsSequence("xenc11:KeyDerivationMethod", "pkcs5:PBKDF2-params", "Salt", "Specified")
        .containsSequence("IterationCount", "KeyLength", "PRF", "xenc11:MasterKeyName", "MACMethod")
        .containsSequence("EncryptedValue", "xenc:EncryptionMethod", "xenc:CipherData");
    assertThat(matches(xml, "Algorithm=\"[^\"]*#([^\"]*)"))
        .containsExactly("pbkdf2", "hmac-sha1", "aes128-cbc", "aes128-cbc");
  }

  @Test
  void aTransportKeyGivesTheLayoutAndAlgorithmsOfFigure6() throws IOException {
    Protection key = Protection.transportKey(new byte[16]);
    String xml = new String(Samples.written(KeyFormat.PSKC, key, Samples.hotp("1")), UTF_8);
    assertThat(matches(xml, "<([\\w:-]+)"))
        .startsWith("KeyContainer", "EncryptionKey", "ds:KeyName", "MACMethod", "MACKey");
    assertThat(matches(xml, "Algorithm=\"[^\"]*#([^\"]*)"))
        .containsExactly("hmac-sha1", "aes128-cbc", "aes128-cbc");
  }

  private static List<String> matches(String xml, String pattern) {
    return Pattern.compile(pattern).matcher(xml).results().map(match -> match.group(1)).toList();
  }

  @Test
  void theTypeAndHashAreSpelledAsImportersExpect() throws IOException {
    SymmetricKey.Builder key = Samples.hotp("1").toBuilder();
    String draft = "http://www.ietf.org/keyprov/pskc#hotp";
    losses(KeyFormat.PSKC, key.algorithmName(draft).suite("HMAC-SHA256").build());
    assertThat(readBack()).isEqualTo(Samples.hotp("1").toBuilder().suite("SHA256").build());
  }

  @Test
  void openDigitsAreStatedInAnEncryptedFileAndWarnedOfInAPlainOne() throws IOException {
    SymmetricKey key = Samples.hotp("1").toBuilder().responseFormat(null).build();
    byte[] encrypted = Samples.written(KeyFormat.PSKC, Protection.transportKey(KEY), key);
    assertThat(KeyPackages.read(encrypted, WITH_KEY).keys()).containsExactly(Samples.hotp("1"));
    Path file = folder.resolve("out");
    assertThat(KeyPackages.write(List.of(key), file, KeyFormat.PSKC, Protection.plain()).warnings())
        .singleElement()
        .asString()
        .contains("digits");
    assertThat(readBack()).isEqualTo(key);
  }

  @Test
  void keysWithoutAnIdGetDistinctOnes() throws IOException {
    SymmetricKey key = Samples.hotp("1").toBuilder().id(null).build();
    SymmetricKey bare = key.toBuilder().device(Device.NONE).build();
    byte[] file = Samples.written(KeyFormat.PSKC, Protection.plain(), key, key, bare);
    assertThat(KeyPackages.read(file, Credentials.none()).keys())
        .extracting(SymmetricKey::id)
        .containsExactly("SN-1", "SN-1-2", "3");
  }
}
