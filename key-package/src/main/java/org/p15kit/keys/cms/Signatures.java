package org.p15kit.keys.cms;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.security.GeneralSecurityException;
import java.security.PrivateKey;
import java.security.PublicKey;
import java.security.cert.CertificateException;
import java.security.cert.X509Certificate;
import java.util.ArrayList;
import java.util.List;
import org.bouncycastle.asn1.ASN1Encoding;
import org.bouncycastle.asn1.ASN1ObjectIdentifier;
import org.bouncycastle.asn1.cms.CMSObjectIdentifiers;
import org.bouncycastle.asn1.cms.ContentInfo;
import org.bouncycastle.asn1.cms.SignedData;
import org.bouncycastle.cert.X509CertificateHolder;
import org.bouncycastle.cert.jcajce.JcaCertStore;
import org.bouncycastle.cert.jcajce.JcaX509CertificateConverter;
import org.bouncycastle.cert.jcajce.JcaX509CertificateHolder;
import org.bouncycastle.cms.CMSException;
import org.bouncycastle.cms.CMSProcessableByteArray;
import org.bouncycastle.cms.CMSSignedData;
import org.bouncycastle.cms.CMSSignedDataGenerator;
import org.bouncycastle.cms.SignerInformation;
import org.bouncycastle.cms.jcajce.JcaSimpleSignerInfoGeneratorBuilder;
import org.bouncycastle.cms.jcajce.JcaSimpleSignerInfoVerifierBuilder;
import org.bouncycastle.operator.OperatorCreationException;
import org.p15kit.keys.der.DerException;
import org.p15kit.keys.der.Tlv;
import org.p15kit.keys.format.BouncyCastle;
import org.p15kit.keys.format.ReadPass;
import org.p15kit.keys.model.KeyPackageException;
import org.p15kit.keys.model.KeyPackageException.Reason;
import org.p15kit.keys.pem.Certificates;

/** Verifies and makes SignedData. */
final class Signatures {
  private static final String SHA1 = "1.3.14.3.2.26";

  /** SHA-2, SHA-3 and SHAKE. */
  private static final String NIST_HASHES = "2.16.840.1.101.3.4.2.";

  private static final String RSA_PSS = "1.2.840.113549.1.1.10";

  private Signatures() {}

  /** Returns the content, after every signature on it has verified. */
  static Content verify(Tlv value, ReadPass reading) throws IOException {
    value.checkStructure();
    List<Tlv> fields = value.children(4);
    List<Tlv> encapsulated = fields.get(2).children(1);
    if (encapsulated.size() < 2) {
      throw new DerException("it is a signature alone, without the keys that it signs");
    }
    for (Tlv set : fields.subList(3, fields.size())) {
      Recipients.checkCount(set.children(0).size());
    }
    try {
      CMSSignedData signed =
          new CMSSignedData(
              new ContentInfo(
                  CMSObjectIdentifiers.signedData, SignedData.getInstance(value.encoded())));
      List<X509Certificate> certificates = new ArrayList<>();
      for (X509CertificateHolder holder : signed.getCertificates().getMatches(null)) {
        certificates.add(new JcaX509CertificateConverter().getCertificate(holder));
      }
      if (signed.getSignerInfos().size() == 0) {
        throw refusal(reading, "it is marked as signed, but its signature is missing");
      }
      for (SignerInformation signer : signed.getSignerInfos()) {
        reading.signedBy(verifiedSigner(signer, certificates, reading), certificates);
      }
      // The very bytes that were verified.
      ByteArrayOutputStream content = new ByteArrayOutputStream();
      signed.getSignedContent().write(content);
      return new Content(signed.getSignedContentTypeOID(), content.toByteArray());
    } catch (CMSException | CertificateException | RuntimeException e) {
      // Bouncy Castle reports malformed ASN.1 by several unchecked exceptions.
      throw refusal(reading, "its signature is malformed");
    }
  }

  private static X509Certificate verifiedSigner(
      SignerInformation signer, List<X509Certificate> included, ReadPass reading)
      throws KeyPackageException, CertificateException {
    String hash = signer.getDigestAlgOID();
    if (hash.equals(SHA1)) {
      reading.warn("the signature uses SHA-1, which no longer resists forgery");
    } else if (!hash.startsWith(NIST_HASHES)) {
      throw refusal(reading, "its signature uses the hash " + hash + ", which is not accepted");
    }
    List<X509Certificate> candidates = new ArrayList<>(reading.credentials().trusted());
    candidates.addAll(included);
    boolean found = false;
    for (X509Certificate candidate : candidates) {
      if (signer.getSID().match(new JcaX509CertificateHolder(candidate))) {
        found = true;
        if (verifies(signer, candidate)) {
          return candidate;
        }
      }
    }
    if (!found) {
      throw reading.error(
          Reason.BAD_SIGNATURE,
          "its signer's certificate is not in it; give that as a trusted certificate");
    }
    throw refusal(reading, "its signature does not verify, so it may have been changed");
  }

  private static boolean verifies(SignerInformation signer, X509Certificate certificate) {
    JcaSimpleSignerInfoVerifierBuilder builder = new JcaSimpleSignerInfoVerifierBuilder();
    PublicKey key = certificate.getPublicKey();
    if (!key.getAlgorithm().equals("RSA") || signer.getEncryptionAlgOID().equals(RSA_PSS)) {
      builder.setProvider(BouncyCastle.BOUNCY_CASTLE);
    }
    try {
      return signer.verify(builder.build(key));
    } catch (CMSException | OperatorCreationException e) {
      return false;
    }
  }

  static Content sign(Content content, PrivateKey key, List<X509Certificate> chain)
      throws GeneralSecurityException, IOException {
    try {
      CMSSignedDataGenerator generator = new CMSSignedDataGenerator();
      generator.addSignerInfoGenerator(
          new JcaSimpleSignerInfoGeneratorBuilder()
              .build(Certificates.signatureName(key), key, chain.get(0)));
      generator.addCertificates(new JcaCertStore(chain));
      CMSSignedData signed =
          generator.generate(
              new CMSProcessableByteArray(
                  new ASN1ObjectIdentifier(content.type()), content.bytes()),
              true);
      return new Content(
          Oids.SIGNED_DATA,
          signed.toASN1Structure().getContent().toASN1Primitive().getEncoded(ASN1Encoding.DER));
    } catch (CMSException | OperatorCreationException | IllegalArgumentException e) {
      throw new GeneralSecurityException(e.getMessage(), e);
    }
  }

  private static KeyPackageException refusal(ReadPass reading, String cause) {
    return reading.error(Reason.BAD_SIGNATURE, cause + "; ask the sender for a new file");
  }
}
