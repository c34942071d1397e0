package org.p15kit.pkcs15.syntax;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.p15kit.ber.DerWriter;
import org.p15kit.ber.Encodable;
import org.p15kit.ber.Tags;

/** The purposes for which a public key or certificate is trusted. */
public record Usage(
    @Nullable Flags<X509KeyUsage> keyUsage, List<String> extKeyUsage, Bytes extensions)
    implements Encodable {
  /** The bits of X.509's KeyUsage. */
  public enum X509KeyUsage {
    DIGITAL_SIGNATURE,
    NON_REPUDIATION,
    KEY_ENCIPHERMENT,
    DATA_ENCIPHERMENT,
    KEY_AGREEMENT,
    KEY_CERT_SIGN,
    CRL_SIGN,
    ENCIPHER_ONLY,
    DECIPHER_ONLY
  }

  static Usage read(Asn1Element element) throws SyntaxException {
    SequenceReader fields = element.fields();
    return new Usage(
        fields.optional("keyUsage", Tags.BIT_STRING, e -> Flags.read(e, X509KeyUsage.class)),
        fields.list("extKeyUsage", Tags.SEQUENCE, Asn1Element::oid),
        fields.unexpectedElements());
  }

  @Override
  public byte[] encode() {
    return new DerWriter()
        .add(keyUsage)
        .oids(Tags.SEQUENCE, extKeyUsage)
        .add(extensions)
        .sequence();
  }
}
