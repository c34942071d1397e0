package org.p15kit.keys.pem;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.security.GeneralSecurityException;
import java.security.PrivateKey;
import java.security.Signature;
import java.security.cert.CertificateException;
import java.security.cert.CertificateFactory;
import java.security.cert.X509Certificate;
import java.security.interfaces.EdECKey;
import java.util.ArrayList;
import java.util.List;
import org.p15kit.ber.TlvException;
import org.p15kit.keys.format.BerInput;
import org.p15kit.keys.format.ByteSource;
import org.p15kit.keys.model.KeyPackageException;
import org.p15kit.keys.model.KeyPackageException.Reason;
import org.p15kit.keys.text.FileText;

/** Reads X.509 certificates. */
public final class Certificates {
  private Certificates() {}

  /** Returns the certificates of a PEM, DER or PKCS #7 file, of which there is at least one. */
  public static List<X509Certificate> read(ByteSource source) throws IOException {
    byte[] content = source.readAll();
    List<X509Certificate> found = new ArrayList<>();
    try {
      List<Pem> blocks = Pem.blocks(source.name(), FileText.preview(content));
      if (blocks.isEmpty()) {
        found.addAll(parse(content));
      }
      for (Pem block : blocks) {
        if (block.label().endsWith("CERTIFICATE") || block.label().equals("PKCS7")) {
          found.addAll(parse(block.der()));
        }
      }
    } catch (CertificateException | TlvException e) {
      found.clear();
    }
    if (found.isEmpty()) {
      throw new KeyPackageException(
          Reason.MALFORMED,
          source.name() + ": it holds no readable X.509 certificate; give one in PEM or DER");
    }
    return List.copyOf(found);
  }

  /** Tells whether a private key is that of a certificate, by signing with it. */
  public static boolean belongsTo(PrivateKey key, X509Certificate certificate) {
    String name = signatureName(key);
    try {
      Signature signature = Signature.getInstance(name);
      signature.initSign(key);
      byte[] signed = signature.sign();
      Signature check = Signature.getInstance(name);
      check.initVerify(certificate.getPublicKey());
      return check.verify(signed);
    } catch (GeneralSecurityException e) {
      return false;
    }
  }

  /** Returns the JCA name of the signature that this key makes. */
  public static String signatureName(PrivateKey key) {
    String kind = key.getAlgorithm();
    if (key instanceof EdECKey edwards) {
      return edwards.getParams().getName();
    }
    return "SHA256with" + (kind.equals("EC") ? "ECDSA" : kind);
  }

  private static List<X509Certificate> parse(byte[] der) throws CertificateException, TlvException {
    BerInput.read(der).checkStructure();
    return CertificateFactory.getInstance("X.509")
        .generateCertificates(new ByteArrayInputStream(der))
        .stream()
        .map(X509Certificate.class::cast)
        .toList();
  }
}
