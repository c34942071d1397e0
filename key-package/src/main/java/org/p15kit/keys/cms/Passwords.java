package org.p15kit.keys.cms;

import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import org.bouncycastle.crypto.BlockCipher;
import org.bouncycastle.crypto.InvalidCipherTextException;
import org.bouncycastle.crypto.engines.AESEngine;
import org.bouncycastle.crypto.engines.CamelliaEngine;
import org.bouncycastle.crypto.engines.DESedeEngine;
import org.bouncycastle.crypto.engines.RFC3211WrapEngine;
import org.bouncycastle.crypto.params.KeyParameter;
import org.bouncycastle.crypto.params.ParametersWithIV;
import org.jspecify.annotations.Nullable;
import org.p15kit.keys.der.Der;
import org.p15kit.keys.der.DerException;
import org.p15kit.keys.der.Tlv;
import org.p15kit.keys.format.InputLimits;
import org.p15kit.keys.format.Pbkdf2;
import org.p15kit.keys.format.ReadPass;

/** Keys from passwords: PBKDF2, and the PasswordRecipientInfo of RFC 3211. */
final class Passwords {
  static final int TAG = Der.GROUP + 3;

  private static final String PBKDF2 = "1.2.840.113549.1.5.12";
  private static final String PWRI_KEK = "1.2.840.113549.1.9.16.3.9";
  private static final String HMAC_SHA256 = "1.2.840.113549.2.9";
  private static final int SALT_BYTES = 16;

  private Passwords() {}

  /** Returns the key that a PBKDF2 AlgorithmIdentifier derives. */
  static byte[] derive(AlgorithmId function, char[] password, int length, ReadPass reading)
      throws IOException {
    if (!function.oid().equals(PBKDF2)) {
      throw function.unsupported("key derivation");
    }
    List<Tlv> fields = function.requiredParameters().children(2);
    byte[] salt = fields.get(0).expect(Der.OCTET_STRING).octets();
    if (salt.length == 0) {
      throw new DerException("the salt is empty");
    }
    Tlv last = fields.get(fields.size() - 1);
    String hash = last.tag() == Der.SEQUENCE ? hash(AlgorithmId.of(last)) : "SHA1";
    long rounds = fields.get(1).integer(0, Long.MAX_VALUE);
    reading.spendRounds(rounds);
    return Pbkdf2.derive("Hmac" + hash, password, salt, (int) rounds, length);
  }

  /** Returns the content key, or null if the password is wrong. */
  static byte @Nullable [] open(Tlv recipient, char[] password, ReadPass reading)
      throws IOException {
    List<Tlv> fields = recipient.children(4);
    AlgorithmId wrap = AlgorithmId.of(fields.get(2));
    boolean rfc3211 = wrap.oid().equals(PWRI_KEK);
    Symmetric cipher = Symmetric.of(rfc3211 ? AlgorithmId.of(wrap.requiredParameters()) : wrap);
    byte[] wrapped = fields.get(3).octets();
    int block = cipher.iv().length;
    if (rfc3211 && cipher.mode() != Symmetric.Mode.CBC) {
      throw wrap.unsupported("mode of the key wrap");
    } else if (rfc3211 && (wrapped.length < 2 * block || wrapped.length % block != 0)) {
      throw new DerException("the wrapped key is not a whole number of blocks");
    }
    byte[] key = derive(AlgorithmId.of(fields.get(1)), password, cipher.keyLength(), reading);
    try {
      return rfc3211
          ? engine(false, cipher, key).unwrap(wrapped, 0, wrapped.length)
          : cipher.decrypt(key, wrapped, new byte[0]);
    } catch (InvalidCipherTextException e) {
      return null;
    } finally {
      Arrays.fill(key, (byte) 0);
    }
  }

  /** Appends a PasswordRecipientInfo. */
  static void seal(Der der, byte[] contentKey, char[] password) {
    Symmetric cipher = Symmetric.aes(Symmetric.Mode.CBC, 32);
    byte[] salt = Symmetric.random(SALT_BYTES);
    int rounds = InputLimits.PBKDF2_ROUNDS_WRITTEN;
    int start = der.size();
    int derivation = der.integer(Der.INTEGER, 0).size();
    int parameters = der.oid(PBKDF2).size();
    int prf = der.value(Der.OCTET_STRING, salt).integer(Der.INTEGER, rounds).size();
    der.oid(HMAC_SHA256).value(Der.NULL, new byte[0]).wrap(Der.SEQUENCE, prf);
    int wrap = der.wrap(Der.SEQUENCE, parameters).wrap(Der.GROUP, derivation).size();
    cipher.encode(der.oid(PWRI_KEK));
    byte[] key = Pbkdf2.derive("HmacSHA256", password, salt, rounds, cipher.keyLength());
    byte[] wrapped = engine(true, cipher, key).wrap(contentKey, 0, contentKey.length);
    Arrays.fill(key, (byte) 0);
    der.wrap(Der.SEQUENCE, wrap).value(Der.OCTET_STRING, wrapped).wrap(TAG, start);
  }

  private static String hash(AlgorithmId prf) throws DerException {
    return switch (prf.oid()) {
      case "1.2.840.113549.2.7", "1.3.6.1.5.5.8.1.2" -> "SHA1";
      case "1.2.840.113549.2.8" -> "SHA224";
      case HMAC_SHA256 -> "SHA256";
      case "1.2.840.113549.2.10" -> "SHA384";
      case "1.2.840.113549.2.11" -> "SHA512";
      default -> throw prf.unsupported("PBKDF2 function");
    };
  }

  private static RFC3211WrapEngine engine(boolean wrapping, Symmetric cipher, byte[] key) {
    BlockCipher block =
        switch (cipher.family()) {
          case "AES" -> AESEngine.newInstance();
          case "DESede" -> new DESedeEngine();
          default -> new CamelliaEngine();
        };
    RFC3211WrapEngine engine = new RFC3211WrapEngine(block);
    engine.init(wrapping, new ParametersWithIV(new KeyParameter(key), cipher.iv()));
    return engine;
  }
}
