package org.p15kit.pkcs15.objects;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.IOException;
import java.security.GeneralSecurityException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Set;
import javax.crypto.Cipher;
import javax.crypto.spec.SecretKeySpec;
import org.jspecify.annotations.Nullable;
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
  /**
   * Our reference, PKCS #11's number and the object identifier of each mechanism that TokenInfo
   * declares.
   */
  private enum Declared {
    HMAC_SHA1(1, 0x221, "1.2.840.113549.2.7"),
    HMAC_SHA256(2, 0x251, "1.2.840.113549.2.9"),
    HMAC_SHA512(3, 0x271, "1.2.840.113549.2.11"),
    AES(4, 0x1081, AlgorithmIdentifier.AES_ARC + "1");

    private final int reference;
    private final long number;
    private final String oid;

    Declared(int reference, long number, String oid) {
      this.reference = reference;
      this.number = number;
      this.oid = oid;
    }
  }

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
    String name = Objects.toString(key.algorithmName()).toUpperCase(Locale.ROOT).replace("-", "");
    for (Hash hash : Hash.values()) {
      if (name.endsWith("HMAC" + hash.name())) {
        return hmac(hash);
      }
    }
    return null;
  }

  public static Mechanism hmac(Hash hash) {
    return Mechanism.valueOf("HMAC_" + hash.name());
  }

  public static boolean isHmac(Mechanism mechanism) {
    return mechanism.name().startsWith("HMAC_");
  }

  /** Returns TokenInfo's entries for what a card computes. */
  public static List<AlgorithmInfo> declare(Set<Mechanism> mechanisms) {
    List<AlgorithmInfo> entries = new ArrayList<>();
    for (Declared declared : Declared.values()) {
      if (mechanisms.contains(Mechanism.valueOf(declared.name()))) {
        boolean cipher = declared == Declared.AES;
        Flags<Operation> operations =
            cipher
                ? Flags.of(Operation.ENCIPHER, Operation.DECIPHER)
                : Flags.of(Operation.COMPUTE_CHECKSUM);
        int reference = declared.reference;
        entries.add(
            AlgorithmInfo.of(
                reference, declared.number, operations, declared.oid, cipher ? 0 : reference));
      }
    }
    return entries;
  }

  /** Returns a token's declaration of an HMAC mechanism, if it has one. */
  public static @Nullable AlgorithmInfo declaration(TokenInfo token, Mechanism hmac) {
    Declared wanted = Declared.valueOf(hmac.name());
    for (AlgorithmInfo algorithm : token.supportedAlgorithms()) {
      if (algorithm.algorithm() == wanted.number || wanted.oid.equals(algorithm.algId())) {
        return algorithm;
      }
    }
    return null;
  }

  /** Returns the references under which a token declares AES. */
  public static List<Integer> aesReferences(TokenInfo token) {
    List<Integer> references = new ArrayList<>();
    for (AlgorithmInfo algorithm : token.supportedAlgorithms()) {
      if (algorithm.algId() != null && algorithm.algId().startsWith(AlgorithmIdentifier.AES_ARC)) {
        references.add(algorithm.reference());
      }
    }
    return references;
  }

  /** Returns an input for proving a key: one block, and never what a one-time code is made of. */
  public static byte[] probe(Mechanism mechanism) {
    return (mechanism == Mechanism.DES ? "p15kit/1" : "p15kit key proof").getBytes(US_ASCII);
  }

  /** Computes what a card must answer; empty if the secret is no key for the mechanism. */
  public static byte[] onHost(Mechanism mechanism, Secret secret, byte[] input) throws IOException {
    if (isHmac(mechanism)) {
      Hash hash = Hash.valueOf(mechanism.name().substring("HMAC_".length()));
      return Hmac.of(secret).compute(hash, input);
    }
    byte[] given = secret.bytes();
    // DES and two-key Triple-DES are Triple-DES with parts of the key repeated.
    boolean des = mechanism == Mechanism.DES;
    byte[] key = new byte[des ? 24 : given.length];
    for (int i = 0; i < key.length; i++) {
      key[i] = given[i % given.length];
    }
    try {
      String name = des ? "DESede" : "AES";
      @SuppressWarnings("InsecureCryptoUsage") // One public block, as the card computes it.
      Cipher cipher = Cipher.getInstance(name + "/ECB/NoPadding");
      cipher.init(Cipher.ENCRYPT_MODE, new SecretKeySpec(key, name));
      return cipher.doFinal(input);
    } catch (GeneralSecurityException wrongLength) {
      return new byte[0];
    } finally {
      Arrays.fill(given, (byte) 0);
      Arrays.fill(key, (byte) 0);
    }
  }
}
