package org.p15kit.keys.xml;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.p15kit.keys.xml.Documents.KEY;
import static org.p15kit.keys.xml.Documents.SEED_BASE64;
import static org.p15kit.keys.xml.Documents.WITH_KEY;
import static org.p15kit.keys.xml.Documents.container;
import static org.p15kit.keys.xml.Documents.encrypted;
import static org.p15kit.keys.xml.Documents.keyPackage;
import static org.p15kit.keys.xml.Documents.read;
import static org.p15kit.keys.xml.Documents.refusal;

import java.io.IOException;
import java.util.List;
import java.util.Random;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.p15kit.keys.model.Credentials;
import org.p15kit.keys.model.KeyFormat;
import org.p15kit.keys.model.KeyPackage;
import org.p15kit.keys.model.KeyPackageException;
import org.p15kit.keys.model.KeyPackageException.Reason;
import org.p15kit.keys.model.Protection;
import org.p15kit.keys.model.SymmetricKey;
import org.p15kit.keys.testing.Party;
import org.p15kit.keys.testing.Samples;

/** In a file of many packages, each is read for itself, however it is laid out. */
class ManyPackagesTest {
  /** Patterns, each with a replacement that is another way to write the same. */
  private static final String[][] SAME_MEANING = {
    {"(<(?:xenc:CipherValue|ValueMAC)>.{9})", "$1\r\n "},
    {"(Id=\"\\d+\") (Algorithm=\"[^\"]*\")", "$2\n$1"},
    {"<ResponseFormat ", "$0CheckDigits='false' "},
    {"</Key>", "<Policy/>$0"},
    {"(?s)<Key (.*?)</Key>", "<p:Key xmlns:p='urn:ietf:params:xml:ns:keyprov:pskc' $1</p:Key>"},
    {"=\"([^\"]*)\"", " = '$1'"},
    {">SN-", ">&#x53;N<!-- comment --><![CDATA[-]]>"},
    {">\\s+<", ">\t<"}
  };

  private static String spacedPackage(Object id, Object text) {
    return """
          <KeyPackage>
            <Key xmlns:v="urn:v" Id="%s" v:a = 'it>s' Empty=""><Issuer>%s</Issuer><v:None/>
              <Data><Secret><PlainValue>
                %s
              </PlainValue></Secret></Data>
            </Key>
          </KeyPackage>
        """
        .formatted(id, text, SEED_BASE64);
  }

  /** Returns a file whose packages have two layouts in turn. */
  static String repeated(String lineEnd, int count) {
    return container(
            IntStream.range(0, count)
                .mapToObj(
                    i -> spacedPackage(i, "é" + i * i) + keyPackage("<Issuer>" + i + "</Issuer>"))
                .collect(Collectors.joining()))
        .replace("\n", lineEnd);
  }

  @ParameterizedTest
  @ValueSource(strings = {"\n", "\r\n", "\r", " "})
  void aLargeFileIsParsedWithAnyLineEnd(String lineEnd) throws Exception {
    String xml = "<?xml version='1.0'?>" + repeated(lineEnd, 500);
    assertThat(XmlTreeFuzzer.ours(xml.getBytes(UTF_8)))
        .hasSize(1000)
        .isEqualTo(XmlTreeFuzzer.byJdk(xml));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "",
        " ",
        " a",
        "a ",
        "a\tb",
        "a\r\nb",
        "&amp;",
        "&#65;",
        "&",
        "<",
        "]]>",
        "\"",
        "'",
        "\1",
        "🔑",
        "\u0085",
        "<b/>",
        "<!---->",
        "a\" Id=\"b",
        "a\" xmlns=\"urn:b",
        "a\"/>"
      })
  void anUnusualValueIsReadAsTheJdkReadsIt(String value) throws Exception {
    String usual = spacedPackage(1, 2).repeat(3);
    for (String odd : List.of(spacedPackage(value, "x"), spacedPackage("x", value))) {
      for (String xml : List.of(usual + odd + usual, odd.repeat(3) + usual + odd)) {
        assertThat(XmlTreeFuzzer.ours(container(xml).getBytes(UTF_8)))
            .isEqualTo(XmlTreeFuzzer.byJdk(container(xml)));
      }
    }
  }

  /** The JDK refuses U+FFFF. We read it, and refuse only to write it. */
  @Test
  void aNoncharacterIsReadUnchanged() throws IOException {
    String xml = container(spacedPackage(1, 2).repeat(3) + spacedPackage("\uFFFF", "\uFFFF"));
    SymmetricKey last = read(xml).keys().get(3);
    assertThat(List.of(last.id(), last.issuer())).containsOnly("\uFFFF");
  }

  @Test
  void anIrregularFileGivesTheKeysOfTheRegularOne() throws IOException {
    SymmetricKey[] keys = numberedKeys();
    String regular =
        new String(Samples.written(KeyFormat.PSKC, Protection.transportKey(KEY), keys), UTF_8);
    String irregular = regular;
    Random random = new Random(6030);
    for (String[] rewrite : SAME_MEANING) {
      irregular =
          Pattern.compile(rewrite[0])
              .matcher(irregular)
              .replaceAll(match -> random.nextBoolean() ? rewrite[1] : "$0");
    }
    assertThat(irregular).contains("<p:Key ", "<Policy/>", "CheckDigits", "CDATA", "&#x53;", "\t");
    assertThat(read(irregular, WITH_KEY).keys()).containsExactly(keys);
    assertThat(read(irregular, WITH_KEY).warnings()).isEqualTo(read(regular, WITH_KEY).warnings());
  }

  @Test
  void eachPackageIsVerifiedAndNamedByItsOwnLine() throws IOException {
    String one = encrypted().replaceFirst("(?s).*(<KeyPackage>.*</KeyPackage>).*", "$1\n");
    String good = encrypted().replace(one, one.repeat(1000));
    assertThat(read(good, WITH_KEY).keys())
        .hasSize(1000)
        .extracting(Samples::secretOf)
        .containsOnly(Samples.SEED);
    String bad =
        encrypted().replace(one, one.repeat(999) + one.replace("k1", "k2").replace("Su+", "Tu+"));
    long line = bad.substring(0, bad.indexOf("k2")).lines().count();
    assertThat(refusal(Reason.WRONG_CREDENTIALS, bad, WITH_KEY))
        .contains("line " + line + ", key k2");
  }

  @Test
  void everyValueMayChangeInTheMiddleOfABatch() throws IOException {
    String file =
        new String(Samples.written(KeyFormat.PSKC, Protection.plain(), Samples.full()), UTF_8);
    String one = file.replaceFirst("(?s).*(<KeyPackage>.*</KeyPackage>).*", "$1");
    String usual =
        IntStream.range(0, 4)
            .mapToObj(i -> one.replace("full", "k" + i))
            .collect(Collectors.joining());
    Matcher lastCharacter = Pattern.compile("[^\\s=>](?==*(</|\"[ >]))").matcher(one);
    int read = 0;
    while (lastCharacter.find()) {
      String odd =
          one.substring(0, lastCharacter.start()) + "4" + one.substring(lastCharacter.end());
      String xml = container(usual + odd + usual + odd + odd);
      List<?> parsed = outcome(xml);
      assertThat(outcome(xml.replace("<KeyPackage>", "<KeyPackage><!---->"))).isEqualTo(parsed);
      if (parsed.size() > 1) {
        List<SymmetricKey> keys = read(xml).keys();
        assertThat(List.of(keys.get(4), keys.get(9), keys.get(10)))
            .containsOnly(Documents.only(read(container(odd))));
        assertThat(keys.subList(5, 9)).isEqualTo(read(container(usual)).keys());
      }
      read += parsed.size() > 1 ? 1 : 0;
    }
    assertThat(read).isGreaterThan(25);
  }

  private static SymmetricKey[] numberedKeys() {
    return IntStream.range(0, 500).mapToObj(i -> Samples.hotp("" + i)).toArray(SymmetricKey[]::new);
  }

  private static List<?> outcome(String xml) throws IOException {
    try {
      KeyPackage keys = read(xml);
      return List.of(keys.keys(), keys.warnings());
    } catch (KeyPackageException refused) {
      return List.of(refused.getMessage());
    }
  }

  @Test
  void aSignatureAfterManyPackagesCoversThem() throws IOException {
    Party signer = Party.selfSigned("Signer", false);
    SymmetricKey[] keys = numberedKeys();
    String xml =
        new String(Samples.written(KeyFormat.PSKC, signer.sign(Protection.plain()), keys), UTF_8);
    Credentials trusting = Credentials.none().withTrusted(List.of(signer.certificate()));
    assertThat(read(xml, trusting).keys()).containsExactly(keys);
    refusal(Reason.BAD_SIGNATURE, xml.replace("SN-400", "SN-999"), trusting);
  }
}
