package org.p15kit.keys.cms;

import java.security.GeneralSecurityException;
import java.security.InvalidKeyException;
import java.security.NoSuchAlgorithmException;
import java.security.SecureRandom;
import java.security.spec.AlgorithmParameterSpec;
import java.util.Arrays;
import java.util.List;
import javax.crypto.BadPaddingException;
import javax.crypto.Cipher;
import javax.crypto.IllegalBlockSizeException;
import javax.crypto.spec.GCMParameterSpec;
import javax.crypto.spec.IvParameterSpec;
import javax.crypto.spec.SecretKeySpec;
import org.jspecify.annotations.Nullable;
import org.p15kit.keys.der.Der;
import org.p15kit.keys.der.DerException;
import org.p15kit.keys.der.Tlv;
import org.p15kit.keys.format.BouncyCastle;

/**
 * A symmetric cipher of CMS with its parameters, for content or for keys.
 *
 * @param family the JCA name of the block cipher
 * @param iv the IV or nonce; empty for a key wrap
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared or changed.
record Symmetric(String family, Mode mode, int keyLength, byte[] iv, int tagLength) {
  private static final String AES = "2.16.840.1.101.3.4.1.";
  private static final String CAMELLIA_CBC = "1.2.392.200011.61.1.1.1.";
  private static final String TRIPLE_DES_CBC = "1.2.840.113549.3.7";
  private static final String TRIPLE_DES_WRAP = "1.2.840.113549.1.9.16.3.6";
  private static final int MIN_TAG_LENGTH = 12;
  private static final int MAX_TAG_LENGTH = 16;
  private static final int AES_BLOCK = 16;

  /** The modes, with their arcs under AES-128. Each further 64 bits of key add 20. */
  enum Mode {
    CBC(2, "/CBC/PKCS5Padding"),
    WRAP(5, "Wrap"),
    GCM(6, "/GCM/NoPadding"),
    CCM(7, "/CCM/NoPadding"),
    WRAP_PAD(8, "/KWP/NoPadding");

    private final int arc;
    private final String suffix;

    Mode(int arc, String suffix) {
      this.arc = arc;
      this.suffix = suffix;
    }

    boolean hasTag() {
      return this == GCM || this == CCM;
    }
  }

  /** Returns AES with a fresh IV. */
  static Symmetric aes(Mode mode, int keyLength) {
    int ivLength = mode == Mode.CBC ? AES_BLOCK : mode.hasTag() ? 12 : 0;
    return new Symmetric("AES", mode, keyLength, random(ivLength), MAX_TAG_LENGTH);
  }

  static byte[] random(int length) {
    byte[] bytes = new byte[length];
    new SecureRandom().nextBytes(bytes);
    return bytes;
  }

  static Symmetric of(AlgorithmId id) throws DerException {
    for (int size = 0; size < 3; size++) {
      int keyLength = 16 + 8 * size;
      for (Mode mode : Mode.values()) {
        if (id.oid().equals(aesOid(mode, keyLength))) {
          return of("AES", mode, keyLength, id);
        }
      }
      if (id.oid().equals(CAMELLIA_CBC + (2 + size))) {
        return of("Camellia", Mode.CBC, keyLength, id);
      }
    }
    return switch (id.oid()) {
      case TRIPLE_DES_CBC -> of("DESede", Mode.CBC, 24, id);
      case TRIPLE_DES_WRAP -> of("DESede", Mode.WRAP, 24, id);
      default -> throw id.unsupported("cipher");
    };
  }

  private static Symmetric of(String family, Mode mode, int keyLength, AlgorithmId id)
      throws DerException {
    byte[] iv = new byte[0];
    int tagLength = MIN_TAG_LENGTH;
    if (mode == Mode.CBC) {
      iv = id.requiredParameters().expect(Der.OCTET_STRING).octets();
      if (iv.length != (family.equals("DESede") ? 8 : AES_BLOCK)) {
        throw new DerException("the IV is not one block long");
      }
    } else if (mode.hasTag()) {
      List<Tlv> fields = id.requiredParameters().children(1);
      iv = fields.get(0).octets();
      if (fields.size() > 1) {
        tagLength = (int) fields.get(1).integer(MIN_TAG_LENGTH, MAX_TAG_LENGTH);
      }
    }
    return new Symmetric(family, mode, keyLength, iv, tagLength);
  }

  private static String aesOid(Mode mode, int keyLength) {
    return AES + (mode.arc + 20 * (keyLength - 16) / 8);
  }

  /** Appends the AlgorithmIdentifier of AES. */
  void encode(Der der) {
    int mark = der.size();
    int parameters = der.oid(aesOid(mode, keyLength)).size();
    if (iv.length > 0) {
      der.value(Der.OCTET_STRING, iv);
    }
    if (mode.hasTag()) {
      der.integer(Der.INTEGER, tagLength).wrap(Der.SEQUENCE, parameters);
    }
    der.wrap(Der.SEQUENCE, mark);
  }

  /** Returns the ciphertext, followed by any tag. */
  byte[] encrypt(byte[] key, byte[] plain, byte[] associated) throws GeneralSecurityException {
    return cipher(Cipher.ENCRYPT_MODE, key, associated).doFinal(plain);
  }

  /** Returns the plaintext, or null if the key is wrong or the data was changed. */
  byte @Nullable [] decrypt(byte[] key, byte[] sealed, byte[] associated) throws DerException {
    boolean twoKey = family.equals("DESede") && key.length == 16;
    if ((key.length != keyLength && !twoKey) || sealed.length < (mode == Mode.CBC ? 8 : 16)) {
      return null;
    }
    try {
      if (mode == Mode.WRAP && family.equals("DESede")) {
        Cipher cipher = cipher(Cipher.UNWRAP_MODE, key, associated);
        return sealed.length == 40 ? unwrap(cipher, sealed) : null;
      }
      return cipher(Cipher.DECRYPT_MODE, key, associated).doFinal(sealed);
    } catch (BadPaddingException | IllegalBlockSizeException e) {
      return null;
    } catch (GeneralSecurityException e) {
      throw new DerException("the parameters of " + family + " " + mode + " are not valid");
    }
  }

  private byte @Nullable [] unwrap(Cipher cipher, byte[] sealed) throws NoSuchAlgorithmException {
    try {
      return cipher.unwrap(sealed, family, Cipher.SECRET_KEY).getEncoded();
    } catch (InvalidKeyException e) {
      return null;
    }
  }

  private Cipher cipher(int direction, byte[] key, byte[] associated)
      throws GeneralSecurityException {
    Cipher cipher =
        mode == Mode.CCM || family.equals("Camellia")
            ? Cipher.getInstance(family + mode.suffix, BouncyCastle.BOUNCY_CASTLE)
            : Cipher.getInstance(family + mode.suffix);
    AlgorithmParameterSpec parameters =
        mode.hasTag()
            ? new GCMParameterSpec(tagLength * Byte.SIZE, iv)
            : mode == Mode.CBC ? new IvParameterSpec(iv) : null;
    // A two-key Triple-DES key repeats its first part.
    byte[] whole = Arrays.copyOf(key, keyLength);
    System.arraycopy(key, 0, whole, key.length, keyLength - key.length);
    cipher.init(direction, new SecretKeySpec(whole, family), parameters);
    Arrays.fill(whole, (byte) 0);
    if (associated.length > 0) {
      cipher.updateAAD(associated);
    }
    return cipher;
  }
}
