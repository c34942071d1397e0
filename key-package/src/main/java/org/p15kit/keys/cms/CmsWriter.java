package org.p15kit.keys.cms;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.OutputStream;
import java.security.GeneralSecurityException;
import java.security.PrivateKey;
import java.util.Set;
import org.p15kit.ber.Der;
import org.p15kit.ber.Tags;
import org.p15kit.keys.cms.CmsCipher.Mode;
import org.p15kit.keys.crypto.Randoms;
import org.p15kit.keys.crypto.Wiper;
import org.p15kit.keys.model.KeyPackageException;
import org.p15kit.keys.model.KeyPackageException.Reason;
import org.p15kit.keys.model.Packaging;
import org.p15kit.keys.model.Protection;
import org.p15kit.keys.pem.Pem;

/** Signs and encrypts an RFC 6031 package. */
public final class CmsWriter {
  private final Protection protection;
  private CmsContent content;

  private CmsWriter(byte[] der, Protection protection) {
    this.protection = protection;
    content = new CmsContent(CmsOids.KEY_PACKAGE, der);
  }

  /** Refuses choices of packaging that contradict each other or the protection. */
  public static void check(Protection protection) throws KeyPackageException {
    Set<Packaging> chosen = protection.packaging();
    boolean enveloped = chosen.contains(Packaging.ENVELOPED_DATA);
    boolean encrypted = chosen.contains(Packaging.ENCRYPTED_DATA);
    String fault = null;
    if (encrypted && (enveloped || protection.transportKey() == null)) {
      fault = "EncryptedData needs a transport key, and excludes EnvelopedData";
    } else if (chosen.contains(Packaging.CBC) && !enveloped && !encrypted) {
      fault = "CBC is only for EnvelopedData and EncryptedData";
    } else if ((enveloped || chosen.contains(Packaging.ENCRYPTED_KEY_PACKAGE))
        && !protection.encrypts()) {
      fault = "that packaging needs a password, a transport key or a recipient";
    } else if (chosen.contains(Packaging.SIGN_LAST) && protection.signingKey() == null) {
      fault = "signing last needs a signing key";
    }
    if (fault != null) {
      throw new KeyPackageException(Reason.INVALID_INPUT, fault + "; change the packaging");
    }
  }

  /** Writes the package, whose array is wiped, in the layers that the protection asks for. */
  public static void write(byte[] der, Protection protection, OutputStream out) throws IOException {
    CmsWriter writer = new CmsWriter(der, protection);
    try {
      writer.addLayers();
      byte[] bytes = writer.content.bytes();
      if (protection.packaging().contains(Packaging.PEM)) {
        Pem.write("CMS", bytes, out);
      } else {
        out.write(bytes);
      }
    } catch (GeneralSecurityException e) {
      throw new KeyPackageException(
          Reason.UNSUPPORTED,
          "the package cannot be protected with that key (" + e.getMessage() + "); use another",
          e);
    } finally {
      writer.content.close();
    }
  }

  private void addLayers() throws GeneralSecurityException, IOException {
    boolean signLast = has(Packaging.SIGN_LAST);
    if (!signLast) {
      sign();
    }
    if (protection.encrypts()) {
      prepareForLayer();
      replace(encrypt());
    }
    if (signLast) {
      sign();
    }
    if (!isBare() || !protection.packaging().isEmpty()) {
      replace(content.inContentInfo());
    }
  }

  private void sign() throws GeneralSecurityException, IOException {
    PrivateKey key = protection.signingKey();
    if (key != null) {
      prepareForLayer();
      replace(SignedMessage.sign(content, key, protection.signerChain()));
    }
  }

  private CmsContent encrypt() throws GeneralSecurityException {
    Mode mode = has(Packaging.CBC) ? Mode.CBC : Mode.WRAP_PAD;
    if (has(Packaging.ENCRYPTED_DATA)) {
      byte[] fields =
          Envelope.encryptedData(content, mode, requireNonNull(protection.transportKey()));
      return layer(CmsOids.ENCRYPTED_DATA, Tags.SEQUENCE, fields);
    }
    try (Wiper wiper = new Wiper()) {
      byte[] key = wiper.add(Randoms.bytes(Envelope.KEY_LENGTH));
      if (has(Packaging.ENVELOPED_DATA)) {
        byte[] fields = Envelope.envelopedData(recipient(key), content, mode, key);
        return layer(CmsOids.ENVELOPED_DATA, Tags.constructed(0), fields);
      }
      // Any type but data needs an authenticated attribute, which OpenSSL 3.0 cannot check. So the
      // true type is given only in the form of RFC 6032, which OpenSSL does not read anyway.
      String type = has(Packaging.ENCRYPTED_KEY_PACKAGE) ? content.type() : CmsOids.DATA;
      byte[] fields =
          Envelope.authEnvelopedData(recipient(key), new CmsContent(type, content.bytes()), key);
      return layer(CmsOids.AUTH_ENVELOPED_DATA, Tags.constructed(1), fields);
    }
  }

  private byte[] recipient(byte[] contentKey) throws GeneralSecurityException {
    if (protection.password() != null) {
      return SymmetricRecipient.forPassword(protection.password(), contentKey);
    } else if (protection.recipient() != null) {
      return KeyTransRecipient.forCertificate(protection.recipient(), contentKey);
    }
    return SymmetricRecipient.forKek(
        "Pre-shared-key".getBytes(US_ASCII), requireNonNull(protection.transportKey()), contentKey);
  }

  /** Returns an envelope under its own type, or as its choice in RFC 6032's EncryptedKeyPackage. */
  private CmsContent layer(String type, int choiceTag, byte[] fields) {
    return has(Packaging.ENCRYPTED_KEY_PACKAGE)
        ? new CmsContent(CmsOids.ENCRYPTED_KEY_PACKAGE, Der.encode(choiceTag, fields))
        : new CmsContent(type, Der.encode(Tags.SEQUENCE, fields));
  }

  private boolean has(Packaging choice) {
    return protection.packaging().contains(choice);
  }

  /** OpenSSL can open an inner layer only if it is a whole ContentInfo. RFC 6032 has none. */
  private void prepareForLayer() {
    if (!isBare() && !has(Packaging.ENCRYPTED_KEY_PACKAGE)) {
      replace(content.inContentInfo());
    }
  }

  private boolean isBare() {
    return content.type().equals(CmsOids.KEY_PACKAGE);
  }

  private void replace(CmsContent wrapped) {
    content.close();
    content = wrapped;
  }
}
