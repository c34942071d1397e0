package org.p15kit.pkcs15.jca;

import java.io.IOException;
import java.security.Key;
import java.security.KeyStoreException;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import javax.crypto.SecretKey;
import org.p15kit.keys.attributes.KeyConventions;
import org.p15kit.keys.crypto.Primitives;
import org.p15kit.keys.model.Algorithm;
import org.p15kit.keys.model.KeyPackage;
import org.p15kit.keys.model.KeyPackageException;
import org.p15kit.keys.model.KeyUsage;
import org.p15kit.keys.model.Policy;
import org.p15kit.keys.model.Secret;
import org.p15kit.keys.model.SymmetricKey;
import org.p15kit.keys.otp.Hash;
import org.p15kit.keys.otp.OtpScheme;
import org.p15kit.pkcs15.Token;
import org.p15kit.pkcs15.model.ComputedOn;
import org.p15kit.pkcs15.model.RefusedException;
import org.p15kit.pkcs15.model.StoredKey;

/** Turns a token's keys into the JCA's, and back. */
final class JcaKeys {
  private static final List<String> CIPHERS = List.of("AES", Primitives.TRIPLE_DES, "DES");

  private JcaKeys() {}

  /** Returns the key itself where the token gives it out, and else a handle. */
  static SecretKey get(Token token, String id) throws IOException {
    StoredKey key = token.key(id);
    String algorithm = jcaName(key);
    boolean onCard = key.computedOn() == ComputedOn.CARD;
    if (!onCard && !isLimitedHmac(key, algorithm)) {
      try {
        if (policy(key).numberOfTransactions() == null) {
          return copy(token.secret(id), algorithm);
        }
        token.checkSecret(id);
        return new CountedKey(algorithm, () -> copy(token.secret(id), algorithm));
      } catch (RefusedException refusal) {
        // A handle to a cipher's key would only fail later, and without saying why.
        if (refusal.reason() != RefusedException.Reason.POLICY || CIPHERS.contains(algorithm)) {
          throw refusal;
        }
      }
    }
    return new KeyHandle(token, id, algorithm, onCard);
  }

  /** Returns a package of one key, which the caller closes. */
  static KeyPackage toPackage(String id, Key key) throws KeyStoreException {
    if (id.isBlank()) {
      throw new KeyStoreException("The alias is blank. Give the key a name.");
    }
    if (!(key instanceof SecretKey)) {
      throw new KeyStoreException("A token takes secret keys and certificates, and no other keys.");
    }
    byte[] value = "RAW".equalsIgnoreCase(key.getFormat()) ? key.getEncoded() : null;
    if (value == null) {
      throw new KeyStoreException("The key does not give out its value, so it cannot be stored.");
    }
    Secret secret = KeyConventions.take(value);
    return KeyPackage.of(
        List.of(
            SymmetricKey.builder()
                .id(id)
                .algorithmName(key.getAlgorithm())
                .secret(secret)
                .build()));
  }

  /** The token cannot enforce the validity dates or the use limit of an exported key. */
  private static boolean isLimitedHmac(StoredKey key, String algorithm) {
    Policy policy = policy(key);
    return key.computedOn() != null
        && algorithm.startsWith("Hmac")
        && policy.allows(KeyUsage.INTEGRITY)
        && !policy.equals(Policy.NONE);
  }

  private static Policy policy(StoredKey key) {
    SymmetricKey attributes = key.attributes();
    return attributes == null ? Policy.NONE : attributes.policy();
  }

  private static SecretKey copy(Secret secret, String algorithm) {
    byte[] value = secret.bytes();
    secret.wipe();
    SecretKey key = Primitives.key(algorithm, value);
    Arrays.fill(value, (byte) 0);
    return key;
  }

  private static String jcaName(StoredKey key) {
    String name = Objects.requireNonNullElse(key.algorithm(), "Generic");
    String hash = KeyConventions.hashOfHmac(name);
    String otherName = hash == null ? name : Hash.valueOf(hash).macName();
    return switch (Algorithm.classify(name)) {
      case AES -> "AES";
      case TRIPLE_DES -> Primitives.TRIPLE_DES;
      case DES -> "DES";
      case HOTP, TOTP, OCRA -> otpName(key, name);
      // desKey is the standard's name for the type of a key that other software wrote.
      default -> name.equals("desKey") ? "DES" : otherName;
    };
  }

  private static String otpName(StoredKey key, String name) {
    SymmetricKey attributes = key.attributes();
    try {
      return attributes == null ? name : OtpScheme.of(attributes).hash().macName();
    } catch (KeyPackageException unknownHash) {
      return name;
    }
  }
}
