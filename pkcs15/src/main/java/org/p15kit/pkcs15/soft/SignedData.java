package org.p15kit.pkcs15.soft;

import java.security.PublicKey;
import java.security.cert.CertificateException;
import org.bouncycastle.cert.X509CertificateHolder;
import org.bouncycastle.cert.jcajce.JcaX509CertificateConverter;
import org.bouncycastle.cms.CMSException;
import org.bouncycastle.cms.CMSSignedData;
import org.bouncycastle.cms.SignerInformation;
import org.bouncycastle.cms.jcajce.JcaSimpleSignerInfoVerifierBuilder;
import org.bouncycastle.operator.OperatorCreationException;
import org.jspecify.annotations.Nullable;
import org.p15kit.pkcs15.syntax.Asn1Element;
import org.p15kit.pkcs15.syntax.Bytes;
import org.p15kit.pkcs15.syntax.SyntaxException;
import org.p15kit.pkcs15.syntax.Tags;

/** The other wrapper of section 7.3. Nothing here knows which signers to trust. */
final class SignedData {
  static final String OID = "1.2.840.113549.1.7.2";

  private static final int MAX_SIGNERS = 16;

  private SignedData() {}

  /** Returns the token inside. */
  static Bytes token(Asn1Element signedData) throws SyntaxException {
    return AuthenticatedData.encapsulated(
        signedData.fields().required("encapContentInfo", Tags.SEQUENCE));
  }

  /** Checks each signature whose certificate is enclosed, and returns a warning on the rest. */
  static String check(byte[] contentInfo) throws SoftTokenException {
    boolean checked = false;
    try {
      CMSSignedData signed = new CMSSignedData(contentInfo);
      if (signed.getSignerInfos().size() > MAX_SIGNERS) {
        throw new SoftTokenException("it has more than " + MAX_SIGNERS + " signatures");
      }
      for (SignerInformation signer : signed.getSignerInfos()) {
        X509CertificateHolder certificate = certificate(signed, signer);
        if (certificate != null) {
          PublicKey key =
              new JcaX509CertificateConverter().getCertificate(certificate).getPublicKey();
          if (!signer.verify(new JcaSimpleSignerInfoVerifierBuilder().build(key))) {
            throw SoftTokenException.altered("its signature does not match");
          }
          checked = true;
        }
      }
    } catch (CMSException | OperatorCreationException | CertificateException | RuntimeException e) {
      // Bouncy Castle reports malformed structures by many unchecked exceptions.
      throw SoftTokenException.altered("its signature does not verify");
    }
    return checked
        ? "the signature matches the enclosed certificate, but the signer was not checked"
        : "the signature was not checked, since no certificate for it is enclosed";
  }

  private static @Nullable X509CertificateHolder certificate(
      CMSSignedData signed, SignerInformation signer) {
    for (X509CertificateHolder certificate : signed.getCertificates().getMatches(null)) {
      if (signer.getSID().match(certificate)) {
        return certificate;
      }
    }
    return null;
  }
}
