package org.p15kit.keys.format;

import java.security.GeneralSecurityException;
import java.util.Arrays;
import javax.crypto.SecretKeyFactory;
import javax.crypto.spec.PBEKeySpec;
import org.bouncycastle.crypto.Digest;
import org.bouncycastle.crypto.generators.PKCS5S2ParametersGenerator;
import org.bouncycastle.crypto.params.KeyParameter;
import org.bouncycastle.jcajce.provider.util.DigestFactory;
import org.p15kit.keys.text.FileText;

/** PBKDF2 with an HMAC of SHA-1 or SHA-2, given by Java's name. The caller wipes each key. */
public final class Pbkdf2 {
  private Pbkdf2() {}

  /** Derives a key from the UTF-8 of a password. */
  public static byte[] derive(String hmac, char[] password, byte[] salt, int rounds, int length) {
    if (salt.length == 0) {
      byte[] encoded = FileText.utf8(password);
      byte[] key = Binary.derive(hmac, encoded, salt, rounds, length);
      Arrays.fill(encoded, (byte) 0);
      return key;
    }
    PBEKeySpec spec = new PBEKeySpec(password, salt, rounds, length * Byte.SIZE);
    try {
      return SecretKeyFactory.getInstance("PBKDF2With" + hmac).generateSecret(spec).getEncoded();
    } catch (GeneralSecurityException e) {
      throw new IllegalStateException("this Java lacks PBKDF2 with " + hmac, e);
    } finally {
      spec.clearPassword();
    }
  }

  /**
   * For what the JDK refuses: a secret that is not text, and an empty salt. It is a class of its
   * own so that other uses do not load Bouncy Castle, which is slow.
   */
  public static final class Binary {
    private Binary() {}

    public static byte[] derive(String hmac, byte[] secret, byte[] salt, int rounds, int length) {
      Digest digest = DigestFactory.getDigest(hmac.substring("Hmac".length()));
      PKCS5S2ParametersGenerator generator = new PKCS5S2ParametersGenerator(digest);
      generator.init(secret, salt, rounds);
      return ((KeyParameter) generator.generateDerivedParameters(length * Byte.SIZE)).getKey();
    }
  }
}
