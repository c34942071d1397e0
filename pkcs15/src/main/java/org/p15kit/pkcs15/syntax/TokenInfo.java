package org.p15kit.pkcs15.syntax;

import java.io.ByteArrayOutputStream;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;
import org.p15kit.ber.DerWriter;
import org.p15kit.ber.Encodable;
import org.p15kit.ber.Tags;
import org.p15kit.ber.Tlv;
import org.p15kit.ber.TlvException;

/** EF(TokenInfo), or the CIAInfo of ISO/IEC 7816-15, which may lack the serial number. */
public record TokenInfo(
    int version,
    @Nullable Bytes serialNumber,
    @Nullable String manufacturerID,
    @Nullable String label,
    Flags<TokenFlag> tokenflags,
    List<SecurityEnvironmentInfo> seInfo,
    @Nullable RecordInfo recordInfo,
    List<AlgorithmInfo> supportedAlgorithms,
    @Nullable String issuerId,
    @Nullable String holderId,
    @Nullable LastUpdate lastUpdate,
    @Nullable String preferredLanguage,
    Bytes extensions)
    implements Encodable {
  private static final int LAST_UPDATE = Tags.constructed(5);

  public TokenInfo {
    seInfo = List.copyOf(seInfo);
    supportedAlgorithms = List.copyOf(supportedAlgorithms);
  }

  public static TokenInfo of(
      Bytes serialNumber,
      @Nullable String manufacturerID,
      @Nullable String label,
      Flags<TokenFlag> flags,
      @Nullable RecordInfo recordInfo,
      List<AlgorithmInfo> supportedAlgorithms,
      @Nullable Instant lastUpdate) {
    return new TokenInfo(
        0,
        serialNumber,
        manufacturerID,
        label,
        flags,
        List.of(),
        recordInfo,
        supportedAlgorithms,
        null,
        null,
        lastUpdate == null ? null : GeneralizedTime.of(lastUpdate),
        null,
        Bytes.EMPTY);
  }

  public TokenInfo withLastUpdate(Instant time) {
    return new TokenInfo(
        version,
        serialNumber,
        manufacturerID,
        label,
        tokenflags,
        seInfo,
        recordInfo,
        supportedAlgorithms,
        issuerId,
        holderId,
        GeneralizedTime.of(time),
        preferredLanguage,
        extensions);
  }

  /** Reads the file's first element. What follows it is padding, or left from an earlier value. */
  public static Decoded<TokenInfo> read(byte[] file) throws SyntaxException {
    try {
      return Asn1Element.decode("TokenInfo", file, TokenInfo::readFields);
    } catch (SyntaxException failure) {
      for (FramingHeader header : FramingHeader.candidates(file, 0)) {
        Decoded<TokenInfo> inside = readInside(header, file);
        if (inside != null) {
          return inside;
        }
      }
      throw failure;
    }
  }

  /** Reads what follows a header. A long TokenInfo goes on in further records. */
  private static @Nullable Decoded<TokenInfo> readInside(FramingHeader first, byte[] file) {
    ByteArrayOutputStream content = new ByteArrayOutputStream();
    for (FramingHeader header = first; header != null; header = header.nextRecord(file)) {
      content.write(file, header.start(), header.end() - header.start());
    }
    try {
      Decoded<TokenInfo> decoded =
          Asn1Element.decode(
              "TokenInfo",
              content.toByteArray(),
              element -> {
                element.inner().expect(Tags.INTEGER);
                return readFields(element);
              });
      List<String> warnings = new ArrayList<>(List.of(first.warning()));
      warnings.addAll(decoded.warnings());
      return new Decoded<>(decoded.value(), List.copyOf(warnings));
    } catch (SyntaxException wrongHeader) {
      return null;
    }
  }

  /** Returns where in a file lastUpdate can be overwritten, if it is a time of 15 characters. */
  public static OptionalInt lastUpdateOffset(byte[] file) {
    try {
      Optional<Tlv> tagged = Tlv.read(file).child(LAST_UPDATE);
      Tlv time = tagged.isEmpty() ? null : tagged.get().child(Tags.GENERALIZED_TIME).orElse(null);
      return time != null && time.length() == GeneralizedTime.LENGTH
          ? OptionalInt.of(time.valueOffset())
          : OptionalInt.empty();
    } catch (TlvException e) {
      return OptionalInt.empty();
    }
  }

  /** Returns where in a file the manufacturerID ends, if that is these bytes and one more. */
  public static OptionalInt manufacturerSuffixOffset(byte[] file, byte[] prefix) {
    try {
      Tlv text = Tlv.read(file).child(Tags.UTF8_STRING).orElse(null);
      return text != null
              && Arrays.mismatch(text.value(), prefix) == text.length() - 1
              && text.length() == prefix.length + 1
          ? OptionalInt.of(text.end() - 1)
          : OptionalInt.empty();
    } catch (TlvException e) {
      return OptionalInt.empty();
    }
  }

  private static TokenInfo readFields(Asn1Element element) throws SyntaxException {
    SequenceReader fields = element.expect(Tags.SEQUENCE).fields().withoutPadding();
    int version = fields.required("version", Tags.INTEGER).unsigned();
    if (version != 0) {
      element.warn("has version " + version + ", where PKCS #15 v1.1 has 0");
    }
    Bytes serialNumber = fields.expected("serialNumber", Tags.OCTET_STRING, Asn1Element::bytes);
    // Only its position tells a manufacturerID of the wrong string type from preferredLanguage.
    String manufacturer =
        Tags.isText(fields.nextTag()) ? fields.next("manufacturerID").label() : null;
    String label = fields.optional("label", Tags.primitive(0), Asn1Element::label);
    if (label == null && Tags.isText(fields.nextTag())) {
      Asn1Element untagged = fields.next("label");
      untagged.warn("lacks its tag [0]");
      label = untagged.label();
    }
    Flags<TokenFlag> flags =
        fields.expected("tokenflags", Tags.BIT_STRING, e -> Flags.read(e, TokenFlag.class));
    return new TokenInfo(
        version,
        serialNumber,
        manufacturer,
        label,
        flags == null ? Flags.none(TokenFlag.class) : flags,
        fields.list("seInfo", Tags.SEQUENCE, SecurityEnvironmentInfo::read),
        fields.optional("recordInfo", Tags.constructed(1), RecordInfo::read),
        fields.list("supportedAlgorithms", Tags.constructed(2), AlgorithmInfo::read),
        fields.optional("issuerId", Tags.primitive(3), Asn1Element::label),
        fields.optional("holderId", Tags.primitive(4), Asn1Element::label),
        readLastUpdate(fields),
        fields.optional("preferredLanguage", Tags.PRINTABLE_STRING, Asn1Element::text),
        fields.extensions());
  }

  private static @Nullable LastUpdate readLastUpdate(SequenceReader fields) throws SyntaxException {
    if (fields.nextTag() == Tags.primitive(5)) {
      Asn1Element time = fields.next("lastUpdate");
      time.warn("is tagged implicitly instead of explicitly");
      return GeneralizedTime.read(time);
    }
    return fields.<LastUpdate>optional(
        "lastUpdate",
        LAST_UPDATE,
        tagged -> {
          Asn1Element choice = tagged.inner();
          boolean time = choice.tag() == Tags.GENERALIZED_TIME || choice.tag() == Tags.UTC_TIME;
          return time ? GeneralizedTime.read(choice) : ReferencedValue.read(choice);
        });
  }

  @Override
  public byte[] encode() {
    return new DerWriter()
        .integer(Tags.INTEGER, version)
        .value(Tags.OCTET_STRING, serialNumber)
        .text(Tags.UTF8_STRING, manufacturerID)
        .text(Tags.primitive(0), label)
        .add(tokenflags)
        .list(Tags.SEQUENCE, seInfo)
        .implicit(Tags.constructed(1), recordInfo)
        .list(Tags.constructed(2), supportedAlgorithms)
        .text(Tags.primitive(3), issuerId)
        .text(Tags.primitive(4), holderId)
        .value(LAST_UPDATE, lastUpdate)
        .text(Tags.PRINTABLE_STRING, preferredLanguage)
        .add(extensions)
        .sequence();
  }
}
