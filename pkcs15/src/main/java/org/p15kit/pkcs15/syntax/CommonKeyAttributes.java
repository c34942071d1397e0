package org.p15kit.pkcs15.syntax;

import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.p15kit.ber.Der;
import org.p15kit.ber.DerWriter;
import org.p15kit.ber.Encodable;
import org.p15kit.ber.Tags;

/**
 * What every key has.
 *
 * @param isNative whether the card can compute with the key
 * @param algReference references into TokenInfo's supportedAlgorithms (ISO/IEC 7816-15)
 */
public record CommonKeyAttributes(
    Bytes iD,
    Flags<KeyUsageFlag> usage,
    boolean isNative,
    @Nullable Flags<KeyAccessFlag> accessFlags,
    @Nullable Integer keyReference,
    @Nullable GeneralizedTime startDate,
    @Nullable GeneralizedTime endDate,
    List<Integer> algReference,
    Bytes extensions)
    implements ClassAttributes {
  public CommonKeyAttributes {
    algReference = List.copyOf(algReference);
  }

  public static CommonKeyAttributes of(
      Bytes iD,
      Flags<KeyUsageFlag> usage,
      boolean isNative,
      @Nullable Flags<KeyAccessFlag> accessFlags,
      @Nullable Integer keyReference) {
    return new CommonKeyAttributes(
        iD, usage, isNative, accessFlags, keyReference, null, null, List.of(), Bytes.EMPTY);
  }

  public CommonKeyAttributes withDates(@Nullable Instant start, @Nullable Instant end) {
    return new CommonKeyAttributes(
        iD,
        usage,
        isNative,
        accessFlags,
        keyReference,
        start == null ? null : GeneralizedTime.of(start),
        end == null ? null : GeneralizedTime.of(end),
        algReference,
        extensions);
  }

  public CommonKeyAttributes withAlgReference(List<Integer> references) {
    return new CommonKeyAttributes(
        iD, usage, isNative, accessFlags, keyReference, startDate, endDate, references, extensions);
  }

  static CommonKeyAttributes read(Asn1Element element) throws SyntaxException {
    SequenceReader fields = element.fields();
    Bytes iD = fields.required("iD", Tags.OCTET_STRING).bytes();
    Flags<KeyUsageFlag> usage =
        fields.expected("usage", Tags.BIT_STRING, e -> Flags.read(e, KeyUsageFlag.class));
    return new CommonKeyAttributes(
        iD,
        usage == null ? Flags.none(KeyUsageFlag.class) : usage,
        fields.orDefault("native", Tags.BOOLEAN, true, Asn1Element::bool),
        fields.optional("accessFlags", Tags.BIT_STRING, e -> Flags.read(e, KeyAccessFlag.class)),
        fields.optional("keyReference", Tags.INTEGER, Asn1Element::reference),
        fields.optional("startDate", Tags.GENERALIZED_TIME, GeneralizedTime::read),
        fields.optional("endDate", Tags.primitive(0), GeneralizedTime::read),
        fields.list("algReference", Tags.constructed(1), e -> e.expect(Tags.INTEGER).unsigned()),
        fields.extensions());
  }

  @Override
  public byte[] encode() {
    List<Encodable> references =
        algReference.stream().<Encodable>map(n -> () -> Der.integer(Tags.INTEGER, n)).toList();
    return new DerWriter()
        .value(Tags.OCTET_STRING, iD)
        .add(usage)
        .bool(Tags.BOOLEAN, isNative, true)
        .add(accessFlags)
        .integer(Tags.INTEGER, keyReference)
        .add(startDate)
        .implicit(Tags.primitive(0), endDate)
        .list(Tags.constructed(1), references)
        .add(extensions)
        .sequence();
  }
}
