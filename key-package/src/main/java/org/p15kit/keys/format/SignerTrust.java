package org.p15kit.keys.format;

import java.security.GeneralSecurityException;
import java.security.cert.CertPathBuilder;
import java.security.cert.CertStore;
import java.security.cert.CollectionCertStoreParameters;
import java.security.cert.PKIXBuilderParameters;
import java.security.cert.TrustAnchor;
import java.security.cert.X509CertSelector;
import java.security.cert.X509Certificate;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.p15kit.keys.text.FileText;

/** Decides whether a signer is one that the user trusts. Nothing is fetched. */
public final class SignerTrust {
  private static final int MAX_CERTIFICATES = 32;
  private static final int DIGITAL_SIGNATURE = 0;
  private static final int NON_REPUDIATION = 1;

  private SignerTrust() {}

  /** Returns the warning that goes with {@code SIGNER_NOT_CHECKED}. */
  public static String uncheckedWarning(@Nullable X509Certificate signer) {
    return "the signature verifies, but the signer was not checked: give a trusted certificate to"
        + " check "
        + name(signer);
  }

  static String name(@Nullable X509Certificate signer) {
    return signer == null
        ? "a bare key"
        : FileText.quote(signer.getSubjectX500Principal().getName());
  }

  /** Tells whether the signer is trusted itself, or has a path, valid now, to a trusted CA. */
  static boolean accepts(
      X509Certificate signer, Collection<X509Certificate> others, List<X509Certificate> trusted) {
    if (trusted.contains(signer)) {
      return true;
    }
    boolean[] usage = signer.getKeyUsage();
    if (usage != null && !usage[DIGITAL_SIGNATURE] && !usage[NON_REPUDIATION]) {
      return false;
    }
    Set<TrustAnchor> anchors = new HashSet<>();
    for (X509Certificate certificate : trusted) {
      // Trusting a signer is not trusting whatever it certifies. Version 1 roots have no flag.
      if (certificate.getBasicConstraints() >= 0 || certificate.getVersion() < 3) {
        anchors.add(new TrustAnchor(certificate, null));
      }
    }
    List<X509Certificate> pool = new ArrayList<>(others.stream().limit(MAX_CERTIFICATES).toList());
    pool.add(signer);
    X509CertSelector target = new X509CertSelector();
    target.setCertificate(signer);
    try {
      PKIXBuilderParameters parameters = new PKIXBuilderParameters(anchors, target);
      parameters.setRevocationEnabled(false);
      parameters.addCertStore(
          CertStore.getInstance("Collection", new CollectionCertStoreParameters(pool)));
      CertPathBuilder.getInstance("PKIX").build(parameters);
      return true;
    } catch (GeneralSecurityException noPath) {
      return false;
    }
  }
}
