package org.p15kit.keys.xml.pskc.write;

import java.security.GeneralSecurityException;
import java.security.SecureRandom;
import java.security.cert.X509Certificate;
import java.util.Arrays;
import javax.crypto.Cipher;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;
import org.jspecify.annotations.Nullable;
import org.p15kit.keys.model.KeyPackageException;
import org.p15kit.keys.model.KeyPackageException.Reason;
import org.p15kit.keys.model.SymmetricKey;
import org.p15kit.keys.otp.Hash;
import org.p15kit.keys.text.KeyConventions;

/** Encrypts the secrets of one file, under an AES key or to an RSA certificate. */
final class ValueEncryptor {
  static final int PASSWORD_KEY_BYTES = 16;
  private static final int BLOCK_BYTES = 16;

  private final Cipher cipher;
  private final @Nullable SecureRandom ivs;

  private ValueEncryptor(Cipher cipher, @Nullable SecureRandom ivs) {
    this.cipher = cipher;
    this.ivs = ivs;
  }

  /** Returns an encryptor for AES-CBC, which puts a random IV before each value. */
  static ValueEncryptor aes(byte[] key) throws GeneralSecurityException {
    Cipher cipher = Cipher.getInstance("AES/CBC/PKCS5Padding");
    cipher.init(Cipher.ENCRYPT_MODE, new SecretKeySpec(key, "AES"));
    return new ValueEncryptor(cipher, new SecureRandom());
  }

  static ValueEncryptor rsa(X509Certificate recipient, String padding)
      throws GeneralSecurityException {
    Cipher cipher = Cipher.getInstance("RSA/ECB/" + padding);
    cipher.init(Cipher.ENCRYPT_MODE, recipient.getPublicKey());
    return new ValueEncryptor(cipher, null);
  }

  static Mac mac(Hash hash, byte[] key) throws GeneralSecurityException {
    Mac mac = Mac.getInstance(hash.macName());
    mac.init(new SecretKeySpec(key, hash.macName()));
    return mac;
  }

  static byte[] random(int length) {
    byte[] bytes = new byte[length];
    new SecureRandom().nextBytes(bytes);
    return bytes;
  }

  byte[] encrypt(byte[] plain) throws GeneralSecurityException {
    if (ivs == null) {
      return cipher.doFinal(plain);
    }
    // The encryption of a random first block is a random IV for the blocks that follow it.
    byte[] first = new byte[BLOCK_BYTES];
    ivs.nextBytes(first);
    byte[] input = Arrays.copyOf(first, BLOCK_BYTES + plain.length);
    System.arraycopy(plain, 0, input, BLOCK_BYTES, plain.length);
    try {
      return cipher.doFinal(input);
    } finally {
      Arrays.fill(input, (byte) 0);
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
