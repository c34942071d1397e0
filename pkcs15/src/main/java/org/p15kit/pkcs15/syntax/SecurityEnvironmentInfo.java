package org.p15kit.pkcs15.syntax;

import org.jspecify.annotations.Nullable;
import org.p15kit.ber.DerWriter;
import org.p15kit.ber.Encodable;
import org.p15kit.ber.Tags;

/**
 * A security environment that is preset on the card.
 *
 * @param aid the application that it belongs to (ISO/IEC 7816-15)
 */
public record SecurityEnvironmentInfo(
    int se, @Nullable String owner, @Nullable Bytes aid, Bytes extensions) implements Encodable {
  static SecurityEnvironmentInfo read(Asn1Element element) throws SyntaxException {
    SequenceReader fields = element.fields();
    return new SecurityEnvironmentInfo(
        fields.required("se", Tags.INTEGER).unsigned(),
        fields.expected("owner", Tags.OID, Asn1Element::oid),
        fields.optional("aid", Tags.OCTET_STRING, Asn1Element::bytes),
        fields.extensions());
  }

  @Override
  public byte[] encode() {
    return new DerWriter()
        .integer(Tags.INTEGER, se)
        .oid(owner)
        .value(Tags.OCTET_STRING, aid)
        .add(extensions)
        .sequence();
  }
}
