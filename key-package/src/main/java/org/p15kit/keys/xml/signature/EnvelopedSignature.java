package org.p15kit.keys.xml.signature;

import static java.util.Objects.requireNonNullElse;

import java.io.IOException;
import java.security.GeneralSecurityException;
import java.security.Key;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import javax.crypto.spec.SecretKeySpec;
import javax.xml.crypto.MarshalException;
import javax.xml.crypto.dsig.CanonicalizationMethod;
import javax.xml.crypto.dsig.Reference;
import javax.xml.crypto.dsig.Transform;
import javax.xml.crypto.dsig.XMLSignature;
import javax.xml.crypto.dsig.XMLSignatureException;
import javax.xml.crypto.dsig.dom.DOMValidateContext;
import javax.xml.crypto.dsig.spec.ExcC14NParameterSpec;
import org.apache.commons.io.function.IOSupplier;
import org.jspecify.annotations.Nullable;
import org.p15kit.keys.format.ReadPass;
import org.p15kit.keys.model.KeyPackageException;
import org.p15kit.keys.model.KeyPackageException.Reason;
import org.p15kit.keys.text.FileText;
import org.p15kit.keys.xml.crypto.XmlAlgorithms;
import org.p15kit.keys.xml.signature.SignerCandidates.Signer;
import org.p15kit.keys.xml.tree.XmlElement;
import org.p15kit.keys.xml.tree.XmlParser;

/**
 * The signature of a container, accepted only if it covers all of the container. The JDK checks the
 * signature value; the content is digested in a second pass, so that a file of any size fits.
 */
public final class EnvelopedSignature {
  private static final int MAX_REFERENCES = 4;
  private static final int MAX_TRANSFORMS = 2;
  private static final Key NO_KEY = new SecretKeySpec(new byte[1], "none");
  private static final Set<String> EXCLUSIVE =
      Set.of(CanonicalizationMethod.EXCLUSIVE, CanonicalizationMethod.EXCLUSIVE_WITH_COMMENTS);
  private static final Set<String> INCLUSIVE =
      Set.of(
          CanonicalizationMethod.INCLUSIVE,
          CanonicalizationMethod.INCLUSIVE_WITH_COMMENTS,
          "http://www.w3.org/2006/12/xml-c14n11",
          "http://www.w3.org/2006/12/xml-c14n11#WithComments");

  private final ReadPass reading;
  private final @Nullable String containerId;
  private final long containerOrdinal;
  private final long ordinal;
  private final String place;
  private final SignatureDom dom;

  /** Reads the signature whose start tag the parser has just met, as a child of the container. */
  public EnvelopedSignature(
      ReadPass reading,
      XmlParser parser,
      XmlElement container,
      long containerOrdinal,
      XmlElement tag)
      throws IOException {
    this.reading = reading;
    this.containerId = container.attribute("Id");
    this.containerOrdinal = containerOrdinal;
    this.ordinal = parser.ordinal();
    this.place = "line " + tag.line();
    this.dom = new SignatureDom(parser, container, tag);
  }

  /**
   * Verifies the signature, and reports the signer to the pass.
   *
   * @param fileHash the file's hash in the pass that read the keys
   * @param sharedKey gives the key of an HMAC signature
   */
  public void verify(String fileHash, IOSupplier<byte[]> sharedKey) throws IOException {
    try {
      XMLSignature signature = dom.parse(dom.context(NO_KEY));
      List<Reference> references = signature.getSignedInfo().getReferences();
      checkCoverage(references);
      String method = signature.getSignedInfo().getSignatureMethod().getAlgorithm();
      SignerCandidates signers = new SignerCandidates(signature.getKeyInfo());
      Signer signer =
          findSigner(
              XmlAlgorithms.hmac(method) != null
                  ? List.of(new Signer(new SecretKeySpec(sharedKey.get(), "HMAC"), null))
                  : signers.candidates(reading.credentials().trusted()));
      for (Reference reference : references) {
        if (!digestMatches(reference, fileHash)) {
          throw badSignature("the file was changed after it was signed; ask for a new copy");
        }
        warnOfSha1(reference.getDigestMethod().getAlgorithm());
      }
      warnOfSha1(method);
      reading.signedBy(signer.certificate(), signers.certificates());
    } catch (MarshalException
        | XMLSignatureException
        | GeneralSecurityException
        | RuntimeException e) {
      // The JDK reports some damage, such as bad base64, with unchecked exceptions.
      String cause = FileText.printable(String.valueOf(e.getMessage()), 160);
      throw badSignature("the signature is damaged or of an unknown kind (" + cause + ")");
    }
  }

  private void checkCoverage(List<Reference> references) throws KeyPackageException {
    if (references.size() > MAX_REFERENCES) {
      throw badSignature("the signature has more than " + MAX_REFERENCES + " references");
    }
    for (Reference reference : references) {
      String uri = uri(reference);
      if (!coversContainer(reference) && !(uri.startsWith("#") && dom.hasId(uri.substring(1)))) {
        throw badSignature(
            "the signature refers to "
                + FileText.quote(uri)
                + ", which is not the whole container; ask for a file that is signed whole");
      }
      List<Transform> transforms = reference.getTransforms();
      for (int i = 0; i < transforms.size(); i++) {
        String name = transforms.get(i).getAlgorithm();
        boolean canonical = EXCLUSIVE.contains(name) || INCLUSIVE.contains(name);
        if (i >= MAX_TRANSFORMS || !(canonical || name.equals(Transform.ENVELOPED))) {
          throw badSignature(
              "the signature's transform "
                  + FileText.quote(name)
                  + " could leave keys unsigned; ask for a plain enveloped signature");
        }
      }
    }
    if (references.stream().noneMatch(this::coversContainer)) {
      throw badSignature(
          "the signature does not cover the keys; ask for a file that is signed whole");
    }
  }

  private Signer findSigner(List<Signer> candidates) throws MarshalException, KeyPackageException {
    if (candidates.isEmpty()) {
      throw badSignature(
          "the signature comes without a usable key; give the signer's certificate as trusted");
    }
    for (Signer candidate : candidates) {
      if (verifiesWith(candidate.key())) {
        return candidate;
      }
    }
    throw badSignature("the signature does not verify with any known key; ask for a new copy");
  }

  private boolean verifiesWith(Key key) throws MarshalException {
    DOMValidateContext context = dom.context(key);
    try {
      return dom.parse(context).getSignatureValue().validate(context);
    } catch (XMLSignatureException keyOfAnotherKind) {
      return false;
    }
  }

  private boolean digestMatches(Reference reference, String fileHash)
      throws IOException, GeneralSecurityException, XMLSignatureException {
    if (!coversContainer(reference)) {
      return reference.validate(dom.context(NO_KEY));
    }
    String method = reference.getDigestMethod().getAlgorithm();
    String hash = XmlAlgorithms.hash(method);
    if (hash == null) {
      throw new NoSuchAlgorithmException(method);
    }
    long apex = uri(reference).isEmpty() ? 0 : containerOrdinal;
    SignedContent content = new SignedContent(apex, ordinal, exclusivePrefixes(reference));
    try (XmlParser parser = new XmlParser(reading)) {
      byte[] digest = content.digest(parser, MessageDigest.getInstance(hash));
      return MessageDigest.isEqual(digest, reference.getDigestValue())
          && parser.fileHash().equals(fileHash);
    }
  }

  private boolean coversContainer(Reference reference) {
    String uri = uri(reference);
    return uri.isEmpty() || (containerId != null && uri.equals("#" + containerId));
  }

  private void warnOfSha1(String algorithm) {
    if (algorithm.endsWith("sha1") && !algorithm.endsWith("hmac-sha1")) {
      reading.warn("the signature uses SHA-1, which is weak");
    }
  }

  private KeyPackageException badSignature(String text) {
    return reading.error(Reason.BAD_SIGNATURE, place, text);
  }

  /** OATH Toolkit leaves the URI out, and means the whole document. */
  private static String uri(Reference reference) {
    return requireNonNullElse(reference.getURI(), "");
  }

  private static @Nullable Set<String> exclusivePrefixes(Reference reference) {
    for (Transform transform : reference.getTransforms()) {
      if (EXCLUSIVE.contains(transform.getAlgorithm())) {
        Set<String> prefixes = new HashSet<>();
        if (transform.getParameterSpec() instanceof ExcC14NParameterSpec spec) {
          spec.getPrefixList().forEach(name -> prefixes.add(name.equals("#default") ? "" : name));
        }
        return prefixes;
      }
    }
    return null;
  }
}
