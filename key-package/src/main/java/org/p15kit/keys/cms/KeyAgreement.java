package org.p15kit.keys.cms;

import java.security.PrivateKey;
import java.util.List;
import org.bouncycastle.asn1.cms.KeyAgreeRecipientInfo;
import org.bouncycastle.asn1.cms.OriginatorPublicKey;
import org.bouncycastle.asn1.cms.RecipientEncryptedKey;
import org.bouncycastle.asn1.x509.AlgorithmIdentifier;
import org.bouncycastle.asn1.x509.SubjectPublicKeyInfo;
import org.bouncycastle.cms.CMSAlgorithm;
import org.bouncycastle.cms.CMSException;
import org.bouncycastle.cms.jcajce.JceKeyAgreeEnvelopedRecipient;
import org.jspecify.annotations.Nullable;
import org.p15kit.keys.der.Der;
import org.p15kit.keys.der.DerException;
import org.p15kit.keys.der.Tlv;
import org.p15kit.keys.format.BouncyCastle;
import org.p15kit.keys.model.KeyPackageException.Reason;

/** KeyAgreeRecipientInfo: a content key under ephemeral-static DH or ECDH. */
final class KeyAgreement extends JceKeyAgreeEnvelopedRecipient {
  static final int TAG = Der.GROUP + 1;

  private KeyAgreement(PrivateKey key) {
    super(key);
    setProvider(BouncyCastle.BOUNCY_CASTLE);
  }

  /** Returns the content key, or null if it is for another private key. */
  static byte @Nullable [] open(Tlv recipient, PrivateKey key) throws DerException {
    recipient.checkStructure();
    List<Tlv> fields = recipient.children(4);
    if (fields.get(1).children(1).get(0).tag() != Der.GROUP + 1) {
      throw new DerException(
          Reason.UNSUPPORTED, "key agreement with a static key of the sender is not supported");
    }
    Recipients.checkCount(fields.get(fields.size() - 1).children(1).size());
    byte[] encoded = recipient.encoded();
    encoded[0] = Der.SEQUENCE;
    try {
      KeyAgreeRecipientInfo info = KeyAgreeRecipientInfo.getInstance(encoded);
      KeyAgreement agreement = new KeyAgreement(key);
      for (Object entry : info.getRecipientEncryptedKeys()) {
        byte[] found = agreement.unwrap(info, RecipientEncryptedKey.getInstance(entry));
        if (found != null) {
          return found;
        }
      }
      return null;
    } catch (RuntimeException e) {
      // Bouncy Castle reports malformed ASN.1 by several unchecked exceptions.
      throw new DerException("the key agreement is malformed");
    }
  }

  private byte @Nullable [] unwrap(KeyAgreeRecipientInfo info, RecipientEncryptedKey entry) {
    OriginatorPublicKey sender = info.getOriginator().getOriginatorKey();
    try {
      // The content cipher only names the key that is returned.
      return extractSecretKey(
              info.getKeyEncryptionAlgorithm(),
              new AlgorithmIdentifier(CMSAlgorithm.AES256_CBC),
              new SubjectPublicKeyInfo(
                  getPrivateKeyAlgorithmIdentifier(), sender.getPublicKeyData()),
              info.getUserKeyingMaterial(),
              entry.getEncryptedKey().getOctets())
          .getEncoded();
    } catch (CMSException | IllegalArgumentException | IllegalStateException e) {
      return null;
    }
  }
}
