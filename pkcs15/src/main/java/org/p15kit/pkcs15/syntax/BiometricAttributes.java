package org.p15kit.pkcs15.syntax;

import org.jspecify.annotations.Nullable;
import org.p15kit.ber.DerWriter;
import org.p15kit.ber.Tags;

/** A biometric template that the card matches. */
public record BiometricAttributes(
    Flags<PinFlag> bioFlags,
    String templateId,
    BiometricType bioType,
    int bioReference,
    @Nullable GeneralizedTime lastChange,
    @Nullable Path path,
    Bytes extensions)
    implements TypeAttributes {
  static BiometricAttributes read(SequenceReader fields) throws SyntaxException {
    return new BiometricAttributes(
        Flags.read(fields.required("bioFlags", Tags.BIT_STRING), PinFlag.class),
        fields.next("templateId").oid(),
        BiometricType.read(fields.next("bioType")),
        fields.orDefault("bioReference", Tags.INTEGER, 0, Asn1Element::unsigned),
        fields.optional("lastChange", Tags.GENERALIZED_TIME, GeneralizedTime::read),
        fields.exact("path", Tags.SEQUENCE, Path::read),
        fields.extensions());
  }

  @Override
  public byte[] encode() {
    return new DerWriter()
        .add(bioFlags)
        .oid(templateId)
        .add(bioType)
        .integer(Tags.INTEGER, bioReference == 0 ? null : bioReference)
        .add(lastChange)
        .add(path)
        .add(extensions)
        .sequence();
  }
}
