package org.p15kit.keys.xml;

import static org.assertj.core.api.Assertions.assertThat;
import static org.p15kit.keys.xml.Documents.WITH_KEY;
import static org.p15kit.keys.xml.Documents.assertSeed;
import static org.p15kit.keys.xml.Documents.container;
import static org.p15kit.keys.xml.Documents.encrypted;
import static org.p15kit.keys.xml.Documents.keyPackage;
import static org.p15kit.keys.xml.Documents.only;
import static org.p15kit.keys.xml.Documents.plain;
import static org.p15kit.keys.xml.Documents.read;
import static org.p15kit.keys.xml.Documents.refusal;

import java.io.IOException;
import java.util.Arrays;
import java.util.Locale;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.p15kit.keys.model.KeyFormat;
import org.p15kit.keys.model.KeyPackage;
import org.p15kit.keys.model.KeyPackageException.Reason;
import org.p15kit.keys.model.KeyUsage;
import org.p15kit.keys.model.SymmetricKey;
import org.p15kit.keys.model.UnknownAttribute;
import org.p15kit.keys.model.UnknownAttribute.Syntax;
import org.p15kit.keys.testing.Samples;

class PskcReadTest {
  private static String withData(String data) {
    return container(keyPackage("<Data>" + data + "</Data>"));
  }

  @Test
  void readsAPlainKey() throws IOException {
    KeyPackage keys = read(plain("<Issuer> A &amp; <![CDATA[<B>]]><!-- c --> C </Issuer>"));
    assertSeed(keys);
    assertThat(keys.format()).isEqualTo(KeyFormat.PSKC);
    assertThat(Documents.fileWarnings(keys)).isEmpty();
    assertThat(only(keys).issuer()).isEqualTo("A & <B> C");
    assertThat(only(keys).device().serial()).isEqualTo("007");
  }

  @ParameterizedTest
  @CsvSource({
    "Counter, 9007199254740993, 9007199254740993",
    "Counter, 1234, 1234",
    "Counter, AAYxSg==, 405834",
    "Counter, NzA5Nzkx, 709791",
    "Counter, MQ==, 49",
    "TimeInterval, MzA=, 30",
    "TimeDrift, -3, -3",
    "TimeDrift, /////Q==, -3"
  })
  void readsEachSpellingOfANumber(String name, String text, long value) throws IOException {
    SymmetricKey key =
        only(read(withData("<%s><PlainValue> %s </PlainValue></%1$s>".formatted(name, text))));
    assertThat(Arrays.asList(key.counter(), key.timeInterval(), key.timeDrift()))
        .containsOnlyOnce(value);
  }

  @ParameterizedTest
  @CsvSource({
    "<Counter><PlainValue>-1</PlainValue></Counter>, out of range",
    "<Counter><PlainValue>9223372036854775808</PlainValue></Counter>, not a whole number",
    "<Counter><PlainValue>//////////8=</PlainValue></Counter>, not a whole number",
    "<Counter>5</Counter>, not in a PlainValue",
    "<Secret><PlainValue>MTIz*A==</PlainValue></Secret>, not base64",
    "<Secret><HexValue>00</HexValue></Secret>, unexpected HexValue",
    "<Secret><PlainValue>AA==</PlainValue><PlainValue>AQ==</PlainValue></Secret>, unexpected",
    "<Secret/><Secret/>, given twice"
  })
  void namesTheKeyAndTheCauseOfBadData(String data, String cause) {
    assertThat(refusal(Reason.MALFORMED, withData(data))).contains("line 4, key k1", cause);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "<KeyUsage>Teleport</KeyUsage>",
        "<Weekdays/>",
        "<x:KeyUsage xmlns:x='urn:x'>OTP</x:KeyUsage>",
        "<PINPolicy PINUsageMode='Sung'/>",
        "<PINPolicy PINUsageMode='Local' Weekdays='true'/>"
      })
  void aRuleThatIsNotUnderstoodForbidsTheKey(String rule) throws IOException {
    KeyPackage keys = read(plain("<Policy>" + rule + "</Policy>"));
    assertThat(only(keys).policy().allows(KeyUsage.OTP)).isFalse();
    assertThat(Documents.fileWarnings(keys)).singleElement().asString().contains("forbids the key");
  }

  @Test
  void anExtensionWithAStandardNameStaysAnExtension() throws IOException {
    SymmetricKey key = only(read(withData("<v:Counter xmlns:v='urn:v'>9</v:Counter>")));
    assertThat(key.counter()).isNull();
    assertThat(key.unknownAttributes())
        .containsExactly(
            new UnknownAttribute(
                Syntax.XML, "Data/Counter", "<v:Counter xmlns:v=\"urn:v\">9</v:Counter>"));
  }

  @Test
  void readsLowerCaseTagsAndAHashInAnAttribute() throws IOException {
    String suite = "<AlgorithmParameters><Suite hashalgo='sha256'/></AlgorithmParameters>";
    String xml =
        Pattern.compile("<[^>]*>")
            .matcher(encrypted().replace("<Data>", suite + "<Data>"))
            .replaceAll(tag -> tag.group().toLowerCase(Locale.ROOT));
    KeyPackage keys = read(xml, WITH_KEY);
    assertSeed(keys);
    assertThat(only(keys).suite()).isEqualTo("sha256");
  }

  @Test
  void noKeyIsSkippedWithoutAMessage() throws IOException {
    String one = keyPackage("");
    assertThat(read(container(one + "<KeyPackage/>")).warnings())
        .anyMatch(w -> w.contains("no key"));
    assertThat(refusal(Reason.MALFORMED, container(one + "<Batch>" + one + "</Batch>")))
        .contains("a key stands in Batch");
    assertThat(refusal(Reason.UNSUPPORTED, "<Reply>" + plain("") + plain("") + "</Reply>"))
        .contains("second container");
    assertThat(refusal(Reason.NEEDS_OPTION, plain("") + plain(""))).contains("second XML document");
    assertThat(refusal(Reason.MALFORMED, container(""))).contains("no keys");
  }

  @Test
  void findsAContainerInAResponse() throws IOException {
    assertSeed(read("<Reply><Status><Ok/></Status><Body>" + plain("") + "</Body><At/></Reply>"));
  }

  @Test
  void readsSafeNetTokens() throws IOException {
    String xml =
        """
        <Tokens><Token serial="0004"><ProductName>Alpine</ProductName><Applications><Application>
        <Seed>%s</Seed><MovingFactor>3</MovingFactor></Application></Applications></Token></Tokens>
        """;
    KeyPackage keys = read(xml.formatted(Samples.SEED));
    assertSeed(keys);
    assertThat(keys.format()).isEqualTo(KeyFormat.SAFENET);
    assertThat(only(keys).counter()).isEqualTo(3);
    assertThat(only(keys).device().serial()).isEqualTo("0004");
    assertThat(refusal(Reason.MALFORMED, xml.formatted("123"))).contains("token 0004", "hex");
  }
}
