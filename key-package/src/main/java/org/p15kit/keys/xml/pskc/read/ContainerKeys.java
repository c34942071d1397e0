package org.p15kit.keys.xml.pskc.read;

import java.security.GeneralSecurityException;
import java.security.PrivateKey;
import java.security.spec.MGF1ParameterSpec;
import java.util.Arrays;
import javax.crypto.BadPaddingException;
import javax.crypto.spec.OAEPParameterSpec;
import javax.crypto.spec.PSource;
import org.jspecify.annotations.Nullable;
import org.p15kit.keys.model.Credentials;
import org.p15kit.keys.model.KeyPackageException;
import org.p15kit.keys.model.KeyPackageException.Reason;
import org.p15kit.keys.text.FileText;
import org.p15kit.keys.xml.crypto.Decryptors;
import org.p15kit.keys.xml.crypto.Decryptors.Decryptor;
import org.p15kit.keys.xml.crypto.XmlAlgorithms;
import org.p15kit.keys.xml.crypto.XmlCipher;
import org.p15kit.keys.xml.crypto.XmlCipher.Mode;
import org.p15kit.keys.xml.tree.XmlElement;

/** Finds the key that a container is encrypted under, from its header and the credentials. */
final class ContainerKeys {
  /** VeriSign names no cipher. Its digest shows whether this one is right. */
  private static final String UNNAMED_CIPHER = "AES128-CBC";

  private final PskcFields fields;
  private final Credentials credentials;
  private @Nullable XmlElement header;
  private @Nullable String draftCipher;
  private byte @Nullable [] key;

  ContainerKeys(PskcFields fields) {
    this.fields = fields;
    this.credentials = fields.reading().credentials();
  }

  /** Records an EncryptionKey, or a draft's EncryptionMethod. */
  void declare(XmlElement element) throws KeyPackageException {
    String algorithm = element.attribute("Algorithm");
    if ("NONE".equalsIgnoreCase(algorithm) || (algorithm == null && element.children().isEmpty())) {
      return;
    } else if (header != null) {
      throw fields.malformed(element, "the encryption is declared twice");
    }
    header = element;
    if (element.is("EncryptionMethod")) {
      draftCipher = algorithm != null ? algorithm : UNNAMED_CIPHER;
    }
  }

  boolean isEncrypted() {
    return header != null;
  }

  /** Tells whether the file is encrypted under a symmetric key. */
  boolean hasSharedKey() {
    XmlCipher named = draftCipher == null ? null : XmlCipher.named(draftCipher);
    if (named != null) {
      return !named.isRsa();
    }
    return header != null && (inHeader("X509Data") == null || inHeader("EncryptedKey") != null);
  }

  /** Returns the cipher that a draft's container names for all of its values, or null. */
  @Nullable String draftCipher() {
    return draftCipher;
  }

  /** Names the credential that this cipher uses, for an error message. */
  String credentialName(XmlCipher cipher) {
    return cipher.isRsa() || inHeader("EncryptedKey") != null
        ? "private key"
        : usesPassword() ? "password" : "transport key";
  }

  XmlCipher cipher(XmlElement at, @Nullable String name) throws KeyPackageException {
    if (name == null) {
      throw fields.malformed(at, "an encrypted value names no encryption algorithm");
    }
    XmlCipher cipher = XmlCipher.named(name);
    if (cipher == null) {
      throw fields.unsupported(at, "encryption algorithm", name);
    }
    return cipher;
  }

  /** Sets up a cipher. The method element may hold its parameters. */
  Decryptor decryptor(XmlCipher cipher, XmlElement method, boolean hasMac)
      throws KeyPackageException {
    try {
      if (cipher.isRsa()) {
        return Decryptors.rsa(privateKey(method), oaep(cipher, method));
      }
      byte[] symmetric = symmetricKey(cipher, method);
      if (!cipher.acceptsKeyLength(symmetric.length)) {
        throw fields.error(
            Reason.WRONG_CREDENTIALS,
            method,
            "the key's length in bytes is %d, but the file's cipher takes %d; check the %s"
                .formatted(symmetric.length, cipher.keyBytes(), credentialName(cipher)));
      }
      byte[] iv = cipher.mode() == Mode.CBC ? iv() : null;
      if (iv != null && iv.length != cipher.blockBytes()) {
        throw fields.malformed(method, "the IV does not have " + cipher.blockBytes() + " bytes");
      }
      return Decryptors.symmetric(cipher, symmetric, iv, hasMac);
    } catch (GeneralSecurityException e) {
      throw fields.error(
          Reason.WRONG_CREDENTIALS,
          method,
          "the " + credentialName(cipher) + " does not suit the file's cipher; check it");
    }
  }

  /** Returns the IV of all values, or null if each starts with its own. */
  byte @Nullable [] iv() throws KeyPackageException {
    XmlElement iv = inHeader("IV");
    return iv != null ? fields.bytes(iv) : credentials.iv();
  }

  /** Returns the symmetric key, which the drafts also use for digests and signatures. */
  byte[] sharedKey(XmlElement at) throws KeyPackageException {
    XmlCipher named = draftCipher == null ? null : XmlCipher.named(draftCipher);
    return symmetricKey(named != null && !named.isRsa() ? named : cipher(at, UNNAMED_CIPHER), at);
  }

  void wipe() {
    if (key != null) {
      Arrays.fill(key, (byte) 0);
    }
  }

  private byte[] symmetricKey(XmlCipher cipher, XmlElement at) throws KeyPackageException {
    if (key == null) {
      XmlElement wrapped = inHeader("EncryptedKey");
      if (wrapped != null) {
        key = unwrap(wrapped);
      } else if (header != null && usesPassword()) {
        key = new PskcKeyDerivation(fields, header).derive(cipher);
      } else {
        key = transportKey(at).clone();
      }
    }
    return key;
  }

  private boolean usesPassword() {
    String algorithm = header == null ? null : header.attribute("Algorithm");
    if (algorithm != null) {
      return XmlAlgorithms.normalise(algorithm).startsWith("pbe");
    }
    return inHeader("DerivedKey") != null
        || (inHeader("PBESalt") != null && credentials.transportKey() == null);
  }

  private byte[] transportKey(XmlElement at) throws KeyPackageException {
    byte[] given = credentials.transportKey();
    if (given == null || given.length == 0) {
      String name = PskcFields.text(inHeader(draftCipher == null ? "KeyName" : "EncKeyLabel"));
      throw fields.error(
          Reason.NEEDS_TRANSPORT_KEY,
          at,
          "it is protected by a pre-shared key"
              + (name == null ? "" : " named " + FileText.quote(name))
              + "; give that transport key");
    }
    return given;
  }

  private byte[] unwrap(XmlElement wrapped) throws KeyPackageException {
    XmlElement method = wrapped.find("EncryptionMethod");
    XmlElement value = wrapped.find("CipherValue");
    if (method == null || value == null) {
      throw fields.malformed(wrapped, "EncryptedKey lacks its method or its value");
    }
    String name = method.attribute("Algorithm");
    XmlCipher cipher = cipher(method, name);
    if (!cipher.isRsa()) {
      throw fields.unsupported(method, "key transport algorithm", String.valueOf(name));
    }
    try {
      byte[] unwrapped = decryptor(cipher, method, false).decrypt(fields.bytes(value));
      if (unwrapped.length == 0) {
        throw new BadPaddingException();
      }
      return unwrapped;
    } catch (GeneralSecurityException e) {
      throw fields.error(
          Reason.WRONG_CREDENTIALS, wrapped, "the private key does not open the file; check it");
    }
  }

  private PrivateKey privateKey(XmlElement at) throws KeyPackageException {
    PrivateKey given = credentials.privateKey();
    if (given == null) {
      throw fields.error(
          Reason.NEEDS_PRIVATE_KEY,
          at,
          "it is encrypted to an RSA certificate; give the recipient's private key");
    }
    return given;
  }

  private @Nullable OAEPParameterSpec oaep(XmlCipher cipher, XmlElement method)
      throws KeyPackageException {
    if (cipher.mode() != Mode.RSA_OAEP) {
      return null;
    }
    XmlElement label = method.find("OAEPparams");
    return new OAEPParameterSpec(
        hash(method.find("DigestMethod")),
        "MGF1",
        new MGF1ParameterSpec(hash(method.find("MGF"))),
        new PSource.PSpecified(label == null ? new byte[0] : fields.bytes(label)));
  }

  private String hash(@Nullable XmlElement method) throws KeyPackageException {
    String name = method == null ? null : method.attribute("Algorithm");
    if (method == null || name == null) {
      return "SHA-1";
    }
    String hash = XmlAlgorithms.hash(name);
    if (hash == null) {
      throw fields.unsupported(method, "hash", name);
    }
    return hash;
  }

  private @Nullable XmlElement inHeader(String name) {
    return header == null ? null : header.find(name);
  }
}
