package org.p15kit.keys.xml.pskc.read;

import java.security.MessageDigest;
import java.util.Arrays;
import javax.crypto.Mac;
import org.jspecify.annotations.Nullable;
import org.p15kit.keys.crypto.Primitives;
import org.p15kit.keys.model.KeyPackageException;
import org.p15kit.keys.model.KeyPackageException.Option;
import org.p15kit.keys.model.KeyPackageException.Reason;
import org.p15kit.keys.text.FileText;
import org.p15kit.keys.xml.crypto.XmlAlgorithms;
import org.p15kit.keys.xml.pskc.read.ValueCiphers.PreparedCipher;
import org.p15kit.keys.xml.tree.XmlElement;

/** The MAC that a container declares for its values, and its key. */
final class ValueMacs {
  private static final int SHA1_BYTES = 20;

  /** Shorter keys leave two bytes of padding or more, which a wrong key seldom gets right. */
  private static final int MIN_WHOLE_KEY_BYTES = 15;

  private final PskcFields fields;
  private final ContainerKeys keys;
  private final ValueCiphers ciphers;
  private final byte @Nullable [] givenKey;
  private @Nullable XmlElement method;
  private @Nullable XmlElement encryptedKey;
  private @Nullable XmlElement label;
  private @Nullable Mac mac;
  private boolean keyLooksTruncated;

  ValueMacs(PskcFields fields, ContainerKeys keys, ValueCiphers ciphers) {
    this.fields = fields;
    this.keys = keys;
    this.ciphers = ciphers;
    byte[] given = fields.reading().credentials().macKey();
    this.givenKey = given == null || given.length == 0 ? null : given;
  }

  /** Records a MACMethod, or a draft's MACAlgorithm or DigestMethod. */
  void declare(XmlElement element) throws KeyPackageException {
    if (method != null) {
      throw fields.malformed(element, "the MAC method is declared twice");
    }
    if (name(element) != null || !element.children().isEmpty()) {
      method = element;
      encryptedKey = element.find("CipherValue") == null ? null : element.find("MACKey");
      label = element.find("MACKeyReference");
      label = label != null ? label : element.find("DigestKeyLabel");
      label = PskcFields.text(label) == null ? null : label;
    }
  }

  boolean isDeclared() {
    return method != null;
  }

  /** Tells whether the file holds the MAC key, as RFC 6030 recommends. */
  boolean keyIsInFile() {
    return encryptedKey != null;
  }

  /** Tells whether the MAC has a key other than the encryption key. */
  boolean hasOwnKey() {
    return encryptedKey != null || label != null || (method != null && givenKey != null);
  }

  boolean matches(XmlElement given, byte[] value) throws KeyPackageException {
    if (mac == null) {
      mac = create(given);
    }
    return MessageDigest.isEqual(mac.doFinal(value), fields.bytes(given));
  }

  /** Explains a MAC that does not match, where the encryption key is not the likely cause. */
  @Nullable KeyPackageException explainMismatch(XmlElement at) {
    if (keyLooksTruncated) {
      return ciphers.missingIv(at);
    } else if (encryptedKey == null && givenKey != null) {
      return fields.error(
          Reason.WRONG_CREDENTIALS,
          at,
          "the MAC does not match: a key is wrong or the file was altered; check the MAC key");
    }
    return label != null && encryptedKey == null ? needsKey(label) : null;
  }

  KeyPackageException missing(XmlElement at) {
    return fields.error(
        Reason.WRONG_CREDENTIALS,
        at,
        "the file declares a MAC, but this value has none and may have been altered;"
            + " ask for a new copy");
  }

  private Mac create(XmlElement given) throws KeyPackageException {
    XmlElement at = method != null ? method : given;
    String name = method != null ? name(method) : undeclaredName(given);
    if (name == null) {
      throw fields.malformed(at, "a value has a MAC, but the file names no MAC algorithm");
    }
    String hmac = XmlAlgorithms.hmac(name);
    if (hmac == null) {
      throw fields.unsupported(at, "MAC algorithm", name);
    }
    byte[] key = key(at);
    Mac created = Primitives.hmac(hmac, key);
    Arrays.fill(key, (byte) 0);
    return created;
  }

  /** VeriSign names the algorithm on the digest itself. Failing that, its length may tell. */
  private @Nullable String undeclaredName(XmlElement given) throws KeyPackageException {
    String name = given.attribute("Algorithm");
    if (name == null && fields.bytes(given).length == SHA1_BYTES) {
      fields.reading().warn("the file names no MAC algorithm, but its MACs verify as HMAC-SHA1");
      return "HMAC-SHA1";
    }
    return name;
  }

  private byte[] key(XmlElement at) throws KeyPackageException {
    if (encryptedKey != null) {
      return decryptKey(encryptedKey);
    } else if (givenKey != null) {
      return givenKey.clone();
    } else if (label != null && !keys.hasSharedKey()) {
      throw needsKey(label);
    }
    if (keys.draftCipher() == null) {
      fields.reading().warn("the MACs use the encryption key, as in the drafts of RFC 6030");
    }
    return keys.sharedKey(at).clone();
  }

  private byte[] decryptKey(XmlElement encrypted) throws KeyPackageException {
    byte[] value = ciphers.cipherValue(encrypted);
    PreparedCipher cipher = ciphers.of(encrypted, true);
    byte[] key = cipher.decrypt(value);
    if (key == null || key.length == 0) {
      throw ciphers.wrongKey(encrypted, cipher);
    }
    // Valid padding shows that the transport key is right, so a short key lacks its first block.
    keyLooksTruncated =
        cipher.ivPrefixed()
            && key.length < MIN_WHOLE_KEY_BYTES
            && ciphers.of(encrypted, false).decrypt(value) != null;
    return key;
  }

  private KeyPackageException needsKey(XmlElement named) {
    String name = FileText.quote(String.valueOf(named.text()));
    return fields.needs(
        Option.MAC_KEY, named, "its MACs use a pre-shared key named " + name + "; give that key");
  }

  private static @Nullable String name(XmlElement method) {
    String name = method.attribute("Algorithm");
    return name != null ? name : method.text();
  }
}
