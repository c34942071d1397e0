package org.p15kit.keys.xml;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.Base64;
import java.util.List;
import org.p15kit.keys.KeyPackages;
import org.p15kit.keys.model.Assumption;
import org.p15kit.keys.model.Credentials;
import org.p15kit.keys.model.KeyPackage;
import org.p15kit.keys.model.KeyPackageException.Reason;
import org.p15kit.keys.model.SymmetricKey;
import org.p15kit.keys.testing.Samples;

/** Small documents, and short ways to read them. */
final class Documents {
  /** The pre-shared key of RFC 6030's figure 6, whose encrypted values follow. */
  static final byte[] KEY = Samples.hex("12345678901234567890123456789012");

  static final String ENCRYPTED_MAC_KEY =
      "ESIzRFVmd4iZABEiM0RVZgKn6WjLaTC1sbeBMSvIhRejN9vJa2BOlSaMrR7I5wSX";
  static final String ENCRYPTED_SEED =
      "AAECAwQFBgcICQoLDA0OD+cIHItlB3Wra1DUpxVvOx2lef1VmNPCMl8jwZqIUqGv";
  static final String SEED_MAC = "<ValueMAC>Su+NvtQfmvfJzF6bmQiJqoLRExc=</ValueMAC>";
  static final String SEED_BASE64 = "MTIzNDU2Nzg5MDEyMzQ1Njc4OTA=";
  static final String PLAIN_SECRET =
      "<Secret><PlainValue>" + SEED_BASE64 + "</PlainValue></Secret>";
  static final String KEY_NAME = "<EncryptionKey><ds:KeyName>Ours</ds:KeyName></EncryptionKey>";
  static final Credentials WITH_KEY = Credentials.none().withTransportKey(KEY);

  private Documents() {}

  static String container(String content) {
    return """
        <KeyContainer Version="1.0" Id="box" xmlns="urn:ietf:params:xml:ns:keyprov:pskc"
          xmlns:ds="http://www.w3.org/2000/09/xmldsig#" xmlns:xenc="http://www.w3.org/2001/04/xmlenc#">
        %s
        </KeyContainer>
        """
        .formatted(content);
  }

  static String keyPackage(String keyContent) {
    return """
        <KeyPackage><DeviceInfo><SerialNo>007</SerialNo></DeviceInfo>
        <Key Id="k1" Algorithm="urn:ietf:params:xml:ns:keyprov:pskc:hotp">%s</Key></KeyPackage>"""
        .formatted(keyContent);
  }

  /** Returns a file of one plain key, with more content in its Key element. */
  static String plain(String keyContent) {
    return container(keyPackage("<Data>" + PLAIN_SECRET + "</Data>" + keyContent));
  }

  static String encryptedElement(String element, String algorithm, String base64) {
    return """
        <%s><xenc:EncryptionMethod Algorithm="http://www.w3.org/2001/04/xmlenc#%s"/>
        <xenc:CipherData><xenc:CipherValue>%s</xenc:CipherValue></xenc:CipherData></%1$s>"""
        .formatted(element, algorithm, base64);
  }

  static String macMethod(String content) {
    return "<MACMethod Algorithm='http://www.w3.org/2000/09/xmldsig#hmac-sha1'>%s</MACMethod>"
        .formatted(content);
  }

  /** Returns a file of one key, whose Secret element has this content. */
  static String withSecret(String header, String secret) {
    return container(header + keyPackage("<Data><Secret>" + secret + "</Secret></Data>"));
  }

  /** Returns a file with the values of RFC 6030's figure 6. */
  static String encrypted() {
    return withSecret(
        KEY_NAME + macMethod(encryptedElement("MACKey", "aes128-cbc", ENCRYPTED_MAC_KEY)),
        encryptedElement("EncryptedValue", "aes128-cbc", ENCRYPTED_SEED) + SEED_MAC);
  }

  /** Returns a 2006 container with all that its schema has, around a header and a Data element. */
  static String draft2006(String header, String data) {
    return """
        <SecretContainer version="1.1" xmlns="http://www.openauthentication.org/OATH/2006/08/PSKC">
          %s
          <Device>
            <DeviceId><Manufacturer>Maker</Manufacturer><SerialNo>007</SerialNo><Model>M</Model>
              <IssueNo>02</IssueNo><Expiry>01/02/2031</Expiry></DeviceId>
            <Secret SecretId="k1" SecretAlgorithm="HOTP">
              <Issuer>Bank</Issuer>
              <Usage otp="true" cr="1" sign="true" encrypt="false" unlock="true">
                <AI type="HMAC-SHA1-TRUNC-7DIGITS" mode="PLAIN-SINGLE" counter="true"/>
                <Counter>101</Counter>
                <Response format="DECIMAL" length="8" checkDigits="true"/>
                <Challenge format="HEXADECIMAL" min="4" max="9"/>
                <Time>1200000000</Time>
                <AppProfileId>CAP</AppProfileId>
              </Usage>
              <FriendlyName>Front door</FriendlyName>
              <Data>%s</Data>
              <AccessRules userPIN="true"/>
              <Logo><l:Image xmlns:l="urn:example:logo">door.png</l:Image></Logo>
              <Expiry>03/04/2030</Expiry>
            </Secret>
            <User><UserId>u1</UserId><FirstName>F</FirstName><LastName>L</LastName><Org>O</Org></User>
          </Device>
        </SecretContainer>
        """
        .formatted(header, data);
  }

  static String plain2006() {
    return draft2006(
        "<EncryptionMethod algorithm='NONE'/><DigestMethod algorithm='HMAC-SHA1'/>",
        "<Value>" + SEED_BASE64 + "</Value>");
  }

  static KeyPackage read(String xml) throws IOException {
    return read(xml, Credentials.none());
  }

  static KeyPackage read(String xml, Credentials credentials) throws IOException {
    return KeyPackages.read(xml.getBytes(UTF_8), credentials);
  }

  /** Returns the warnings, apart from those about what these short documents leave open. */
  static List<String> fileWarnings(KeyPackage keys) {
    List<String> assumed = keys.assumptions().stream().map(Assumption::warning).toList();
    return keys.warnings().stream().filter(line -> !assumed.contains(line)).toList();
  }

  static SymmetricKey only(KeyPackage keys) {
    assertThat(keys.keys()).hasSize(1);
    return keys.keys().get(0);
  }

  static void assertSeed(KeyPackage keys) {
    assertThat(Samples.secretOf(only(keys))).isEqualTo(Samples.SEED);
  }

  /** Asserts that a file is refused for a reason, and returns the message. */
  static String refusal(Reason reason, String xml, Credentials credentials) {
    String message = Samples.refused(reason, () -> read(xml, credentials));
    assertThat(message).doesNotContain(SEED_BASE64);
    return message;
  }

  static String refusal(Reason reason, String xml) {
    return refusal(reason, xml, Credentials.none());
  }

  static String base64(byte[] bytes) {
    return Base64.getEncoder().encodeToString(bytes);
  }
}
