package org.p15kit.pkcs15.syntax;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.p15kit.ber.DerWriter;
import org.p15kit.ber.Tags;

/**
 * What every certificate has.
 *
 * @param certHash the encoded fields of an OOBCertHash
 */
public record CommonCertificateAttributes(
    Bytes iD,
    boolean authority,
    @Nullable CredentialIdentifier identifier,
    @Nullable Bytes certHash,
    @Nullable Usage trustedUsage,
    List<CredentialIdentifier> identifiers,
    boolean implicitTrust,
    Bytes extensions)
    implements ClassAttributes {

  static CommonCertificateAttributes read(Asn1Element element) throws SyntaxException {
    SequenceReader fields = element.fields();
    return new CommonCertificateAttributes(
        fields.required("iD", Tags.OCTET_STRING).bytes(),
        fields.orDefault("authority", Tags.BOOLEAN, false, Asn1Element::bool),
        fields.optional("identifier", Tags.SEQUENCE, CredentialIdentifier::read),
        fields.optional("certHash", Tags.constructed(0), Asn1Element::bytes),
        fields.optional("trustedUsage", Tags.constructed(1), Usage::read),
        fields.list("identifiers", Tags.constructed(2), CredentialIdentifier::read),
        fields.orDefault("implicitTrust", Tags.primitive(3), false, Asn1Element::bool),
        fields.extensions());
  }

  @Override
  public byte[] encode() {
    return new DerWriter()
        .value(Tags.OCTET_STRING, iD)
        .bool(Tags.BOOLEAN, authority, false)
        .add(identifier)
        .value(Tags.constructed(0), certHash)
        .implicit(Tags.constructed(1), trustedUsage)
        .list(Tags.constructed(2), identifiers)
        .bool(Tags.primitive(3), implicitTrust, false)
        .add(extensions)
        .sequence();
  }
}
