package org.p15kit.keys.cms;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.security.GeneralSecurityException;
import java.security.PrivateKey;
import java.security.PublicKey;
import java.security.SignatureException;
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
import org.p15kit.ber.Tlv;
import org.p15kit.ber.TlvException;
import org.p15kit.keys.format.BouncyCastle;
import org.p15kit.keys.pem.Certificates;

/**
 * A SignedData. The caller decides which signatures must verify.
 *
 * <p>Bouncy Castle reports malformed ASN.1 by several unchecked exceptions, which become a {@link
 * SignatureException} here.
 *
 * @param content the very bytes that the signers verify
 * @param certificates those that the message encloses
 */
public record SignedMessage(
    CmsContent content, List<X509Certificate> certificates, List<Signer> signers) {
  private static final String RSA_PSS = "1.2.840.113549.1.1.10";

  public static final class Signer {
    private final SignerInformation info;

    private Signer(SignerInformation info) {
      this.info = info;
    }

    String digestOid() {
      return info.getDigestAlgOID();
    }

    /** Tells whether a certificate has this signer's issuer and serial, or key identifier. */
    public boolean isNamedBy(X509Certificate certificate) throws SignatureException {
      try {
        return info.getSID().match(new JcaX509CertificateHolder(certificate));
      } catch (CertificateException | RuntimeException e) {
        throw new SignatureException(e);
      }
    }

    /** Tells whether the signature is right for the content and the certificate's key. */
    public boolean verifies(X509Certificate certificate) throws SignatureException {
      JcaSimpleSignerInfoVerifierBuilder builder = new JcaSimpleSignerInfoVerifierBuilder();
      PublicKey key = certificate.getPublicKey();
      // Plain RSA is left to the JDK, since Bouncy Castle's provider is slow to load.
      if (!key.getAlgorithm().equals("RSA") || info.getEncryptionAlgOID().equals(RSA_PSS)) {
        builder.setProvider(BouncyCastle.BOUNCY_CASTLE);
      }
      try {
        return info.verify(builder.build(key));
      } catch (CMSException | OperatorCreationException e) {
        return false;
      } catch (RuntimeException e) {
        throw new SignatureException(e);
      }
    }
  }

  /** Reads one, after checking its nesting and its number of signers and certificates. */
  public static SignedMessage read(Tlv value)
      throws TlvException, CmsException, SignatureException {
    value.checkStructure();
    List<Tlv> fields = value.fields(4);
    if (fields.get(2).fields(1).size() < 2) {
      throw new TlvException("it is a signature alone, without the keys that it signs");
    }
    for (Tlv set : fields.subList(3, fields.size())) {
      CmsFields.checkCount(set.fields(0));
    }
    try {
      CMSSignedData signed =
          new CMSSignedData(
              new ContentInfo(
                  CMSObjectIdentifiers.signedData, SignedData.getInstance(value.encoded())));
      List<X509Certificate> enclosed = new ArrayList<>();
      for (X509CertificateHolder holder : signed.getCertificates().getMatches(null)) {
        enclosed.add(new JcaX509CertificateConverter().getCertificate(holder));
      }
      List<Signer> signers =
          signed.getSignerInfos().getSigners().stream().map(Signer::new).toList();
      ByteArrayOutputStream bytes = new ByteArrayOutputStream();
      signed.getSignedContent().write(bytes);
      CmsContent content = new CmsContent(signed.getSignedContentTypeOID(), bytes.toByteArray());
      return new SignedMessage(content, enclosed, signers);
    } catch (CMSException | CertificateException | IOException | RuntimeException e) {
      throw new SignatureException(e);
    }
  }

  /** Returns a SignedData that encloses the content and the certificates. */
  static CmsContent sign(CmsContent content, PrivateKey key, List<X509Certificate> chain)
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
      return new CmsContent(
          CmsOids.SIGNED_DATA,
          signed.toASN1Structure().getContent().toASN1Primitive().getEncoded(ASN1Encoding.DER));
    } catch (CMSException | OperatorCreationException | IllegalArgumentException e) {
      throw new GeneralSecurityException(e.getMessage(), e);
    }
  }
}
