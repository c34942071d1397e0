package org.p15kit.keys.cms;

import java.io.IOException;
import java.util.List;
import org.p15kit.keys.der.Der;
import org.p15kit.keys.der.DerException;
import org.p15kit.keys.der.Tlv;
import org.p15kit.keys.format.ReadPass;
import org.p15kit.keys.model.KeyPackageException;
import org.p15kit.keys.model.KeyPackageException.Reason;

/** Takes the layers of CMS off a key file, in whatever order they were put on. */
public final class CmsReader {
  private final ReadPass reading;
  private final EnvelopeReader envelopes;
  private String layer = "ContentInfo";

  private CmsReader(ReadPass reading) {
    this.reading = reading;
    envelopes = new EnvelopeReader(reading);
  }

  /** Tells whether these first bytes are those of a ContentInfo: a SEQUENCE, then an OID. */
  public static boolean recognises(byte[] head) {
    if (head.length < 2 || head[0] != Der.SEQUENCE) {
      return false;
    }
    int first = head[1] < 0 ? 2 + (head[1] & 0x7F) : 2;
    return first < head.length && head[first] == Der.OID;
  }

  /**
   * Verifies and decrypts a ContentInfo, whose array is wiped.
   *
   * @return a key package, or data that may be any kind of key file; the caller wipes it
   */
  public static byte[] unwrap(byte[] contentInfo, ReadPass reading) throws IOException {
    CmsReader reader = new CmsReader(reading);
    try {
      Content content = new Content(Oids.DATA, contentInfo);
      do {
        try (Content outer = content) {
          content = reader.open(outer);
        }
      } while (!content.type().equals(Oids.DATA) && !content.type().equals(Oids.KEY_PACKAGE));
      if (reader.envelopes.metMalleableCipher()) {
        reading.warnUnlessSigned(
            "the file is not signed and its cipher, CBC, does not detect changes");
      }
      return content.bytes();
    } catch (DerException e) {
      throw e.in(reading, reader.layer);
    }
  }

  private Content open(Content content) throws IOException {
    String type = content.type();
    Tlv value = Tlv.parseAll(content.bytes());
    // OpenSSL puts a whole ContentInfo where the standard has only its content.
    if (recognises(content.bytes())) {
      List<Tlv> fields = value.children(2);
      type = fields.get(0).oid();
      value = fields.get(1).expect(Der.GROUP).children(1).get(0);
    }
    if (type.equals(Oids.ENCRYPTED_KEY_PACKAGE)) {
      type =
          switch (value.tag()) {
            case Der.GROUP -> Oids.ENVELOPED_DATA;
            case Der.GROUP + 1 -> Oids.AUTH_ENVELOPED_DATA;
            default -> Oids.ENCRYPTED_DATA;
          };
    }
    return switch (type) {
      case Oids.KEY_PACKAGE, Oids.DATA -> {
        reading.spendLayer();
        yield new Content(type, value.tag() == Der.SEQUENCE ? value.encoded() : value.octets());
      }
      case Oids.SIGNED_DATA -> Signatures.verify(enter("SignedData", value), reading);
      case Oids.ENVELOPED_DATA -> envelopes.enveloped(enter("EnvelopedData", value));
      case Oids.ENCRYPTED_DATA -> envelopes.encrypted(enter("EncryptedData", value));
      case Oids.AUTH_ENVELOPED_DATA -> envelopes.authEnveloped(enter("AuthEnvelopedData", value));
      default ->
          throw new DerException(
              Reason.UNSUPPORTED,
              "its content type " + type + " is not a symmetric key package, signed or encrypted");
    };
  }

  private Tlv enter(String name, Tlv value) throws KeyPackageException {
    reading.spendLayer();
    layer = name;
    return value;
  }
}
