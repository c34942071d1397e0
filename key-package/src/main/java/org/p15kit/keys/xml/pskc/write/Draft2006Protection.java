package org.p15kit.keys.xml.pskc.write;

import java.security.GeneralSecurityException;
import java.security.KeyException;
import java.security.cert.X509Certificate;
import java.security.interfaces.RSAKey;
import java.util.Arrays;
import java.util.List;
import javax.crypto.Mac;
import org.jspecify.annotations.Nullable;
import org.p15kit.keys.crypto.Primitives;
import org.p15kit.keys.crypto.Randoms;
import org.p15kit.keys.format.Pbkdf2;
import org.p15kit.keys.model.KeyPackageException;
import org.p15kit.keys.model.Protection;
import org.p15kit.keys.model.SymmetricKey;
import org.p15kit.keys.xml.signature.DocumentSigner;
import org.p15kit.keys.xml.tree.Base64Text;
import org.p15kit.keys.xml.tree.Namespaces;
import org.p15kit.keys.xml.tree.XmlElement;

/** How a SecretContainer protects its secrets: writes the header and encrypts each value. */
final class Draft2006Protection {
  /** The draft has no place to name a PBKDF2 function, and SHA-1 needs more rounds than SHA-256. */
  private static final int ROUNDS = 1_300_000;

  private static final int SALT_BYTES = 16;

  private final XmlElement method = new XmlElement("", Namespaces.PSKC_2006, "EncryptionMethod");
  private @Nullable ValueEncryptor encryptor;
  private @Nullable Mac mac;

  Draft2006Protection(Protection protection) throws GeneralSecurityException {
    X509Certificate recipient = protection.recipient();
    byte[] transportKey = protection.transportKey();
    char[] password = protection.password();
    if (recipient != null) {
      int bits = ((RSAKey) recipient.getPublicKey()).getModulus().bitLength();
      if (bits != 1024 && bits != 2048) {
        throw new KeyException("the 2006 draft has RSA keys of 1024 or 2048 bits, not " + bits);
      }
      method.set("algorithm", "RSA" + bits);
      method.child("KeyInfo").add(DocumentSigner.x509Data(List.of(recipient)));
      encryptor = ValueEncryptor.rsa(recipient, "PKCS1Padding");
    } else if (transportKey != null) {
      method.put("EncKeyLabel", "Pre-shared-key");
      useAes("", transportKey);
    } else if (password != null) {
      byte[] salt = Randoms.bytes(SALT_BYTES);
      method.child("PBESalt").setText(Base64Text.encode(salt));
      method.put("PBEIterationCount", ROUNDS);
      byte[] key =
          Pbkdf2.derive("HmacSHA1", password, salt, ROUNDS, ValueEncryptor.PASSWORD_KEY_BYTES);
      useAes("PBE-", key);
      Arrays.fill(key, (byte) 0);
    } else {
      method.set("algorithm", "NONE");
    }
  }

  List<XmlElement> header() {
    XmlElement digest = new XmlElement("", Namespaces.PSKC_2006, "DigestMethod");
    return List.of(method, digest.set("algorithm", "HMAC-SHA256"));
  }

  /** Puts a value into a key's Data element, and wipes it. */
  void putValue(XmlElement data, byte[] plain, SymmetricKey key) throws KeyPackageException {
    try {
      byte[] value = encryptor == null ? plain : encryptor.encrypt(plain, key);
      data.child("Value").setText(Base64Text.encode(value));
      if (mac != null) {
        data.child("ValueDigest").setText(Base64Text.encode(mac.doFinal(plain)));
      }
    } finally {
      Arrays.fill(plain, (byte) 0);
    }
  }

  private void useAes(String prefix, byte[] key) throws GeneralSecurityException {
    method.set("algorithm", prefix + "AES" + key.length * 8 + "-CBC");
    encryptor = ValueEncryptor.aes(key);
    mac = Primitives.hmac("HmacSHA256", key);
  }
}
