package org.p15kit.keys;

import java.io.IOException;
import java.io.OutputStream;
import java.security.PrivateKey;
import java.security.cert.X509Certificate;
import java.util.Set;
import org.p15kit.keys.attributes.KeyConventions;
import org.p15kit.keys.cms.CmsWriter;
import org.p15kit.keys.format.FormatWriter;
import org.p15kit.keys.format.Losses;
import org.p15kit.keys.model.Algorithm;
import org.p15kit.keys.model.KeyFormat;
import org.p15kit.keys.model.KeyPackageException;
import org.p15kit.keys.model.KeyPackageException.Option;
import org.p15kit.keys.model.KeyPackageException.Reason;
import org.p15kit.keys.model.Packaging;
import org.p15kit.keys.model.Protection;
import org.p15kit.keys.model.ValidationServer;
import org.p15kit.keys.pem.Certificates;
import org.p15kit.keys.rfc6031.PackageWriter;
import org.p15kit.keys.server.ServerWriter;
import org.p15kit.keys.table.CsvWriter;
import org.p15kit.keys.xml.pskc.write.ContainerWriters;

/**
 * Finds the writer for a format or a server. A protection that cannot work is refused at once,
 * before anything is read or written.
 */
final class FormatWriters {
  interface Factory {
    FormatWriter open(OutputStream out, Losses losses) throws IOException;
  }

  private FormatWriters() {}

  static Factory of(KeyFormat format, Protection protection) throws KeyPackageException {
    if (!format.writable()) {
      throw new KeyPackageException(
          Reason.UNSUPPORTED, "the format " + format.text() + " is only read; write pskc instead");
    } else if (format == KeyFormat.CSV && protection.encrypts()) {
      throw new KeyPackageException(
          Option.PLAIN, "CSV cannot be encrypted; ask for plain output, or write pskc");
    } else if (format == KeyFormat.CSV && protection.signingKey() != null) {
      throw new KeyPackageException(Reason.UNSUPPORTED, "CSV cannot be signed; write pskc instead");
    }
    checkPackaging(format, protection);
    checkKeys(protection);
    return switch (format) {
      case RFC6031 -> (out, losses) -> new PackageWriter(out, protection, losses);
      case CSV -> CsvWriter::new;
      default -> (out, losses) -> ContainerWriters.open(format, out, protection, losses);
    };
  }

  static Factory of(ValidationServer server, Protection protection) throws KeyPackageException {
    check(server, protection);
    return (out, losses) -> new ServerWriter(server, out, protection, losses);
  }

  static void check(ValidationServer server, Protection protection) throws KeyPackageException {
    ServerWriter.checkProtection(server, protection);
    checkPackaging(KeyFormat.PSKC, protection);
    checkKeys(protection);
  }

  private static void checkPackaging(KeyFormat format, Protection protection)
      throws KeyPackageException {
    Set<Packaging> chosen = protection.packaging();
    boolean sha256 = chosen.contains(Packaging.HMAC_SHA256);
    boolean hasMac = protection.password() != null || protection.transportKey() != null;
    if (sha256 && (format != KeyFormat.PSKC || !hasMac)) {
      throw invalid("hmac-sha256 is only for pskc under a password or transport key; leave it out");
    } else if (format != KeyFormat.RFC6031 && chosen.size() > (sha256 ? 1 : 0)) {
      throw invalid("only rfc6031 has those choices of packaging; leave them out");
    }
    CmsWriter.check(protection);
  }

  private static void checkKeys(Protection protection) throws KeyPackageException {
    char[] password = protection.password();
    byte[] key = protection.transportKey();
    X509Certificate recipient = protection.recipient();
    PrivateKey signingKey = protection.signingKey();
    if (password != null && password.length == 0) {
      throw invalid("the password for the output is empty; give one");
    } else if (key != null && !KeyConventions.fits(Algorithm.AES, key.length)) {
      throw invalid(
          "the transport key for the output has " + key.length + " bytes; give 16, 24 or 32");
    } else if (recipient != null && !recipient.getPublicKey().getAlgorithm().equals("RSA")) {
      throw invalid("the recipient's certificate does not hold an RSA key; give one that does");
    } else if (signingKey != null
        && !Certificates.belongsTo(signingKey, protection.signerChain().get(0))) {
      throw invalid("the signing key is not that of the signer's certificate; check both files");
    }
  }

  private static KeyPackageException invalid(String message) {
    return new KeyPackageException(Reason.INVALID_INPUT, message);
  }
}
