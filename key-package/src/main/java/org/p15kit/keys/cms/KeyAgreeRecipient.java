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
import org.p15kit.ber.Tags;
import org.p15kit.ber.Tlv;
import org.p15kit.ber.TlvException;
import org.p15kit.keys.format.BouncyCastle;
import org.p15kit.keys.model.KeyPackageException.Reason;

/** KeyAgreeRecipientInfo: a content key under ephemeral-static DH or ECDH. */
final class KeyAgreeRecipient extends JceKeyAgreeEnvelopedRecipient {
  static final int TAG = 0xA1;

  private KeyAgreeRecipient(PrivateKey key) {
    super(key);
    setProvider(BouncyCastle.BOUNCY_CASTLE);
  }

  /** Returns the content key, or null if it is for another private key. */
  static byte @Nullable [] unwrap(Tlv recipient, PrivateKey key) throws TlvException, CmsException {
    recipient.checkStructure();
    List<Tlv> fields = recipient.fields(4);
    if (fields.get(1).fields(1).get(0).tag() != Tags.constructed(1)) {
      throw new CmsException(
          Reason.UNSUPPORTED, "key agreement with a static key of the sender is not supported");
    }
    CmsFields.checkCount(fields.get(fields.size() - 1).fields(1));
    byte[] encoded = recipient.encoded();
    encoded[0] = Tags.SEQUENCE;
    try {
      KeyAgreeRecipientInfo info = KeyAgreeRecipientInfo.getInstance(encoded);
      KeyAgreeRecipient agreement = new KeyAgreeRecipient(key);
      for (Object entry : info.getRecipientEncryptedKeys()) {
        byte[] found = agreement.unwrapEntry(info, RecipientEncryptedKey.getInstance(entry));
        if (found != null) {
          return found;
        }
      }
      return null;
    } catch (RuntimeException e) {
      // Bouncy Castle reports malformed ASN.1 by several unchecked exceptions.
      throw new TlvException("the key agreement is malformed");
    }
  }

  private byte @Nullable [] unwrapEntry(KeyAgreeRecipientInfo info, RecipientEncryptedKey entry) {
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
