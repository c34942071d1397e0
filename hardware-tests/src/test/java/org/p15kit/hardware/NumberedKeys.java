package org.p15kit.hardware;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.security.GeneralSecurityException;
import java.util.List;
import java.util.stream.IntStream;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;
import org.p15kit.keys.model.Algorithm;
import org.p15kit.keys.model.Device;
import org.p15kit.keys.model.KeyPackage;
import org.p15kit.keys.model.KeyUsage;
import org.p15kit.keys.model.Policy;
import org.p15kit.keys.model.ResponseFormat;
import org.p15kit.keys.model.SymmetricKey;
import org.p15kit.pkcs15.Token;
import org.p15kit.pkcs15.model.Finding;

/** Numbered keys with attributes like those of RFC 6030's figure 3, and what to expect of them. */
final class NumberedKeys {
  private static final int DIGITS = 8;

  private NumberedKeys() {}

  static String id(int number) {
    return "123456%02d".formatted(number);
  }

  /** Keys of one number but another version have the same id and different secrets. */
  static SymmetricKey key(Algorithm algorithm, int number, int version) {
    boolean hotp = algorithm == Algorithm.HOTP;
    String secret =
        (hotp ? "HOTP seed number%02d%02d" : "AES key no. %02d%02d").formatted(number, version);
    return TestKeys.key(id(number), algorithm, secret)
        .device(Device.builder().manufacturer("Manufacturer").serial(CardFixture.SERIAL).build())
        .issuer("Issuer")
        .policy(Policy.builder().usages(List.of(hotp ? KeyUsage.OTP : KeyUsage.ENCRYPT)).build())
        .counter(hotp ? (Long) 0L : null)
        .responseFormat(hotp ? ResponseFormat.decimal(DIGITS) : null)
        .build();
  }

  static KeyPackage numbered(Algorithm algorithm, int first, int last) {
    return KeyPackage.of(
        IntStream.rangeClosed(first, last).mapToObj(number -> key(algorithm, number, 0)).toList());
  }

  /** RFC 4226 once more, for where oathtool is not at hand. */
  static String code(SymmetricKey key, long counter) {
    try {
      Mac hmac = Mac.getInstance("HmacSHA1");
      hmac.init(new SecretKeySpec(key.secret().bytes(), "HmacSHA1"));
      byte[] mac = hmac.doFinal(ByteBuffer.allocate(Long.BYTES).putLong(counter).array());
      int number = ByteBuffer.wrap(mac).getInt(mac[mac.length - 1] & 0x0F) & Integer.MAX_VALUE;
      return "%08d".formatted(number % 100_000_000);
    } catch (GeneralSecurityException e) {
      throw new IllegalStateException(e);
    }
  }

  static String oathtool(SymmetricKey key, long counter) {
    String secret = Recording.HEX.formatHex(key.secret().bytes());
    return "oathtool --hotp --digits %d --counter %d %s".formatted(DIGITS, counter, secret);
  }

  static void assertClean(Token token) throws IOException {
    assertThat(token.check()).filteredOn(Finding::isFault).isEmpty();
  }
}
