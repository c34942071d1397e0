package org.p15kit.keys.xml;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.p15kit.keys.xml.Documents.only;
import static org.p15kit.keys.xml.Documents.read;
import static org.p15kit.keys.xml.Documents.refusal;

import java.io.IOException;
import java.nio.charset.Charset;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.p15kit.keys.KeyPackages;
import org.p15kit.keys.model.Credentials;
import org.p15kit.keys.model.KeyFormat;
import org.p15kit.keys.model.KeyPackage;
import org.p15kit.keys.model.KeyPackageException.Reason;
import org.p15kit.keys.model.Protection;
import org.p15kit.keys.model.SymmetricKey;
import org.p15kit.keys.otp.OtpScheme;
import org.p15kit.keys.testing.Party;
import org.p15kit.keys.testing.Samples;

/** PSKC as privacyIDEA's export and Yubico's personalisation tool write it. */
class ToolOutputTest {
  private static final Credentials RECOVER = Credentials.none().withUnclosedXmlRecovery(true);
  private static final String DECLARATION = "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n";
  private static final String END = "</KeyContainer>\n";
  private static final String BANNER = "\n  _ _ <3\n /_/_/|\n   v3.12\n";

  private static String document(String id, String type, String parameters, String data) {
    return """
        <KeyContainer Version="1.0" xmlns="urn:ietf:params:xml:ns:keyprov:pskc">
        <KeyPackage><Key Id="%s" Algorithm="urn:ietf:params:xml:ns:keyprov:pskc:%s">
        <AlgorithmParameters>%s</AlgorithmParameters>
        <Data><Secret><PlainValue>MTIzNDU2Nzg5MDEyMzQ1Njc4OTA=</PlainValue></Secret>%s</Data>
        </Key></KeyPackage>
        </KeyContainer>
        """
        .formatted(id, type, parameters, data);
  }

  private static String hotp(String id, int length) {
    return document(id, "hotp", "<ResponseFormat Encoding='DECIMAL' Length='" + length + "'/>", "");
  }

  @ParameterizedTest
  @CsvSource({
    "<Suite/>, 30, 0.0, 0",
    "<Suite/>, 60, -118.5, -2",
    "<Suite/>, 30, -3, -3",
    "<Suite hashalgo='sha1'/>, 30, -60, -2",
    "<Suite hashalgo='sha1'/>, None, 1.5e-05, 0",
    "<Suite hashalgo='sha1'/>, 30, None,"
  })
  void privacyIdeasDriftIsInSeconds(String suite, String step, String drift, Long steps)
      throws IOException {
    String data =
        "<TimeInterval><PlainValue>%s</PlainValue></TimeInterval>".formatted(step)
            + "<TimeDrift><PlainValue>%s</PlainValue></TimeDrift>".formatted(drift);
    SymmetricKey key = only(read(document("k", "totp", suite, data)));
    assertThat(key.timeDrift()).isEqualTo(steps);
    assertThat(OtpScheme.of(key).timeStep()).isEqualTo(step.equals("60") ? 60 : 30);
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16", "x-UTF-16LE-BOM"})
  void aBannerIsSkipped(String charset) throws IOException {
    for (String declaration : List.of("", DECLARATION)) {
      byte[] file = (BANNER + declaration + hotp("k", 6)).getBytes(Charset.forName(charset));
      KeyPackage read = KeyPackages.read(file, Credentials.none());
      assertThat(read.keys()).isEqualTo(read(hotp("k", 6)).keys());
      assertThat(read.warnings()).containsExactly("the text before the XML is skipped");
    }
  }

  @Test
  void anErrorAfterABannerNamesTheLineInTheFile() {
    assertThat(refusal(Reason.MALFORMED, BANNER + hotp("k", 6).replace("MTIz", "M!Iz")))
        .contains("line 8,");
  }

  @ParameterizedTest
  @ValueSource(strings = {END + DECLARATION, END + "\uFEFF" + DECLARATION, END, DECLARATION})
  void appendedDocumentsAreReadOnRequest(String joint) throws IOException {
    String file =
        DECLARATION
            + hotp("a", 6).replace(END, joint)
            + hotp("b", 8).replace(END, joint)
            + hotp("c", 6);
    assertThat(refusal(Reason.NEEDS_OPTION, file)).contains("a second XML document");
    assertThat(read(file, RECOVER).keys())
        .extracting(SymmetricKey::id)
        .containsExactly("a", "b", "c");
  }

  @Test
  void aDocumentThatIsCutInsideAKeyIsNotRecovered() {
    String cut = hotp("a", 6).substring(0, hotp("a", 6).indexOf("Njc4"));
    assertThat(refusal(Reason.MALFORMED, cut + DECLARATION + hotp("b", 6), RECOVER))
        .contains("cut short");
  }

  @Test
  void nothingCanBeAppendedToASignedDocument() throws IOException {
    Party signer = Party.selfSigned("Signer", false);
    Protection signing = Protection.plain().signedBy(signer.key(), List.of(signer.certificate()));
    String signed = new String(Samples.written(KeyFormat.PSKC, signing, Samples.hotp("a")), UTF_8);
    Credentials trusting = RECOVER.withTrusted(List.of(signer.certificate()));
    assertThat(read(BANNER + signed, trusting).keys()).hasSize(1);
    assertThat(refusal(Reason.BAD_SIGNATURE, signed + hotp("b", 6), trusting)).contains("only one");
    assertThat(refusal(Reason.BAD_SIGNATURE, hotp("b", 6) + signed, trusting)).contains("only one");
  }

  @ParameterizedTest
  @CsvSource({"18, 6", "20, 8"})
  void yubicosTokenIdentifierIsNoPartOfTheCode(int length, int digits) throws IOException {
    KeyPackage read = read(hotp("ubhe00000001", length));
    assertThat(OtpScheme.of(only(read)).digits()).isEqualTo(digits);
    assertThat(read.warnings()).singleElement().asString().contains("token identifier");
  }
}
