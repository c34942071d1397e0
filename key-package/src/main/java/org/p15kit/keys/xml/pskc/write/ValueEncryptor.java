package org.p15kit.keys.xml.pskc.write;

import java.nio.ByteBuffer;
import java.security.GeneralSecurityException;
import java.security.cert.X509Certificate;
import javax.crypto.Cipher;
import javax.crypto.spec.SecretKeySpec;
import org.p15kit.keys.attributes.KeyConventions;
import org.p15kit.keys.crypto.Randoms;
import org.p15kit.keys.crypto.Wiper;
import org.p15kit.keys.model.KeyPackageException;
import org.p15kit.keys.model.KeyPackageException.Reason;
import org.p15kit.keys.model.SymmetricKey;

/** Encrypts the secrets of one file, under an AES key or to an RSA certificate. */
final class ValueEncryptor {
  static final int PASSWORD_KEY_BYTES = 16;
  private static final int BLOCK_BYTES = 16;

  private final Cipher cipher;
  private final boolean needsIv;

  private ValueEncryptor(Cipher cipher, boolean needsIv) {
    this.cipher = cipher;
    this.needsIv = needsIv;
  }

  /** Returns an encryptor for AES-CBC, which puts a random IV before each value. */
  static ValueEncryptor aes(byte[] key) throws GeneralSecurityException {
    Cipher cipher = Cipher.getInstance("AES/CBC/PKCS5Padding");
    cipher.init(Cipher.ENCRYPT_MODE, new SecretKeySpec(key, "AES"));
    return new ValueEncryptor(cipher, true);
  }

  static ValueEncryptor rsa(X509Certificate recipient, String padding)
      throws GeneralSecurityException {
    Cipher cipher = Cipher.getInstance("RSA/ECB/" + padding);
    cipher.init(Cipher.ENCRYPT_MODE, recipient.getPublicKey());
    return new ValueEncryptor(cipher, false);
  }

  byte[] encrypt(byte[] plain) throws GeneralSecurityException {
    if (!needsIv) {
      return cipher.doFinal(plain);
    }
    // The encryption of a random first block is a random IV for the blocks that follow it.
    ByteBuffer input = ByteBuffer.allocate(BLOCK_BYTES + plain.length);
    try (Wiper wiper = new Wiper()) {
      return cipher.doFinal(wiper.add(input.put(Randoms.bytes(BLOCK_BYTES)).put(plain).array()));
    }
  }

  byte[] encrypt(byte[] secret, SymmetricKey key) throws KeyPackageException {
    try {
      return encrypt(secret);
    } catch (GeneralSecurityException e) {
      throw new KeyPackageException(
          Reason.UNSUPPORTED,
          "the secret of %s is too long for the recipient's RSA key; use a password instead"
              .formatted(KeyConventions.describe(key)),
          e);
    }
  }
}
