package org.p15kit.keys.xml;

import static org.assertj.core.api.Assertions.assertThat;
import static org.p15kit.keys.xml.Documents.ENCRYPTED_SEED;
import static org.p15kit.keys.xml.Documents.KEY;
import static org.p15kit.keys.xml.Documents.KEY_NAME;
import static org.p15kit.keys.xml.Documents.SEED_MAC;
import static org.p15kit.keys.xml.Documents.WITH_KEY;
import static org.p15kit.keys.xml.Documents.assertSeed;
import static org.p15kit.keys.xml.Documents.base64;
import static org.p15kit.keys.xml.Documents.encrypted;
import static org.p15kit.keys.xml.Documents.encryptedElement;
import static org.p15kit.keys.xml.Documents.macMethod;
import static org.p15kit.keys.xml.Documents.only;
import static org.p15kit.keys.xml.Documents.read;
import static org.p15kit.keys.xml.Documents.refusal;
import static org.p15kit.keys.xml.Documents.withSecret;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.security.GeneralSecurityException;
import java.security.spec.MGF1ParameterSpec;
import java.util.Base64;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import javax.crypto.Cipher;
import javax.crypto.Mac;
import javax.crypto.spec.IvParameterSpec;
import javax.crypto.spec.OAEPParameterSpec;
import javax.crypto.spec.PSource;
import javax.crypto.spec.SecretKeySpec;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.p15kit.keys.model.Credentials;
import org.p15kit.keys.model.KeyPackage;
import org.p15kit.keys.model.KeyPackageException.Reason;
import org.p15kit.keys.testing.Party;
import org.p15kit.keys.testing.Samples;

class EncryptionTest {
  private static final byte[] SEED = Samples.hex(Samples.SEED);
  private static final byte[] IV = Samples.hex("000102030405060708090a0b0c0d0e0f");
  private static final String VALUE =
      encryptedElement("EncryptedValue", "aes128-cbc", ENCRYPTED_SEED);

  /** The MAC key of RFC 6030's figure 6. */
  private static final byte[] MAC_KEY = Samples.hex("1122334455667788990011223344556677889900");

  private static byte[] cbc(String padding, byte[] plain) throws GeneralSecurityException {
    Cipher cipher = Cipher.getInstance("AES/CBC/" + padding);
    cipher.init(Cipher.ENCRYPT_MODE, new SecretKeySpec(KEY, "AES"), new IvParameterSpec(IV));
    return cipher.doFinal(plain);
  }

  private static byte[] join(byte[] first, byte[] second) {
    return ByteBuffer.allocate(first.length + second.length).put(first).put(second).array();
  }

  private static String withMac(byte[] value) throws GeneralSecurityException {
    Mac mac = Mac.getInstance("HmacSHA1");
    mac.init(new SecretKeySpec(MAC_KEY, "HmacSHA1"));
    return encryptedElement("EncryptedValue", "aes128-cbc", base64(value))
        + "<ValueMAC>%s</ValueMAC>".formatted(base64(mac.doFinal(value)));
  }

  @Test
  void opensTheVectorsOfFigure6() throws IOException {
    KeyPackage keys = read(encrypted(), WITH_KEY);
    assertSeed(keys);
    assertThat(Documents.fileWarnings(keys)).isEmpty();
    assertThat(refusal(Reason.NEEDS_TRANSPORT_KEY, encrypted())).contains("\"Ours\"");
  }

  @Test
  void opensTheVectorsOfFigure7() throws IOException {
    String xml = underPassword("1000");
    assertSeed(read(xml, Credentials.none().withPassword("qwerty".toCharArray())));
    refusal(Reason.NEEDS_PASSWORD, xml, WITH_KEY);
    Credentials wrong = Credentials.none().withPassword("qwertz".toCharArray());
    assertThat(refusal(Reason.WRONG_CREDENTIALS, xml, wrong)).contains("check the password");
    assertThat(refusal(Reason.OVER_LIMIT, underPassword("2000000000"), wrong)).contains("rounds");
  }

  static String underPassword(String rounds) {
    String header =
        """
        <EncryptionKey><DerivedKey><KeyDerivationMethod Algorithm="urn:x#pbkdf2"><PBKDF2-params>
        <Salt><Specified>Ej7/PEpyEpw=</Specified></Salt><IterationCount>%s</IterationCount>
        <KeyLength>16</KeyLength><PRF/></PBKDF2-params></KeyDerivationMethod></DerivedKey>
        </EncryptionKey>""";
    String macKey = "2GTTnLwM3I4e5IO5FkufoOEiOhNj91fhKRQBtBJYluUDsPOLTfUvoU2dStyOwYZx";
    String seed = "oTvo+S22nsmS2Z/RtcoF8Hfh+jzMe0RkiafpoDpnoZTjPYZu6V+A4aEn032yCr4f";
    return withSecret(
        header.formatted(rounds) + macMethod(encryptedElement("MACKey", "aes128-cbc", macKey)),
        encryptedElement("EncryptedValue", "aes128-cbc", seed)
            + "<ValueMAC>LP6xMvjtypbfT9PdkJhBZ+D6O4w=</ValueMAC>");
  }

  @Test
  void everyChangedByteOfACiphertextGetsTheSameRefusal() {
    Set<String> messages = new HashSet<>();
    for (int i = 0; i < 48; i++) {
      byte[] value = Base64.getDecoder().decode(ENCRYPTED_SEED);
      value[i] ^= 1;
      String xml = encrypted().replace(ENCRYPTED_SEED, base64(value));
      messages.add(refusal(Reason.WRONG_CREDENTIALS, xml, WITH_KEY));
    }
    assertThat(messages).singleElement().asString().contains("key k1", "MAC does not match");
  }

  @Test
  void noWrongKeyPassesOrIsMistakenForAnotherFault() {
    Random random = new Random(6030);
    for (int i = 0; i < 300; i++) {
      byte[] key = new byte[i % 100 == 0 ? 24 : 16];
      random.nextBytes(key);
      refusal(Reason.WRONG_CREDENTIALS, encrypted(), WITH_KEY.withTransportKey(key));
    }
  }

  @Test
  void aDeclaredMacIsRequiredOfEveryValue() {
    String plain = "<PlainValue>" + ENCRYPTED_SEED + "</PlainValue>";
    for (String xml :
        List.of(
            encrypted().replace(SEED_MAC, ""),
            encrypted().replace(SEED_MAC, "<ValueMAC/>"),
            encrypted().replace(VALUE + SEED_MAC, plain),
            encrypted().replace(VALUE, plain),
            encrypted().replace(VALUE, plain).replace(KEY_NAME, ""))) {
      refusal(Reason.WRONG_CREDENTIALS, xml, WITH_KEY);
    }
    String late =
        withSecret(KEY_NAME, VALUE).replace("</KeyPackage>", "</KeyPackage>" + macMethod(""));
    assertThat(refusal(Reason.MALFORMED, late, WITH_KEY)).contains("after the keys");
  }

  @Test
  void aValueWithoutAnyMacIsReadWithAWarning() throws IOException {
    KeyPackage keys = read(withSecret(KEY_NAME, VALUE), WITH_KEY);
    assertSeed(keys);
    assertThat(Documents.fileWarnings(keys)).singleElement().asString().contains("no MAC");
  }

  @Test
  void asksForAPreSharedMacKey() throws IOException {
    String header = KEY_NAME + macMethod("<MACKeyReference>Second</MACKeyReference>");
    String xml = withSecret(header, VALUE + SEED_MAC);
    assertThat(refusal(Reason.NEEDS_OPTION, xml, WITH_KEY)).contains("\"Second\"");
    assertSeed(read(xml, WITH_KEY.withMacKey(MAC_KEY)));
    assertThat(refusal(Reason.WRONG_CREDENTIALS, xml, WITH_KEY.withMacKey(IV))).contains("MAC key");
  }

  @Test
  void allowsArbitraryPaddingOnlyUnderAMac() throws Exception {
    byte[] value = join(IV, cbc("NoPadding", join(SEED, Samples.hex("0102030405060708090a0b0c"))));
    assertSeed(read(encrypted().replace(VALUE + SEED_MAC, withMac(value)), WITH_KEY));
    String bare =
        withSecret(KEY_NAME, encryptedElement("EncryptedValue", "aes128-cbc", base64(value)));
    refusal(Reason.WRONG_CREDENTIALS, bare, WITH_KEY);
  }

  @Test
  void aMissingIvNeverGivesAShortenedSecret() throws Exception {
    String value = base64(cbc("PKCS5Padding", SEED));
    String xml = withSecret(KEY_NAME, encryptedElement("EncryptedValue", "aes128-cbc", value));
    assertThat(refusal(Reason.NEEDS_OPTION, xml, WITH_KEY)).contains("give the IV");
    assertSeed(read(xml, WITH_KEY.withIv(IV)));
  }

  @Test
  void takesTheParametersOfOaep() throws Exception {
    Party recipient = Party.selfSigned("Recipient", false);
    Cipher rsa = Cipher.getInstance("RSA/ECB/OAEPPadding");
    rsa.init(
        Cipher.ENCRYPT_MODE,
        recipient.certificate().getPublicKey(),
        new OAEPParameterSpec(
            "SHA-512", "MGF1", MGF1ParameterSpec.SHA256, new PSource.PSpecified(new byte[1])));
    String parameters =
        "><xenc:OAEPparams>AA==</xenc:OAEPparams><ds:DigestMethod Algorithm='urn:x#sha512'/>"
            + "<MGF Algorithm='urn:x#mgf1sha256'/></xenc:EncryptionMethod>";
    String value = encryptedElement("EncryptedValue", "rsa-oaep", base64(rsa.doFinal(SEED)));
    String xml = withSecret("", value.replace("/>", parameters));
    assertSeed(read(xml, Credentials.none().withPrivateKey(recipient.key())));
  }

  @Test
  void decryptsACounter() throws Exception {
    String counter = withMac(join(IV, cbc("PKCS5Padding", Samples.hex("0020000000000001"))));
    String xml = encrypted().replace("</Data>", "<Counter>" + counter + "</Counter></Data>");
    assertThat(only(read(xml, WITH_KEY)).counter()).isEqualTo((1L << 53) + 1);
  }

  /** The vectors of RFC 3394, section 4.1, RFC 5649, section 6, and case 2 of the GCM paper. */
  @ParameterizedTest
  @CsvSource({
    "kw-aes128, 000102030405060708090a0b0c0d0e0f,"
        + " 1fa68b0a8112b447aef34bd8fb5a7b829d3e862371d2cfe5, 00112233445566778899aabbccddeeff",
    "kw-aes-192-pad, 5840df6e29b02af1ab493b705bf16ea1ae8338f4dcc176a8,"
        + " afbeb0f07dfbf5419200f2ccb50bb24f, 466f7250617369",
    "aes128-gcm, 00000000000000000000000000000000, 000000000000000000000000"
        + "0388dace60b6a392f328c2b971b2fe78ab6e47d42cec13bdf53a67b21257bddf,"
        + " 00000000000000000000000000000000"
  })
  void decryptsKeyWrapsAndGcm(String algorithm, String key, String value, String plain)
      throws IOException {
    Credentials credentials = WITH_KEY.withTransportKey(Samples.hex(key));
    byte[] bytes = Samples.hex(value);
    String xml = withSecret(KEY_NAME, encryptedElement("EncryptedValue", algorithm, base64(bytes)));
    assertThat(Samples.secretOf(only(read(xml, credentials)))).isEqualTo(plain);
    bytes[0] ^= 1;
    xml = withSecret(KEY_NAME, encryptedElement("EncryptedValue", algorithm, base64(bytes)));
    refusal(Reason.WRONG_CREDENTIALS, xml, credentials);
  }

  @ParameterizedTest
  @CsvSource({"rsa_1_5, PKCS1Padding", "rsa-1_5, PKCS1Padding", "rsa-oaep-mgf1p, OAEPPadding"})
  void opensRsaValuesAndAnRsaWrappedKey(String algorithm, String padding) throws Exception {
    Party recipient = Party.selfSigned("Recipient", false);
    Credentials credentials = Credentials.none().withPrivateKey(recipient.key());
    Cipher rsa = Cipher.getInstance("RSA/ECB/" + padding);
    rsa.init(Cipher.ENCRYPT_MODE, recipient.certificate().getPublicKey());
    String direct =
        withSecret("", encryptedElement("EncryptedValue", algorithm, base64(rsa.doFinal(SEED))));
    assertSeed(read(direct, credentials));
    refusal(Reason.NEEDS_PRIVATE_KEY, direct);
    String wrapped = encryptedElement("xenc:EncryptedKey", algorithm, base64(rsa.doFinal(KEY)));
    assertSeed(read(encrypted().replace("<ds:KeyName>Ours</ds:KeyName>", wrapped), credentials));
  }
}
