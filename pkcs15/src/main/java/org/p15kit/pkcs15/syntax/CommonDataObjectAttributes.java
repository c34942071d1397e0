package org.p15kit.pkcs15.syntax;

import org.jspecify.annotations.Nullable;
import org.p15kit.ber.DerWriter;
import org.p15kit.ber.Tags;

/**
 * What every data object has.
 *
 * @param iD an addition of ISO/IEC 7816-15
 */
public record CommonDataObjectAttributes(
    @Nullable String applicationName,
    @Nullable String applicationOID,
    @Nullable Bytes iD,
    Bytes extensions)
    implements ClassAttributes {
  static CommonDataObjectAttributes read(Asn1Element element) throws SyntaxException {
    SequenceReader fields = element.fields();
    String name = fields.optional("applicationName", Tags.UTF8_STRING, Asn1Element::label);
    String oid = fields.optional("applicationOID", Tags.OID, Asn1Element::oid);
    if (name == null && oid == null) {
      element.warn("has neither applicationName nor applicationOID");
    }
    return new CommonDataObjectAttributes(
        name,
        oid,
        fields.optional("iD", Tags.OCTET_STRING, Asn1Element::bytes),
        fields.extensions());
  }

  @Override
  public byte[] encode() {
    return new DerWriter()
        .text(Tags.UTF8_STRING, applicationName)
        .oid(applicationOID)
        .value(Tags.OCTET_STRING, iD)
        .add(extensions)
        .sequence();
  }
}
