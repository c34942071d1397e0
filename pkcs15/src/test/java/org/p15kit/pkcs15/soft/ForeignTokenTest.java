package org.p15kit.pkcs15.soft;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.p15kit.pkcs15.soft.Foreign.SECRET;
import static org.p15kit.pkcs15.soft.Foreign.TABLE;
import static org.p15kit.pkcs15.soft.Foreign.envelope;
import static org.p15kit.pkcs15.soft.Foreign.firstValue;
import static org.p15kit.pkcs15.soft.Foreign.kek;
import static org.p15kit.pkcs15.soft.Foreign.key;
import static org.p15kit.pkcs15.soft.Foreign.token;
import static org.p15kit.pkcs15.soft.Tokens.hex;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import javax.crypto.Cipher;
import javax.crypto.SecretKeyFactory;
import javax.crypto.spec.PBEKeySpec;
import javax.crypto.spec.RC5ParameterSpec;
import javax.crypto.spec.SecretKeySpec;
import org.bouncycastle.asn1.ASN1ObjectIdentifier;
import org.bouncycastle.cms.CMSAlgorithm;
import org.bouncycastle.cms.jcajce.JceKEKRecipientInfoGenerator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.p15kit.ber.Der;
import org.p15kit.ber.Tags;
import org.p15kit.pkcs15.Token;
import org.p15kit.pkcs15.model.PinException;
import org.p15kit.pkcs15.model.PinRole;
import org.p15kit.pkcs15.model.RefusedException;
import org.p15kit.pkcs15.syntax.Notation;
import org.p15kit.pkcs15.syntax.Samples;
import org.p15kit.pkcs15.syntax.Warning;

/** The algorithms and shapes of section 7, as other software writes them. */
class ForeignTokenTest {
  private static final String AES_WRAP = "30{06{60864801650304012D}}";

  private static byte[] plainToken() throws Exception {
    return token(TABLE, key(envelope(kek("AES", 128), CMSAlgorithm.AES128_CBC, SECRET)));
  }

  private static byte[] replace(byte[] file, String notation, String by) {
    String before = hex(Notation.bytes(notation));
    assertThat(hex(file)).containsOnlyOnce(before);
    return Notation.bytes(hex(file).replace(before, hex(Notation.bytes(by))));
  }

  private static String recipient(String keyId, byte[] kek, byte[] key) throws Exception {
    Cipher cipher = Cipher.getInstance("AESWrap");
    cipher.init(Cipher.WRAP_MODE, new SecretKeySpec(kek, "AES"));
    String wrapped = hex(cipher.wrap(new SecretKeySpec(key, "AES")));
    return "A2{02{04} 30{04{%s}} %s 04{%s}}".formatted(keyId, AES_WRAP, wrapped);
  }

  @ParameterizedTest
  @CsvSource({
    "DESede, 192, 1.2.840.113549.3.7",
    "DESede, 192, 1.3.14.3.2.7",
    "RC2, 128, 1.2.840.113549.3.2",
    "AES, 128, 2.16.840.1.101.3.4.1.2",
    "AES, 192, 2.16.840.1.101.3.4.1.22",
    "AES, 256, 2.16.840.1.101.3.4.1.42"
  })
  void keyWrapsAndCiphers(String wrap, int bits, String cipher) throws Exception {
    byte[] file =
        token(TABLE, key(envelope(kek(wrap, bits), new ASN1ObjectIdentifier(cipher), SECRET)));
    assertThat(firstValue(file)).isEqualTo(SECRET);
    assertThatThrownBy(() -> SoftToken.read(file, new Keyring("other".toCharArray())))
        .isInstanceOfSatisfying(
            SoftTokenException.class, e -> assertThat(e.isWrongPassword()).isTrue());
  }

  @ParameterizedTest
  @CsvSource({"RC5, 32, 40", "RC5-64, 64, 0080"})
  void rc5(String name, int word, String blockBits) throws Exception {
    byte[] key = Arrays.copyOf(Tokens.SEED, 16);
    byte[] iv = Arrays.copyOf(Tokens.SEED, word / 4);
    Cipher cipher = Cipher.getInstance(name + "/CBC/PKCS5Padding", Foreign.BC);
    cipher.init(
        Cipher.ENCRYPT_MODE, new SecretKeySpec(key, name), new RC5ParameterSpec(16, 14, word, iv));
    String value =
        """
        A2{02{02} 31{%s} 30{06{2A864886F70D010701}
           30{06{2A864886F70D0309} 30{02{10} 02{0E} 02{%s} 04{%s}}} 80{%s}}}
        """
            .formatted(
                recipient("07", Foreign.derive(256), key),
                blockBits,
                hex(iv),
                hex(cipher.doFinal(SECRET)));
    assertThat(firstValue(token(TABLE, key(value)))).isEqualTo(SECRET);
  }

  @Test
  void aPasswordInTheEnvelopeItself() throws Exception {
    String value =
        envelope(Foreign.password(CMSAlgorithm.DES_EDE3_CBC), CMSAlgorithm.AES128_CBC, SECRET);
    assertThat(firstValue(token("", key(value)))).isEqualTo(SECRET);
    assertThat(firstValue(token("", key("A2{30" + value.substring(2) + "}")))).isEqualTo(SECRET);
  }

  @Test
  void aKeyInTheTableThatAnotherOpens() throws Exception {
    byte[] middle = Arrays.copyOf(Tokens.SEED, 32);
    String value =
        envelope(
            new JceKEKRecipientInfoGenerator(new byte[] {8}, new SecretKeySpec(middle, "AES")),
            CMSAlgorithm.AES128_CBC,
            SECRET);
    String chain = "30{04{08}" + recipient("07", Foreign.derive(256), middle) + "}";
    assertThat(firstValue(token(TABLE + chain, key(value)))).isEqualTo(SECRET);

    String loop = "30{04{08}" + recipient("08", middle, middle) + "}";
    assertThatThrownBy(() -> firstValue(token(loop, key(value)))).hasMessageContaining("loop");
  }

  @Test
  void anEnvelopedListShowsOnlyWithThePassword() throws Exception {
    byte[] list = Notation.bytes("30{" + Samples.secretKey("a") + Samples.secretKey("b") + "}");
    byte[] file = token(TABLE, envelope(kek("DESede", 192), CMSAlgorithm.DES_EDE3_CBC, list));
    SoftToken closed = SoftToken.read(file, null);
    assertThat(closed.members()).isEmpty();
    assertThat(closed.hints()).containsExactly("a seed");
    assertThat(Warning.texts(closed.warnings()))
        .anyMatch(line -> line.contains("secretKeys are encrypted"));
    assertThat(SoftToken.read(file, Tokens.keyring()).members())
        .extracting(member -> member.object().label())
        .containsExactly("a", "b");
  }

  @Test
  void anUnknownCipherLeavesOtherKeysReadable() throws Exception {
    String odd = envelope(kek("AES", 128), CMSAlgorithm.CAMELLIA128_CBC, SECRET);
    String good = envelope(kek("AES", 128), CMSAlgorithm.AES128_CBC, SECRET);
    byte[] file =
        token(TABLE, "A0{" + Samples.secretKey("a", good) + Samples.secretKey("b", odd) + "}");
    assertThat(firstValue(file)).isEqualTo(SECRET);
    assertThat(Warning.texts(SoftToken.read(file, Tokens.keyring()).warnings()))
        .anyMatch(line -> line.contains("the cipher 1.2.392.200011.61.1.1.1.2 is not supported"));
  }

  @Test
  void anAuthenticatedWrapperIsVerified() throws Exception {
    byte[] file = Foreign.authenticated(plainToken());
    assertThat(SoftToken.read(file, Tokens.keyring()).isVerified()).isTrue();
    assertThat(SoftToken.read(file, null).isVerified()).isFalse();
    assertThatThrownBy(() -> SoftToken.read(replace(file, "0C{'k'}", "0C{'x'}"), null))
        .hasMessageContaining("altered");
  }

  @Test
  void aSignatureIsVerified() throws Exception {
    byte[] file = Foreign.signed(plainToken());
    assertThat(firstValue(file)).isEqualTo(SECRET);
    assertThat(Warning.texts(SoftToken.read(file, null).warnings()))
        .anyMatch(line -> line.contains("the signer was not checked"));
    assertThatThrownBy(() -> SoftToken.read(replace(file, "0C{'k'}", "0C{'x'}"), null))
        .hasMessageContaining("altered");
  }

  @Test
  void deepNestingInASignatureIsRefused() {
    byte[] nested = {};
    for (int depth = 0; depth < 5000; depth++) {
      nested = Der.encode(Tags.SET, nested);
    }
    String content = "30{06{2A864886F70D010F0301} A0{04{00}}}";
    byte[] file =
        Notation.bytes(
            "30{06{2A864886F70D010702} A0{30{02{03} 31{} %s %s}}}".formatted(content, hex(nested)));
    assertThatThrownBy(() -> SoftToken.read(file, null))
        .isInstanceOf(SoftTokenException.class)
        .hasMessageContaining("nested");
  }

  @Test
  void roundsWithoutTheirSignByteAreReadAsUnsigned() throws Exception {
    PBEKeySpec spec =
        new PBEKeySpec(Tokens.PASSWORD.toCharArray(), Notation.bytes("'saltsalt'"), 200, 128);
    byte[] kek =
        SecretKeyFactory.getInstance("PBKDF2WithHmacSHA1").generateSecret(spec).getEncoded();
    String value =
        envelope(
            new JceKEKRecipientInfoGenerator(Foreign.KEY_ID, new SecretKeySpec(kek, "AES")),
            CMSAlgorithm.AES128_CBC,
            SECRET);
    assertThat(firstValue(token(TABLE.replace("02{05}", "02{C8}"), key(value)))).isEqualTo(SECRET);
  }

  @Test
  void absurdRoundsAreRefusedBeforeTheFirst() throws Exception {
    String value = envelope(kek("AES", 128), CMSAlgorithm.AES128_CBC, SECRET);
    byte[] file = token(TABLE.replace("02{05}", "02{7FFFFFFF}"), key(value));
    assertThatThrownBy(() -> SoftToken.read(file, new Keyring("test".toCharArray())))
        .hasMessageContaining("more than 10000000 rounds");
  }

  @Test
  void itsKeysCanBeUsedButItIsNeverRewritten(@TempDir Path folder) throws Exception {
    byte[] before = plainToken();
    Path file = Files.write(folder.resolve("other.p15"), before);
    try (Token token = Token.open(file)) {
      assertThatThrownBy(() -> token.secret("k")).isInstanceOf(PinException.class);
      token.login(Tokens.PASSWORD.toCharArray());
      assertThat(token.contents().readOnly()).isTrue();
      assertThat(token.secret("k").bytes()).isEqualTo(Tokens.SEED);
      assertThatThrownBy(() -> token.deleteKey("k")).isInstanceOf(RefusedException.class);
      assertThatThrownBy(
              () ->
                  token
                      .pin(PinRole.USER)
                      .change(Tokens.PASSWORD.toCharArray(), "other".toCharArray()))
          .isInstanceOfSatisfying(
              RefusedException.class,
              e -> assertThat(e.reason()).isEqualTo(RefusedException.Reason.READ_ONLY));
    }
    assertThat(file).hasBinaryContent(before);
    assertThat(folder.toFile().list()).containsExactly("other.p15");
  }
}
