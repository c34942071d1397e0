package org.p15kit.pkcs15.syntax;

import org.jspecify.annotations.Nullable;
import org.p15kit.ber.DerWriter;
import org.p15kit.ber.Tags;

/**
 * What every authentication object has.
 *
 * @param authId the identifier that the objects under its protection name
 * @param authReference an addition of ISO/IEC 7816-15
 * @param seIdentifier an addition of ISO/IEC 7816-15
 */
public record CommonAuthenticationObjectAttributes(
    @Nullable Bytes authId,
    @Nullable Integer authReference,
    @Nullable Integer seIdentifier,
    Bytes extensions)
    implements ClassAttributes {
  @Override
  public @Nullable Bytes iD() {
    return authId;
  }

  static CommonAuthenticationObjectAttributes read(Asn1Element element) throws SyntaxException {
    SequenceReader fields = element.fields();
    boolean mistyped = fields.nextTag() == Tags.BIT_STRING;
    if (mistyped) {
      element.warn("has a BIT STRING for its authId");
    }
    return new CommonAuthenticationObjectAttributes(
        fields.expected(
            "authId", mistyped ? Tags.BIT_STRING : Tags.OCTET_STRING, Asn1Element::bytes),
        fields.optional("authReference", Tags.INTEGER, Asn1Element::unsigned),
        fields.optional("seIdentifier", Tags.primitive(0), Asn1Element::unsigned),
        fields.extensions());
  }

  @Override
  public byte[] encode() {
    return new DerWriter()
        .value(Tags.OCTET_STRING, authId)
        .integer(Tags.INTEGER, authReference)
        .integer(Tags.primitive(0), seIdentifier)
        .add(extensions)
        .sequence();
  }
}
