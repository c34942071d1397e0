package org.p15kit.pkcs15.syntax;

import org.jspecify.annotations.Nullable;
import org.p15kit.ber.DerWriter;
import org.p15kit.ber.Tags;

/**
 * The address of a value outside the token. It is shown, and never fetched.
 *
 * @param digestAlg the algorithm of the digest, or null for SHA-1
 */
public record Url(String url, @Nullable AlgorithmIdentifier digestAlg, @Nullable Bytes digest)
    implements ReferencedValue {
  static final int WITH_DIGEST = Tags.constructed(3);

  static Url read(Asn1Element element) throws SyntaxException {
    if (Tags.isText(element.tag())) {
      return new Url(element.text(), null, null);
    }
    if (element.tag() != WITH_DIGEST) {
      throw element.fault("has the unknown tag " + Tags.hex(element.tag()));
    }
    SequenceReader fields = element.fields();
    String url = fields.required("url", Tags.UTF8_STRING).text();
    SequenceReader digest = fields.required("digest", Tags.SEQUENCE).fields();
    return new Url(
        url,
        digest.exact("digestAlg", Tags.SEQUENCE, AlgorithmIdentifier::read),
        digest.required("digest", Tags.OCTET_STRING).bytes());
  }

  @Override
  public byte[] encode() {
    if (digest == null) {
      // ISO/IEC 7816-15 added IA5String for the characters that a PrintableString lacks.
      boolean printable = url.matches("[A-Za-z0-9 '()+,./:=?-]*");
      return new DerWriter()
          .text(printable ? Tags.PRINTABLE_STRING : Tags.IA5_STRING, url)
          .toBytes();
    }
    byte[] digestInfo = new DerWriter().add(digestAlg).value(Tags.OCTET_STRING, digest).sequence();
    return new DerWriter().text(Tags.IA5_STRING, url).raw(digestInfo).build(WITH_DIGEST);
  }
}
