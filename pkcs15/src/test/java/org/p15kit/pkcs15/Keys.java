package org.p15kit.pkcs15;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.security.GeneralSecurityException;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;
import org.p15kit.keys.model.Device;
import org.p15kit.keys.model.Encoding;
import org.p15kit.keys.model.KeyPackage;
import org.p15kit.keys.model.PinPolicy;
import org.p15kit.keys.model.Policy;
import org.p15kit.keys.model.ResponseFormat;
import org.p15kit.keys.model.Secret;
import org.p15kit.keys.model.SymmetricKey;

/** Keys for tests, and their codes as RFC 4226 defines them, computed without our own code. */
public final class Keys {
  public static final String SERIAL = "SN-1";
  static final String PSKC = "urn:ietf:params:xml:ns:keyprov:pskc:";

  private Keys() {}

  /** Returns 20 bytes that depend on the name alone. */
  public static byte[] secret(String name) {
    try {
      return MessageDigest.getInstance("SHA-1").digest(name.getBytes(UTF_8));
    } catch (NoSuchAlgorithmException e) {
      throw new AssertionError(e);
    }
  }

  /** Returns an HOTP key whose secret is {@code secret(id)}. */
  public static SymmetricKey.Builder hotp(String id) {
    return SymmetricKey.builder()
        .id(id)
        .device(Device.builder().manufacturer("Manufacturer").serial(SERIAL).build())
        .algorithmName(PSKC + "hotp")
        .issuer("Issuer")
        .responseFormat(ResponseFormat.decimal(6))
        .counter(0L)
        .secret(Secret.copyOf(secret(id)));
  }

  /** Returns an HOTP key that the PIN key "pin" must guard. */
  public static SymmetricKey.Builder guarded(String id) {
    PinPolicy pin =
        PinPolicy.builder()
            .mode(PinPolicy.Mode.LOCAL)
            .pinKeyId("pin")
            .minLength(4)
            .maxLength(6)
            .maxFailedAttempts(4)
            .encoding(Encoding.DECIMAL)
            .build();
    return hotp(id).policy(Policy.builder().pinPolicy(pin).build());
  }

  public static SymmetricKey.Builder pinKey(String value) {
    return hotp("pin").algorithmName(PSKC + "pin").secret(Secret.copyOf(value.getBytes(UTF_8)));
  }

  public static KeyPackage of(SymmetricKey.Builder... keys) {
    return KeyPackage.of(Stream.of(keys).map(SymmetricKey.Builder::build).toList());
  }

  /** Returns HOTP keys named key-from and so on, up to but without key-to. */
  public static KeyPackage range(int from, int to) {
    return KeyPackage.of(
        IntStream.range(from, to).mapToObj(n -> hotp("key-" + n).build()).toList());
  }

  public static String code(byte[] secret, long counter) {
    byte[] mac = hmac("HmacSHA1", secret, ByteBuffer.allocate(8).putLong(counter).array());
    return "%06d".formatted((ByteBuffer.wrap(mac).getInt(mac[19] & 15) & 0x7FFFFFFF) % 1_000_000);
  }

  static byte[] hmac(String algorithm, byte[] secret, byte[] message) {
    try {
      Mac mac = Mac.getInstance(algorithm);
      mac.init(new SecretKeySpec(secret, algorithm));
      return mac.doFinal(message);
    } catch (GeneralSecurityException e) {
      throw new AssertionError(e);
    }
  }
}
