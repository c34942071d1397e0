package org.p15kit.keys.xml.signature;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.security.GeneralSecurityException;
import java.security.KeyException;
import java.security.MessageDigest;
import java.security.PrivateKey;
import java.security.Signature;
import java.security.cert.CertificateException;
import java.security.cert.X509Certificate;
import java.util.List;
import javax.xml.crypto.dsig.CanonicalizationMethod;
import javax.xml.crypto.dsig.DigestMethod;
import javax.xml.crypto.dsig.SignatureMethod;
import javax.xml.crypto.dsig.Transform;
import org.p15kit.keys.xml.tree.Base64Text;
import org.p15kit.keys.xml.tree.CanonicalWriter;
import org.p15kit.keys.xml.tree.Namespaces;
import org.p15kit.keys.xml.tree.XmlElement;

/** Makes the enveloped signature of a document that was written in canonical form. */
public final class DocumentSigner {
  private final PrivateKey key;
  private final List<X509Certificate> chain;
  private final String method;
  private final Signature engine;
  private final MessageDigest digest;

  /** Prepares to sign with an RSA or elliptic-curve key. */
  public DocumentSigner(PrivateKey key, List<X509Certificate> chain)
      throws GeneralSecurityException {
    this.key = key;
    this.chain = chain;
    boolean rsa = key.getAlgorithm().equals("RSA");
    if (!rsa && !key.getAlgorithm().startsWith("EC")) {
      throw new KeyException("XML is signed with RSA or ECDSA keys, not " + key.getAlgorithm());
    }
    method = rsa ? SignatureMethod.RSA_SHA256 : SignatureMethod.ECDSA_SHA256;
    engine = Signature.getInstance(rsa ? "SHA256withRSA" : "SHA256withECDSAinP1363Format");
    digest = MessageDigest.getInstance("SHA-256");
  }

  /** Returns the digest that must be given the whole document, less the signature. */
  public MessageDigest digest() {
    return digest;
  }

  /** Returns the Signature element, which must be written without indentation. */
  public XmlElement sign() throws GeneralSecurityException, IOException {
    XmlElement signature = new XmlElement("ds", Namespaces.SIGNATURE, "Signature");
    XmlElement info = signature.child("SignedInfo");
    info.child("CanonicalizationMethod").set("Algorithm", CanonicalizationMethod.EXCLUSIVE);
    info.child("SignatureMethod").set("Algorithm", method);
    XmlElement reference = info.child("Reference").set("URI", "");
    XmlElement transforms = reference.child("Transforms");
    transforms.child("Transform").set("Algorithm", Transform.ENVELOPED);
    transforms.child("Transform").set("Algorithm", CanonicalizationMethod.INCLUSIVE);
    reference.child("DigestMethod").set("Algorithm", DigestMethod.SHA256);
    reference.child("DigestValue").setText(Base64Text.encode(digest.digest()));
    engine.initSign(key);
    engine.update(CanonicalWriter.toXml(info).getBytes(UTF_8));
    signature.child("SignatureValue").setText(Base64Text.encode(engine.sign()));
    signature.child("KeyInfo").add(x509Data(chain));
    return signature;
  }

  public static XmlElement x509Data(List<X509Certificate> certificates)
      throws CertificateException {
    XmlElement data = new XmlElement("ds", Namespaces.SIGNATURE, "X509Data");
    for (X509Certificate certificate : certificates) {
      data.child("X509Certificate").setText(Base64Text.encode(certificate.getEncoded()));
    }
    return data;
  }
}
