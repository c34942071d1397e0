package org.p15kit.keys.fuzz;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.security.cert.CertificateException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.p15kit.keys.format.ByteSource;
import org.p15kit.keys.model.KeyPackageException;
import org.p15kit.keys.pem.Certificates;
import org.p15kit.keys.pem.Pem;
import org.p15kit.keys.pem.PrivateKeys;
import org.p15kit.keys.testing.Party;

/** Files of private keys and of certificates. */
public final class CredentialFileFuzzer {
  private CredentialFileFuzzer() {}

  public static void fuzzerTestOneInput(byte[] input) throws IOException {
    try {
      PrivateKeys.read(ByteSource.of("key", input), new char[] {'p'});
    } catch (KeyPackageException refusal) {
      // Refusing the input is correct; any other exception is a bug.
    }
    try {
      Certificates.read(ByteSource.of("certificate", input));
    } catch (KeyPackageException refusal) {
      // As above.
    }
  }

  static List<byte[]> seeds() throws IOException, CertificateException {
    Party party = Party.selfSigned("Party", false);
    ByteArrayOutputStream both = new ByteArrayOutputStream();
    Pem.write("PRIVATE KEY", party.key().getEncoded(), both);
    Pem.write("CERTIFICATE", party.certificate().getEncoded(), both);
    List<byte[]> seeds = new ArrayList<>(SavedInputs.in("credentials"));
    Collections.addAll(
        seeds, party.key().getEncoded(), party.certificate().getEncoded(), both.toByteArray());
    return seeds;
  }
}
