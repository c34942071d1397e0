package org.p15kit.keys.xml.pskc.write;

import java.security.GeneralSecurityException;
import java.security.cert.X509Certificate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import javax.crypto.Mac;
import org.jspecify.annotations.Nullable;
import org.p15kit.keys.crypto.Primitives;
import org.p15kit.keys.crypto.Randoms;
import org.p15kit.keys.crypto.Wiper;
import org.p15kit.keys.format.InputLimits;
import org.p15kit.keys.format.Pbkdf2;
import org.p15kit.keys.model.KeyPackageException;
import org.p15kit.keys.model.Packaging;
import org.p15kit.keys.model.Protection;
import org.p15kit.keys.model.Secret;
import org.p15kit.keys.model.SymmetricKey;
import org.p15kit.keys.otp.Hash;
import org.p15kit.keys.xml.signature.DocumentSigner;
import org.p15kit.keys.xml.tree.Base64Text;
import org.p15kit.keys.xml.tree.Namespaces;
import org.p15kit.keys.xml.tree.XmlElement;

/**
 * How an RFC 6030 file protects its secrets: writes the header and encrypts each value. By default
 * it has the algorithms that the RFC makes mandatory, since common servers implement no others.
 */
final class PskcProtection {
  private static final String HMAC_SHA1 = Namespaces.SIGNATURE + "hmac-sha1";
  private static final String HMAC_SHA256 = Namespaces.SIGNATURE_MORE + "hmac-sha256";
  private static final int SALT_BYTES = 16;

  private final List<XmlElement> header = new ArrayList<>();
  private final Hash hash;
  private String algorithm = "";
  private @Nullable ValueEncryptor encryptor;
  private @Nullable Mac mac;

  PskcProtection(Protection protection) throws GeneralSecurityException {
    hash = protection.packaging().contains(Packaging.HMAC_SHA256) ? Hash.SHA256 : Hash.SHA1;
    XmlElement info = new XmlElement("", Namespaces.PSKC, "EncryptionKey");
    X509Certificate recipient = protection.recipient();
    byte[] transportKey = protection.transportKey();
    char[] password = protection.password();
    if (protection.encrypts()) {
      header.add(info);
    }
    if (recipient != null) {
      info.add(DocumentSigner.x509Data(List.of(recipient)));
      algorithm = Namespaces.ENCRYPTION + "rsa-oaep-mgf1p";
      encryptor = ValueEncryptor.rsa(recipient, "OAEPWithSHA-1AndMGF1Padding");
    } else if (transportKey != null) {
      info.add(new XmlElement("ds", Namespaces.SIGNATURE, "KeyName"))
          .setText("Pre-shared-key".toCharArray());
      useAes(transportKey);
    } else if (password != null) {
      byte[] salt = Randoms.bytes(SALT_BYTES);
      info.add(derivedKey(salt));
      byte[] key =
          Pbkdf2.derive(
              hash.macName(),
              password,
              salt,
              InputLimits.PBKDF2_ROUNDS_WRITTEN,
              ValueEncryptor.PASSWORD_KEY_BYTES);
      useAes(key);
      Arrays.fill(key, (byte) 0);
    }
  }

  List<XmlElement> header() {
    return header;
  }

  void putSecret(XmlElement holder, Secret secret, SymmetricKey key) throws KeyPackageException {
    try (Wiper wiper = new Wiper()) {
      byte[] plain = wiper.add(secret.bytes());
      if (encryptor == null) {
        holder.child("PlainValue").setText(Base64Text.encode(plain));
        return;
      }
      byte[] encrypted = encryptor.encrypt(plain, key);
      putEncrypted(holder.child("EncryptedValue"), encrypted);
      if (mac != null) {
        holder.child("ValueMAC").setText(Base64Text.encode(mac.doFinal(encrypted)));
      }
    }
  }

  private void useAes(byte[] key) throws GeneralSecurityException {
    algorithm = Namespaces.ENCRYPTION + "aes" + key.length * 8 + "-cbc";
    encryptor = ValueEncryptor.aes(key);
    byte[] macKey = Randoms.bytes(hash.length());
    mac = Primitives.hmac(hash.macName(), macKey);
    XmlElement method =
        new XmlElement("", Namespaces.PSKC, "MACMethod")
            .set("Algorithm", hash == Hash.SHA1 ? HMAC_SHA1 : HMAC_SHA256);
    putEncrypted(method.child("MACKey"), encryptor.encrypt(macKey));
    Arrays.fill(macKey, (byte) 0);
    header.add(method);
  }

  private void putEncrypted(XmlElement parent, byte[] value) {
    parent
        .add(new XmlElement("xenc", Namespaces.ENCRYPTION, "EncryptionMethod"))
        .set("Algorithm", algorithm);
    parent
        .add(new XmlElement("xenc", Namespaces.ENCRYPTION, "CipherData"))
        .child("CipherValue")
        .setText(Base64Text.encode(value));
  }

  /** Follows figure 7 of RFC 6030, in which the parameters themselves have no namespace. */
  private XmlElement derivedKey(byte[] salt) {
    XmlElement derived = new XmlElement("xenc11", Namespaces.ENCRYPTION_11, "DerivedKey");
    XmlElement parameters =
        derived
            .child("KeyDerivationMethod")
            .set("Algorithm", Namespaces.PKCS5 + "pbkdf2")
            .add(new XmlElement("pkcs5", Namespaces.PKCS5, "PBKDF2-params"));
    parameters
        .add(new XmlElement("", "", "Salt"))
        .child("Specified")
        .setText(Base64Text.encode(salt));
    parameters.add(number("IterationCount", InputLimits.PBKDF2_ROUNDS_WRITTEN));
    parameters.add(number("KeyLength", ValueEncryptor.PASSWORD_KEY_BYTES));
    parameters
        .add(new XmlElement("", "", "PRF"))
        .set("Algorithm", hash == Hash.SHA1 ? null : HMAC_SHA256);
    // FreeIPA asks for the password only if it has a name.
    derived.put("MasterKeyName", "Password");
    return derived;
  }

  private static XmlElement number(String name, int value) {
    return new XmlElement("", "", name).setText(Integer.toString(value).toCharArray());
  }
}
