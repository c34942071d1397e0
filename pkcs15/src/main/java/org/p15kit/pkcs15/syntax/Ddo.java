package org.p15kit.pkcs15.syntax;

import org.jspecify.annotations.Nullable;
import org.p15kit.ber.DerWriter;
import org.p15kit.ber.Encodable;
import org.p15kit.ber.Tags;

/**
 * Where an application keeps its main files, if not under the standard identifiers.
 *
 * @param aid the application that the information is about (ISO/IEC 7816-15)
 */
public record Ddo(
    @Nullable String oid,
    @Nullable Path odfPath,
    @Nullable Path tokenInfoPath,
    @Nullable Path unusedPath,
    @Nullable Bytes aid,
    Bytes extensions)
    implements Encodable {
  static Ddo read(Asn1Element element) throws SyntaxException {
    SequenceReader fields = element.fields();
    if (fields.nextTag() == Tags.SEQUENCE && element.inner().fields().nextTag() == Tags.OID) {
      element.warn("is tagged explicitly instead of implicitly");
      fields = element.inner().fields();
    }
    return new Ddo(
        fields.expected("oid", Tags.OID, Asn1Element::oid),
        fields.optional("odfPath", Tags.SEQUENCE, Path::read),
        fields.optional("tokenInfoPath", Tags.constructed(0), Ddo::taggedPath),
        fields.optional("unusedPath", Tags.constructed(1), Ddo::taggedPath),
        fields.optional("aid", Tags.AID, Asn1Element::bytes),
        fields.extensions());
  }

  private static Path taggedPath(Asn1Element element) throws SyntaxException {
    if (element.fields().nextTag() != Tags.SEQUENCE) {
      return Path.read(element);
    }
    element.warn("is tagged explicitly instead of implicitly");
    return Path.read(element.inner());
  }

  @Override
  public byte[] encode() {
    return new DerWriter()
        .oid(oid)
        .add(odfPath)
        .implicit(Tags.constructed(0), tokenInfoPath)
        .implicit(Tags.constructed(1), unusedPath)
        .value(Tags.AID, aid)
        .add(extensions)
        .sequence();
  }
}
