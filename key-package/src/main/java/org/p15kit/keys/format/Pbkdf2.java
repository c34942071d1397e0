package org.p15kit.keys.format;

import java.security.GeneralSecurityException;
import java.util.Arrays;
import javax.crypto.SecretKeyFactory;
import javax.crypto.spec.PBEKeySpec;
import org.bouncycastle.crypto.generators.PKCS5S2ParametersGenerator;
import org.bouncycastle.crypto.params.KeyParameter;

/** Keys from passwords, which are encoded in UTF-8. The caller wipes each key. */
public final class Pbkdf2 {
  private Pbkdf2() {}

  /** Derives a key with an HMAC of SHA-1 or SHA-2, by Java's name, and a salt that is not empty. */
  public static byte[] derive(String hmac, char[] password, byte[] salt, int rounds, int length) {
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
   * Derives a key with HMAC-SHA-1 and no salt, which the 2006 draft allows and the JDK does not.
   */
  public static byte[] deriveUnsalted(char[] password, int rounds, int length) {
    byte[] encoded = FileText.utf8(password);
    PKCS5S2ParametersGenerator generator = new PKCS5S2ParametersGenerator();
    generator.init(encoded, new byte[0], rounds);
    byte[] key = ((KeyParameter) generator.generateDerivedParameters(length * Byte.SIZE)).getKey();
    Arrays.fill(encoded, (byte) 0);
    return key;
  }
}
