package org.p15kit.pkcs15.objects;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.IOException;
import java.security.GeneralSecurityException;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import javax.crypto.Cipher;
import javax.crypto.spec.SecretKeySpec;
import org.jspecify.annotations.Nullable;
import org.p15kit.keys.attributes.KeyConventions;
import org.p15kit.keys.crypto.Wiper;
import org.p15kit.keys.model.Algorithm;
import org.p15kit.keys.model.KeyPackageException;
import org.p15kit.keys.model.Secret;
import org.p15kit.keys.model.SymmetricKey;
import org.p15kit.keys.otp.Hash;
import org.p15kit.keys.otp.Hmac;
import org.p15kit.keys.otp.OtpScheme;
import org.p15kit.pkcs15.profile.Mechanism;
import org.p15kit.pkcs15.syntax.AlgorithmIdentifier;
import org.p15kit.pkcs15.syntax.AlgorithmInfo;
import org.p15kit.pkcs15.syntax.Flags;
import org.p15kit.pkcs15.syntax.Operation;
import org.p15kit.pkcs15.syntax.TokenInfo;

/** Which mechanism a key is for, how TokenInfo declares it, and its result on the host. */
public final class Mechanisms {
  /** How TokenInfo declares a mechanism: our reference, PKCS #11's number, and the OID. */
  private record Declared(Mechanism mechanism, int reference, long number, String oid) {
    AlgorithmInfo entry() {
      return isHmac(mechanism)
          ? AlgorithmInfo.of(
              reference, number, Flags.of(Operation.COMPUTE_CHECKSUM), oid, reference)
          : AlgorithmInfo.of(
              reference, number, Flags.of(Operation.ENCIPHER, Operation.DECIPHER), oid, 0);
    }

    boolean matches(AlgorithmInfo entry) {
      return entry.algorithm() == number || oid.equals(entry.algId());
    }
  }

  private static final List<Declared> DECLARED =
      List.of(
          new Declared(Mechanism.HMAC_SHA1, 1, 0x221, "1.2.840.113549.2.7"),
          new Declared(Mechanism.HMAC_SHA256, 2, 0x251, "1.2.840.113549.2.9"),
          new Declared(Mechanism.HMAC_SHA512, 3, 0x271, "1.2.840.113549.2.11"),
          new Declared(Mechanism.AES, 4, 0x1081, AlgorithmIdentifier.AES_ARC + "1"));

  private Mechanisms() {}

  /** Returns what a card would compute with a key, or null if that is not known. */
  public static @Nullable Mechanism of(SymmetricKey key) {
    if (OtpScheme.appliesTo(key)) {
      try {
        return hmac(OtpScheme.of(key).hash());
      } catch (KeyPackageException noCodes) {
        return null;
      }
    }
    if (key.algorithm() == Algorithm.AES) {
      return Mechanism.AES;
    }
    if (key.algorithm() == Algorithm.DES || key.algorithm() == Algorithm.TRIPLE_DES) {
      return Mechanism.DES;
    }
    String hash = KeyConventions.hashOfHmac(Objects.toString(key.algorithmName()));
    return hash == null ? null : hmac(Hash.valueOf(hash));
  }

  public static Mechanism hmac(Hash hash) {
    return Mechanism.valueOf("HMAC_" + hash.name());
  }

  public static boolean isHmac(Mechanism mechanism) {
    return mechanism.name().startsWith("HMAC_");
  }

  /** Returns TokenInfo's entries for what a card computes. */
  public static List<AlgorithmInfo> declare(Set<Mechanism> mechanisms) {
    return DECLARED.stream()
        .filter(d -> mechanisms.contains(d.mechanism))
        .map(Declared::entry)
        .toList();
  }

  public static @Nullable AlgorithmInfo declaration(TokenInfo token, Mechanism hmac) {
    Declared wanted = DECLARED.stream().filter(d -> d.mechanism == hmac).findFirst().orElseThrow();
    return token.supportedAlgorithms().stream().filter(wanted::matches).findFirst().orElse(null);
  }

  public static List<Integer> aesReferences(TokenInfo token) {
    return token.supportedAlgorithms().stream()
        .filter(
            each -> each.algId() != null && each.algId().startsWith(AlgorithmIdentifier.AES_ARC))
        .map(AlgorithmInfo::reference)
        .toList();
  }

  /** Returns an input for testing a loaded key: one block, which no one-time code has as input. */
  public static byte[] testInput(Mechanism mechanism) {
    return (mechanism == Mechanism.DES ? "p15kit/1" : "p15kit key proof").getBytes(US_ASCII);
  }

  /** Computes what a card must answer; empty if the secret is no key for the mechanism. */
  public static byte[] onHost(Mechanism mechanism, Secret secret, byte[] input) throws IOException {
    if (isHmac(mechanism)) {
      Hash hash = Hash.valueOf(mechanism.name().substring("HMAC_".length()));
      return Hmac.of(secret).compute(hash, input);
    }
    boolean des = mechanism == Mechanism.DES;
    try (Wiper wiper = new Wiper()) {
      byte[] given = wiper.add(secret.bytes());
      // DES and two-key Triple-DES are Triple-DES with parts of the key repeated.
      byte[] key = wiper.add(new byte[des ? 24 : given.length]);
      for (int i = 0; i < key.length; i++) {
        key[i] = given[i % given.length];
      }
      String name = des ? "DESede" : "AES";
      @SuppressWarnings("InsecureCryptoUsage") // One public block, as the card computes it.
      Cipher cipher = Cipher.getInstance(name + "/ECB/NoPadding");
      cipher.init(Cipher.ENCRYPT_MODE, new SecretKeySpec(key, name));
      return cipher.doFinal(input);
    } catch (GeneralSecurityException wrongLength) {
      return new byte[0];
    }
  }
}
