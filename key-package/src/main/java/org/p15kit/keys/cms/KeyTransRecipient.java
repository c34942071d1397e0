package org.p15kit.keys.cms;

import java.security.GeneralSecurityException;
import java.security.PrivateKey;
import java.security.cert.X509Certificate;
import java.security.spec.MGF1ParameterSpec;
import java.util.List;
import javax.crypto.Cipher;
import javax.crypto.spec.OAEPParameterSpec;
import javax.crypto.spec.PSource;
import org.jspecify.annotations.Nullable;
import org.p15kit.ber.DerWriter;
import org.p15kit.ber.Tags;
import org.p15kit.ber.Tlv;
import org.p15kit.ber.TlvException;

/** KeyTransRecipientInfo: a content key under RSA, by whichever provider holds the private key. */
final class KeyTransRecipient {
  static final int TAG = Tags.SEQUENCE;

  private static final String RSA = "1.2.840.113549.1.1.1";
  private static final String OAEP = "1.2.840.113549.1.1.7";
  private static final String MGF1 = "1.2.840.113549.1.1.8";

  private KeyTransRecipient() {}

  /** Returns the content key, or null if it is for another private key. */
  static byte @Nullable [] unwrap(Tlv info, PrivateKey key) throws TlvException, CmsException {
    List<Tlv> fields = info.fields(4);
    AlgorithmId algorithm = AlgorithmId.read(fields.get(2));
    OAEPParameterSpec oaep = algorithm.oid().equals(OAEP) ? oaep(algorithm.parameters()) : null;
    if (oaep == null && !algorithm.oid().equals(RSA)) {
      throw algorithm.unsupported("key transport");
    }
    try {
      Cipher cipher =
          Cipher.getInstance("RSA/ECB/" + (oaep == null ? "PKCS1" : "OAEP") + "Padding");
      cipher.init(Cipher.DECRYPT_MODE, key, oaep);
      return cipher.doFinal(fields.get(3).octets());
    } catch (GeneralSecurityException e) {
      return null;
    }
  }

  /** Returns a KeyTransRecipientInfo with RSAES-OAEP and SHA-256. */
  static byte[] forCertificate(X509Certificate recipient, byte[] contentKey)
      throws GeneralSecurityException {
    Cipher cipher = Cipher.getInstance("RSA/ECB/OAEPPadding");
    cipher.init(
        Cipher.ENCRYPT_MODE,
        recipient.getPublicKey(),
        new OAEPParameterSpec(
            "SHA-256", "MGF1", MGF1ParameterSpec.SHA256, PSource.PSpecified.DEFAULT));
    byte[] hash = new DerWriter().oid(ShaAlgorithm.SHA256.digestOid).sequence();
    DerWriter parameters =
        new DerWriter()
            .value(Tags.constructed(0), hash)
            .value(Tags.constructed(1), new DerWriter().oid(MGF1).raw(hash).sequence());
    DerWriter issuerAndSerial =
        new DerWriter()
            .raw(recipient.getIssuerX500Principal().getEncoded())
            .integer(Tags.INTEGER, recipient.getSerialNumber());
    return new DerWriter()
        .integer(Tags.INTEGER, 0)
        .raw(issuerAndSerial.sequence())
        .raw(new DerWriter().oid(OAEP).raw(parameters.sequence()).sequence())
        .value(Tags.OCTET_STRING, cipher.doFinal(contentKey))
        .build(TAG);
  }

  private static OAEPParameterSpec oaep(@Nullable Tlv parameters)
      throws TlvException, CmsException {
    ShaAlgorithm hash = ShaAlgorithm.SHA1;
    ShaAlgorithm maskHash = ShaAlgorithm.SHA1;
    byte[] label = CmsCipher.EMPTY;
    for (Tlv field : parameters == null ? List.<Tlv>of() : parameters.fields(0)) {
      Tlv id = field.fields(1).get(0);
      switch (field.tag() - Tags.constructed(0)) {
        case 0 -> hash = ShaAlgorithm.read(id, "OAEP hash");
        case 1 ->
            maskHash = ShaAlgorithm.read(AlgorithmId.read(id).requiredParameters(), "OAEP hash");
        default -> label = AlgorithmId.read(id).requiredParameters().octets();
      }
    }
    return new OAEPParameterSpec(
        hash.digestName,
        "MGF1",
        new MGF1ParameterSpec(maskHash.digestName),
        new PSource.PSpecified(label));
  }
}
