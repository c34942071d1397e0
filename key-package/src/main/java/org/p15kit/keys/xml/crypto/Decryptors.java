package org.p15kit.keys.xml.crypto;

import java.security.GeneralSecurityException;
import java.security.PrivateKey;
import java.util.Arrays;
import javax.crypto.BadPaddingException;
import javax.crypto.Cipher;
import javax.crypto.IllegalBlockSizeException;
import javax.crypto.spec.GCMParameterSpec;
import javax.crypto.spec.IvParameterSpec;
import javax.crypto.spec.OAEPParameterSpec;
import javax.crypto.spec.SecretKeySpec;
import org.jspecify.annotations.Nullable;
import org.p15kit.keys.crypto.Primitives;
import org.p15kit.keys.format.BouncyCastle;

/** The ciphers of XML Encryption, set up once for all the values of a file. */
public final class Decryptors {
  private static final int GCM_IV_BYTES = 12;
  private static final int GCM_TAG_BYTES = 16;

  private Decryptors() {}

  /**
   * Returns a decryptor for a symmetric cipher.
   *
   * @param iv the CBC IV of every value, or null if each value starts with its own
   * @param anyPadding whether to allow arbitrary padding bytes, as XML Encryption does. They make a
   *     wrong key hard to notice, so allow them only where a MAC will be checked.
   */
  public static Decryptor symmetric(
      XmlCipher cipher, byte[] key, byte @Nullable [] iv, boolean anyPadding)
      throws GeneralSecurityException {
    return switch (cipher.mode()) {
      case CBC -> cbc(cipher, key, iv, anyPadding);
      case GCM -> gcm(cipher, key);
      default -> XmlKeyWraps.decryptor(cipher, key);
    };
  }

  /** Returns a decryptor for RSA with OAEP, or without parameters for PKCS #1 v1.5. */
  public static Decryptor rsa(PrivateKey key, @Nullable OAEPParameterSpec oaep)
      throws GeneralSecurityException {
    Cipher rsa = Cipher.getInstance(oaep == null ? "RSA/ECB/PKCS1Padding" : "RSA/ECB/OAEPPadding");
    rsa.init(Cipher.DECRYPT_MODE, key, oaep);
    return rsa::doFinal;
  }

  private static Decryptor cbc(
      XmlCipher cipher, byte[] key, byte @Nullable [] iv, boolean anyPadding)
      throws GeneralSecurityException {
    int block = cipher.blockBytes();
    // A leading IV is run through as a block of ciphertext and its output dropped. That chains the
    // next block just as setting the IV would, and spares setting up the cipher for each value.
    int skip = iv == null ? block : 0;
    Cipher cbc = instance(cipher, "CBC");
    cbc.init(
        Cipher.DECRYPT_MODE,
        Primitives.key(cipher.engine(), key),
        new IvParameterSpec(iv == null ? new byte[block] : iv));
    return value -> {
      if (value.length < skip + block || value.length % block != 0) {
        throw new IllegalBlockSizeException();
      }
      byte[] padded = cbc.doFinal(value);
      try {
        return Arrays.copyOfRange(padded, skip, padded.length - padding(padded, block, anyPadding));
      } finally {
        Arrays.fill(padded, (byte) 0);
      }
    };
  }

  private static int padding(byte[] padded, int block, boolean any) throws BadPaddingException {
    int count = padded[padded.length - 1];
    boolean valid = count >= 1 && count <= block;
    for (int i = 2; valid && !any && i <= count; i++) {
      valid = padded[padded.length - i] == count;
    }
    if (!valid) {
      throw new BadPaddingException();
    }
    return count;
  }

  private static Decryptor gcm(XmlCipher cipher, byte[] key) throws GeneralSecurityException {
    Cipher gcm = instance(cipher, "GCM");
    SecretKeySpec spec = Primitives.key(cipher.engine(), key);
    return value -> {
      if (value.length < GCM_IV_BYTES + GCM_TAG_BYTES) {
        throw new IllegalBlockSizeException();
      }
      gcm.init(
          Cipher.DECRYPT_MODE,
          spec,
          new GCMParameterSpec(GCM_TAG_BYTES * 8, value, 0, GCM_IV_BYTES));
      return gcm.doFinal(value, GCM_IV_BYTES, value.length - GCM_IV_BYTES);
    };
  }

  private static Cipher instance(XmlCipher cipher, String mode) throws GeneralSecurityException {
    String name = cipher.engine() + "/" + mode + "/NoPadding";
    return cipher.engine().equals("Camellia")
        ? Cipher.getInstance(name, BouncyCastle.BOUNCY_CASTLE)
        : Cipher.getInstance(name);
  }

  /** Decrypts the values of one file, under one key. Not thread-safe. */
  public interface Decryptor {
    /** Returns the plaintext, which the caller wipes. */
    byte[] decrypt(byte[] value) throws GeneralSecurityException;
  }
}
