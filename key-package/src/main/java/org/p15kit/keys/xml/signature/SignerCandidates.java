package org.p15kit.keys.xml.signature;

import java.security.Key;
import java.security.KeyException;
import java.security.cert.X509Certificate;
import java.security.interfaces.RSAKey;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import javax.xml.crypto.XMLStructure;
import javax.xml.crypto.dsig.keyinfo.KeyInfo;
import javax.xml.crypto.dsig.keyinfo.KeyValue;
import javax.xml.crypto.dsig.keyinfo.X509Data;
import org.jspecify.annotations.Nullable;

/** The certificates and public keys that could verify a signature. Nothing is fetched. */
final class SignerCandidates {
  private static final int MAX_IN_FILE = 16;
  private static final int MIN_RSA_BITS = 1024;

  private final List<X509Certificate> certificates = new ArrayList<>();
  private final List<Signer> bareKeys = new ArrayList<>();

  SignerCandidates(@Nullable KeyInfo info) throws KeyException {
    for (XMLStructure part : info == null ? List.<XMLStructure>of() : info.getContent()) {
      if (part instanceof KeyValue value) {
        bareKeys.add(new Signer(value.getPublicKey(), null));
      } else if (part instanceof X509Data data) {
        for (Object item : data.getContent()) {
          if (item instanceof X509Certificate certificate) {
            certificates.add(certificate);
          }
        }
      }
    }
  }

  List<X509Certificate> certificates() {
    return certificates;
  }

  /** Returns the keys to try, in order: trusted certificates, the file's, then bare keys. */
  List<Signer> candidates(List<X509Certificate> trusted) {
    Stream<Signer> certified =
        Stream.concat(trusted.stream(), certificates.stream().limit(MAX_IN_FILE))
            .map(certificate -> new Signer(certificate.getPublicKey(), certificate));
    return Stream.concat(certified, bareKeys.stream().limit(MAX_IN_FILE))
        .filter(s -> !(s.key instanceof RSAKey rsa) || rsa.getModulus().bitLength() >= MIN_RSA_BITS)
        .toList();
  }

  record Signer(Key key, @Nullable X509Certificate certificate) {}
}
