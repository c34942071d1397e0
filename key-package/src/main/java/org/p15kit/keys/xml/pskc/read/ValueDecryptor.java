package org.p15kit.keys.xml.pskc.read;

import static java.util.Objects.requireNonNullElse;

import java.util.Arrays;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.p15kit.keys.model.Algorithm;
import org.p15kit.keys.model.KeyPackageException;
import org.p15kit.keys.model.KeyPackageException.Reason;
import org.p15kit.keys.xml.crypto.XmlCipher.Mode;
import org.p15kit.keys.xml.pskc.read.ValueCiphers.PreparedCipher;
import org.p15kit.keys.xml.tree.Base64Text;
import org.p15kit.keys.xml.tree.XmlElement;

/**
 * Decrypts the values of a container, and decides which of them must have a MAC. A "holder" is the
 * element around a value and its MAC, such as Secret or Counter.
 */
final class ValueDecryptor {
  private static final int MIN_CIPHERTEXT_BYTES = 16;
  private static final int MIN_OTP_SECRET_BYTES = 8;
  private static final int BLOCK_BYTES = 16;

  private final PskcFields fields;
  private final ContainerKeys keys;
  private final ValueCiphers ciphers;
  private final ValueMacs macs;

  /** Whether the last value's first block was taken for its IV, with nothing to prove it. */
  private boolean ivAssumed;

  ValueDecryptor(PskcFields fields, ContainerKeys keys) {
    this.fields = fields;
    this.keys = keys;
    ciphers = new ValueCiphers(fields, keys);
    macs = new ValueMacs(fields, keys, ciphers);
  }

  void declareMac(XmlElement method) throws KeyPackageException {
    macs.declare(method);
  }

  /** Returns the verified plaintext of a secret, or null if it is not encrypted. */
  byte @Nullable [] decryptSecret(XmlElement holder, @Nullable String algorithm)
      throws KeyPackageException {
    byte[] secret = decrypt(holder, true);
    // If the file has no IV, the first block is mistaken for it, and the secret comes out short.
    if (secret != null && secret.length < BLOCK_BYTES && ivAssumed) {
      Algorithm kind = Algorithm.classify(algorithm);
      if (kind != Algorithm.PIN && secret.length < MIN_OTP_SECRET_BYTES) {
        Arrays.fill(secret, (byte) 0);
        throw ciphers.missingIv(holder);
      } else if (kind != Algorithm.PIN && kind != Algorithm.DES) {
        fields.warn(holder, "the secret is short: if the sender left the IV out, it is wrong");
      }
    }
    return secret;
  }

  /** Returns the verified plaintext of a number, or null if it is not encrypted. */
  byte @Nullable [] decryptNumber(XmlElement holder) throws KeyPackageException {
    return decrypt(holder, false);
  }

  /** Checks a plain secret, which an attacker could have put in place of an encrypted one. */
  void checkPlainSecret(XmlElement holder, byte[] value) throws KeyPackageException {
    boolean encrypted = keys.isEncrypted() || macs.keyIsInFile();
    if (encrypted && macs.isDeclared()) {
      // A MAC proves nothing here: a ciphertext relabelled as plain still matches its MAC.
      throw fields.error(
          Reason.WRONG_CREDENTIALS,
          holder,
          "the file declares encryption and a MAC, but this secret is in the clear and may have"
              + " been swapped in; ask for a new copy");
    } else if (macs.hasOwnKey() && macValue(holder) == null) {
      throw macs.missing(holder);
    } else if (encrypted) {
      fields.warn(holder, "a secret is in the clear, though the file declares encryption");
    }
    checkPlain(holder, () -> value);
  }

  /** Verifies the MAC, if it has one, of a value that came in the clear. */
  void checkPlain(XmlElement holder, Supplier<byte[]> value) throws KeyPackageException {
    XmlElement given = macValue(holder);
    if (given != null && !keys.hasSharedKey() && !macs.hasOwnKey()) {
      warnUnchecked(holder);
    } else if (given != null && !macs.matches(given, value.get())) {
      throw requireNonNullElse(
          macs.explainMismatch(holder),
          fields.error(
              Reason.WRONG_CREDENTIALS,
              holder,
              "the MAC does not match: a key is wrong or the file was altered; check the key"));
    }
  }

  private byte @Nullable [] decrypt(XmlElement holder, boolean isSecret)
      throws KeyPackageException {
    XmlElement encrypted = holder.take("EncryptedValue");
    if (encrypted != null) {
      return verifyAndDecrypt(holder, encrypted, ciphers.cipherValue(encrypted));
    }
    XmlElement value = holder.take("Cipher", "Value");
    if (value == null || (keys.draftCipher() == null && value.is("Value"))) {
      return null;
    }
    if (!isSecret && macValue(holder) == null) {
      // Only its digest or its length tells a draft's encrypted number from a plain one.
      byte[] bytes = Base64Text.decode(value.characters());
      if (bytes == null || bytes.length < MIN_CIPHERTEXT_BYTES) {
        return null;
      }
    }
    return verifyAndDecrypt(holder, value, fields.bytes(value));
  }

  private byte[] verifyAndDecrypt(XmlElement holder, XmlElement encrypted, byte[] value)
      throws KeyPackageException {
    XmlElement given = macValue(holder);
    PreparedCipher cipher = ciphers.of(encrypted, given != null);
    ivAssumed = cipher.ivPrefixed() && !macs.keyIsInFile();
    if (given == null) {
      boolean cbc = cipher.algorithm().mode() == Mode.CBC;
      if (macs.isDeclared() && (cbc || macs.hasOwnKey())) {
        throw macs.missing(holder);
      } else if (cbc) {
        fields.warn(holder, "a value has no MAC, so a wrong key or a change could go unnoticed");
      }
    } else if (cipher.algorithm().isRsa() && !macs.hasOwnKey()) {
      warnUnchecked(holder);
    } else if (!macs.matches(given, value)) {
      return decryptWithPlaintextMac(holder, given, cipher, value);
    }
    byte[] plain = cipher.decrypt(value);
    if (plain == null) {
      throw ciphers.wrongKey(holder, cipher);
    }
    return plain;
  }

  private byte[] decryptWithPlaintextMac(
      XmlElement holder, XmlElement given, PreparedCipher cipher, byte[] value)
      throws KeyPackageException {
    byte[] plain = cipher.decrypt(value);
    if (plain == null || !macs.matches(given, plain)) {
      if (plain != null) {
        Arrays.fill(plain, (byte) 0);
      }
      throw requireNonNullElse(macs.explainMismatch(holder), ciphers.wrongKey(holder, cipher));
    }
    ivAssumed = false;
    if (keys.draftCipher() == null) {
      fields.reading().warn("the MACs cover the plaintext, as in the drafts of RFC 6030");
    }
    return plain;
  }

  private void warnUnchecked(XmlElement holder) {
    fields.warn(holder, "a digest cannot be checked, as the file names no key for it");
  }

  /** One draft's example puts the MAC inside the encrypted value. */
  private static @Nullable XmlElement macValue(XmlElement holder) {
    XmlElement value = holder.take("ValueMAC", "ValueDigest");
    value = value != null ? value : holder.take("Digest");
    return value != null ? value : holder.find("ValueMAC");
  }
}
