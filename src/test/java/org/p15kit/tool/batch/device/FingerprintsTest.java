package org.p15kit.tool.batch.device;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;
import static org.p15kit.tool.batch.BatchFixture.key;

import java.security.GeneralSecurityException;
import java.security.MessageDigest;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Set;
import javax.crypto.Cipher;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.p15kit.keys.model.Secret;
import org.p15kit.keys.model.SymmetricKey;
import org.p15kit.keys.otp.Hash;
import org.p15kit.pkcs15.selection.KeySelection;

class FingerprintsTest {
  private final Fingerprints fingerprints = new Fingerprints("salt", Set.of(), Set.of());

  /**
   * Computed by {@code openssl mac -digest SHA256 -macopt key:salt HMAC} over 01 and the secret.
   */
  @Test
  void aFingerprintIsHalfAsLongAsItsSecret() {
    assertThat(of("12345678901234567890".getBytes(US_ASCII)))
        .containsExactly("511a685cb4dee8693f2f");
    assertThat(of(HexFormat.of().parseHex("0123456789abcdef"))).containsExactly("7cd3f46e");
  }

  @Test
  void aGuessableSecretLeavesNoTrace() {
    assertThat(of("1234".getBytes(US_ASCII)))
        .isEqualTo(of("correct horse".getBytes(US_ASCII)))
        .isEqualTo(of(new byte[] {1, 2, 3, 4, 5, 6, 7}));
  }

  @Test
  void aPinLeavesNoTraceHoweverLong() {
    SymmetricKey one = key(2).toBuilder().algorithmName("pin").build();
    SymmetricKey other = one.toBuilder().secret(key(3).secret()).build();

    assertThat(fingerprints.device(ofD1(key(1), one)))
        .usingRecursiveComparison()
        .ignoringFields("selection")
        .isEqualTo(fingerprints.device(ofD1(other, key(1))));
  }

  @ParameterizedTest
  @ValueSource(ints = {8, 10, 20, 32, 63})
  void zerosAtTheEndMakeNoOtherKey(int length) throws GeneralSecurityException {
    byte[] secret = bytes(length);

    for (int padded : new int[] {length + 1, 64}) {
      assertThat(hmac("SHA1", Arrays.copyOf(secret, padded))).isEqualTo(hmac("SHA1", secret));
      assertThat(of(Arrays.copyOf(secret, padded))).isEqualTo(of(secret));
    }
    assertThat(of(secret)).doesNotContainAnyElementsOf(of(bytes(length + 1)));
  }

  @ParameterizedTest
  @CsvSource({"SHA1,65", "SHA256,65", "SHA512,129"})
  void aLongKeyIsKnownByItsDigest(Hash hash, int length) throws GeneralSecurityException {
    byte[] secret = bytes(length);
    byte[] digest = MessageDigest.getInstance(hash.digestName()).digest(secret);

    assertThat(hmac(hash.name(), digest)).isEqualTo(hmac(hash.name(), secret));
    assertThat(of(secret)).containsAll(of(digest));
  }

  @Test
  void aTripleDesKeyIsKnownInEitherLengthAndWithAnyParity() throws GeneralSecurityException {
    byte[] two = bytes(16);
    byte[] three = Arrays.copyOf(two, 24);
    System.arraycopy(two, 0, three, 16, 8);
    byte[] otherParity = three.clone();
    otherParity[3] ^= 1;

    assertThat(tripleDes(otherParity)).isEqualTo(tripleDes(three));
    assertThat(of("3des", otherParity)).containsAnyElementsOf(of("3des", two));
  }

  private static byte[] bytes(int length) {
    byte[] value = new byte[length];
    for (int at = 0; at < length; at++) {
      value[at] = (byte) (1 + at);
    }
    return value;
  }

  private static byte[] hmac(String hash, byte[] key) throws GeneralSecurityException {
    Mac mac = Mac.getInstance("Hmac" + hash);
    mac.init(new SecretKeySpec(key, mac.getAlgorithm()));
    return mac.doFinal();
  }

  @SuppressWarnings("InsecureCryptoUsage") // One block shows whether two keys compute the same.
  private static byte[] tripleDes(byte[] key) throws GeneralSecurityException {
    Cipher cipher = Cipher.getInstance("DESede/ECB/NoPadding");
    cipher.init(Cipher.ENCRYPT_MODE, new SecretKeySpec(key, "DESede"));
    return cipher.doFinal(new byte[8]);
  }

  private Set<String> of(byte[] secret) {
    return of("hotp", secret);
  }

  private Set<String> of(String algorithm, byte[] secret) {
    SymmetricKey key =
        key(1).toBuilder().algorithmName(algorithm).secret(Secret.copyOf(secret)).build();
    return fingerprints.device(ofD1(key)).fingerprints().keySet();
  }

  private static KeySelection ofD1(SymmetricKey... keys) {
    return new KeySelection("D1", List.of(keys), List.of(), List.of());
  }
}
