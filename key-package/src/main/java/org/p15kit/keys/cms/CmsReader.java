package org.p15kit.keys.cms;

import java.io.IOException;
import java.security.SignatureException;
import java.security.cert.X509Certificate;
import java.util.ArrayList;
import java.util.List;
import org.p15kit.ber.Tags;
import org.p15kit.ber.Tlv;
import org.p15kit.ber.TlvException;
import org.p15kit.keys.format.BerInput;
import org.p15kit.keys.format.ReadPass;
import org.p15kit.keys.model.KeyPackageException;
import org.p15kit.keys.model.KeyPackageException.Reason;

/** Removes the layers of CMS from a key file, in whatever order they were added. */
public final class CmsReader {
  /** The arc of SHA-2, SHA-3 and SHAKE. */
  private static final String NIST_HASHES = "2.16.840.1.101.3.4.2.";

  private final ReadPass reading;
  private String layer = "ContentInfo";

  private CmsReader(ReadPass reading) {
    this.reading = reading;
  }

  /** Tells whether these first bytes are those of a ContentInfo: a SEQUENCE, then an OID. */
  public static boolean recognises(byte[] head) {
    if (head.length < 2 || head[0] != Tags.SEQUENCE) {
      return false;
    }
    int first = head[1] < 0 ? 2 + (head[1] & 0x7F) : 2;
    return first < head.length && head[first] == Tags.OID;
  }

  /**
   * Verifies and decrypts a ContentInfo, whose array is wiped.
   *
   * @return a key package, or data that may be any kind of key file; the caller wipes it
   */
  public static byte[] unwrap(byte[] contentInfo, ReadPass reading) throws IOException {
    CmsReader reader = new CmsReader(reading);
    try {
      CmsContent content = new CmsContent(CmsOids.DATA, contentInfo);
      do {
        try (CmsContent outer = content) {
          content = reader.removeLayer(outer);
        }
      } while (!content.type().equals(CmsOids.DATA) && !content.type().equals(CmsOids.KEY_PACKAGE));
      return content.bytes();
    } catch (TlvException e) {
      throw BerInput.error(reading, reader.layer, e);
    } catch (CmsException e) {
      throw e.at(reading, reader.layer);
    }
  }

  private CmsContent removeLayer(CmsContent content)
      throws TlvException, CmsException, KeyPackageException {
    String type = content.type();
    Tlv value = BerInput.read(content.bytes()).expectEnd();
    // OpenSSL puts a whole ContentInfo where the standard has only its content.
    if (recognises(content.bytes())) {
      List<Tlv> fields = value.fields(2);
      type = fields.get(0).oid();
      value = fields.get(1).expect(Tags.constructed(0)).fields(1).get(0);
    }
    if (type.equals(CmsOids.ENCRYPTED_KEY_PACKAGE)) {
      type =
          switch (value.tag() - Tags.constructed(0)) {
            case 0 -> CmsOids.ENVELOPED_DATA;
            case 1 -> CmsOids.AUTH_ENVELOPED_DATA;
            default -> CmsOids.ENCRYPTED_DATA;
          };
    }
    reading.spendLayer();
    return switch (type) {
      case CmsOids.KEY_PACKAGE, CmsOids.DATA -> CmsContent.of(type, value);
      case CmsOids.SIGNED_DATA -> verify(value);
      case CmsOids.ENVELOPED_DATA -> decryptor("EnvelopedData", value).envelopedData();
      case CmsOids.ENCRYPTED_DATA -> decryptor("EncryptedData", value).encryptedData();
      case CmsOids.AUTH_ENVELOPED_DATA -> decryptor("AuthEnvelopedData", value).authEnvelopedData();
      default ->
          throw new CmsException(
              Reason.UNSUPPORTED,
              "its content type " + type + " is not a symmetric key package, signed or encrypted");
    };
  }

  private KeyFileDecryptor decryptor(String name, Tlv value) throws TlvException {
    layer = name;
    return new KeyFileDecryptor(reading, name, value);
  }

  /** Returns the content, provided that every signature on it verifies. */
  private CmsContent verify(Tlv value) throws TlvException, CmsException, KeyPackageException {
    layer = "SignedData";
    try {
      SignedMessage message = SignedMessage.read(value);
      if (message.signers().isEmpty()) {
        throw badSignature("it is marked as signed, but its signature is missing");
      }
      for (SignedMessage.Signer signer : message.signers()) {
        reading.signedBy(verifiedCertificate(signer, message), message.certificates());
      }
      return message.content();
    } catch (SignatureException e) {
      throw badSignature("its signature is malformed");
    }
  }

  private X509Certificate verifiedCertificate(SignedMessage.Signer signer, SignedMessage message)
      throws KeyPackageException, SignatureException {
    String hash = signer.digestOid();
    if (hash.equals(ShaAlgorithm.SHA1.digestOid)) {
      reading.warn("the signature uses SHA-1, which no longer resists forgery");
    } else if (!hash.startsWith(NIST_HASHES)) {
      throw badSignature("its signature uses the hash " + hash + ", which is not accepted");
    }
    List<X509Certificate> candidates = new ArrayList<>(reading.credentials().trusted());
    candidates.addAll(message.certificates());
    boolean found = false;
    for (X509Certificate candidate : candidates) {
      if (signer.isNamedBy(candidate)) {
        found = true;
        if (signer.verifies(candidate)) {
          return candidate;
        }
      }
    }
    if (!found) {
      throw reading.error(
          Reason.BAD_SIGNATURE,
          "its signer's certificate is not in it; give that as a trusted certificate");
    }
    throw badSignature("its signature does not verify, so it may have been changed");
  }

  private KeyPackageException badSignature(String cause) {
    return reading.error(Reason.BAD_SIGNATURE, cause + "; ask the sender for a new file");
  }
}
