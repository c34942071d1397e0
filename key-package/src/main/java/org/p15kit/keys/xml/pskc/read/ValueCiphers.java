package org.p15kit.keys.xml.pskc.read;

import java.security.GeneralSecurityException;
import org.jspecify.annotations.Nullable;
import org.p15kit.keys.model.KeyPackageException;
import org.p15kit.keys.model.KeyPackageException.Option;
import org.p15kit.keys.model.KeyPackageException.Reason;
import org.p15kit.keys.xml.crypto.Decryptors.Decryptor;
import org.p15kit.keys.xml.crypto.XmlCipher;
import org.p15kit.keys.xml.crypto.XmlCipher.Mode;
import org.p15kit.keys.xml.tree.XmlElement;

/** Sets up the cipher that an encrypted value names, and reuses it while values name the same. */
final class ValueCiphers {
  private final PskcFields fields;
  private final ContainerKeys keys;
  private @Nullable PreparedCipher last;

  ValueCiphers(PskcFields fields, ContainerKeys keys) {
    this.fields = fields;
    this.keys = keys;
  }

  /** Returns the cipher of a value. Its padding may be arbitrary only if it has a MAC. */
  PreparedCipher of(XmlElement encrypted, boolean hasMac) throws KeyPackageException {
    XmlElement method = encrypted.find("EncryptionMethod");
    XmlElement scheme = method == null ? null : method.find("EncryptionScheme");
    method = scheme != null ? scheme : method;
    String name = method == null ? keys.draftCipher() : method.attribute("Algorithm");
    if (last == null
        || !last.name.equals(name)
        || last.hasMac != hasMac
        || last.algorithm.mode() == Mode.RSA_OAEP) {
      XmlElement at = method != null ? method : encrypted;
      XmlCipher cipher = keys.cipher(at, name);
      Decryptor decryptor = keys.decryptor(cipher, at, hasMac);
      boolean ivPrefixed = cipher.mode() == Mode.CBC && keys.iv() == null;
      last = new PreparedCipher(String.valueOf(name), cipher, decryptor, hasMac, ivPrefixed);
    }
    return last;
  }

  byte[] cipherValue(XmlElement encrypted) throws KeyPackageException {
    XmlElement value = encrypted.find("CipherValue");
    if (value == null) {
      throw fields.malformed(encrypted, encrypted.name() + " holds no CipherValue");
    }
    return fields.bytes(value);
  }

  /** Bad padding and a bad MAC get the same message, so that it is no padding oracle. */
  KeyPackageException wrongKey(XmlElement at, PreparedCipher cipher) {
    String credential = keys.credentialName(cipher.algorithm);
    return fields.error(
        Reason.WRONG_CREDENTIALS,
        at,
        "the %s is wrong or the file was altered (%s); check the %s"
            .formatted(
                credential,
                cipher.hasMac ? "the MAC does not match" : "decryption fails",
                credential));
  }

  KeyPackageException missingIv(XmlElement at) {
    return fields.needs(
        Option.IV,
        at,
        "a value decrypts too short, so the IV seems to be left out of the file; give the IV");
  }

  /**
   * A cipher that is ready for use.
   *
   * @param ivPrefixed whether the first block of a value is taken for its IV
   */
  record PreparedCipher(
      String name, XmlCipher algorithm, Decryptor decryptor, boolean hasMac, boolean ivPrefixed) {
    /** Returns the plaintext, or null if the value does not decrypt. */
    byte @Nullable [] decrypt(byte[] value) {
      try {
        return decryptor.decrypt(value);
      } catch (GeneralSecurityException e) {
        return null;
      }
    }
  }
}
