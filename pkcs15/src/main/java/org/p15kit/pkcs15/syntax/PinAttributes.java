package org.p15kit.pkcs15.syntax;

import org.jspecify.annotations.Nullable;
import org.p15kit.ber.Der;
import org.p15kit.ber.DerWriter;
import org.p15kit.ber.Tags;

/**
 * How a PIN is presented to the card. {@link PinEncoder} applies it.
 *
 * @param minLength in characters, as the entry states it; see {@link #enforcedMinLength}
 * @param storedLength in bytes
 * @param maxLength in characters
 * @param padChar a byte, from 0 to 255
 * @param path the DF to select before the PIN is used
 */
public record PinAttributes(
    Flags<PinFlag> pinFlags,
    PinType pinType,
    int minLength,
    int storedLength,
    @Nullable Integer maxLength,
    int pinReference,
    @Nullable Integer padChar,
    @Nullable GeneralizedTime lastPinChange,
    @Nullable Path path,
    Bytes extensions)
    implements TypeAttributes {

  /** The bounds that the ASN.1 module sets for minLength. */
  public static final int LOWEST_MIN_LENGTH = 4;

  private static final int HIGHEST_MIN_LENGTH = 8;

  /** A private element, the first extension, for a minimum length outside those bounds. */
  private static final int EXACT_MIN_LENGTH = 0xC3;

  /** Returns rules that keep within the module's bounds and still enforce any minimum length. */
  public static PinAttributes of(
      Flags<PinFlag> pinFlags,
      PinType pinType,
      int minLength,
      int storedLength,
      @Nullable Integer maxLength,
      int pinReference,
      @Nullable Integer padChar,
      @Nullable Path path) {
    int stated = Math.max(LOWEST_MIN_LENGTH, Math.min(minLength, HIGHEST_MIN_LENGTH));
    return new PinAttributes(
        pinFlags,
        pinType,
        stated,
        storedLength,
        maxLength,
        pinReference,
        padChar,
        null,
        path,
        stated == minLength ? Bytes.EMPTY : Bytes.of(Der.integer(EXACT_MIN_LENGTH, minLength)));
  }

  /** Returns the rules with a further extension behind those that they have. */
  public PinAttributes withExtension(Bytes element) {
    return new PinAttributes(
        pinFlags,
        pinType,
        minLength,
        storedLength,
        maxLength,
        pinReference,
        padChar,
        lastPinChange,
        path,
        Bytes.of(new DerWriter().add(extensions).add(element).toBytes()));
  }

  /** Returns the fewest characters of a new PIN, which minLength can state only from 4 to 8. */
  public int enforcedMinLength() {
    boolean exact =
        extensions.length() >= 3 && extensions.at(0) == EXACT_MIN_LENGTH && extensions.at(1) == 1;
    return exact ? extensions.at(2) : minLength;
  }

  public boolean has(PinFlag flag) {
    return pinFlags.has(flag);
  }

  static boolean hasUnknownType(SequenceReader fields) throws SyntaxException {
    fields.required("pinFlags", Tags.BIT_STRING);
    return fields.required("pinType", Tags.ENUMERATED).unsigned() >= PinType.values().length;
  }

  static PinAttributes read(SequenceReader fields) throws SyntaxException {
    Asn1Element flags = fields.required("pinFlags", Tags.BIT_STRING);
    PinAttributes pin =
        new PinAttributes(
            Flags.read(flags, PinFlag.class),
            fields.required("pinType", Tags.ENUMERATED).enumerated(PinType.values()),
            fields.required("minLength", Tags.INTEGER).unsigned(),
            fields.required("storedLength", Tags.INTEGER).unsigned(),
            fields.exact("maxLength", Tags.INTEGER, Asn1Element::unsigned),
            fields.orDefault("pinReference", Tags.primitive(0), 0, Asn1Element::reference),
            fields.optional("padChar", Tags.OCTET_STRING, PinAttributes::readPadChar),
            fields.optional("lastPinChange", Tags.GENERALIZED_TIME, GeneralizedTime::read),
            fields.exact("path", Tags.SEQUENCE, Path::readOrNone),
            fields.extensions());
    if (pin.has(PinFlag.SO_PIN) && pin.has(PinFlag.UNBLOCKING_PIN)) {
      flags.warn("has both soPin and unblockingPin");
    }
    if (pin.has(PinFlag.NEEDS_PADDING) && pin.padChar == null) {
      flags.warn("asks for padding, but there is no padChar");
    }
    return pin;
  }

  private static int readPadChar(Asn1Element element) throws SyntaxException {
    Bytes value = element.bytes();
    if (value.length() != 1) {
      throw element.fault("has " + value.length() + " bytes instead of one");
    }
    return value.at(0);
  }

  @Override
  @SuppressWarnings("EnumOrdinal") // PinType is declared in the order of its values.
  public byte[] encode() {
    return new DerWriter()
        .add(pinFlags)
        .integer(Tags.ENUMERATED, pinType.ordinal())
        .integer(Tags.INTEGER, minLength)
        .integer(Tags.INTEGER, storedLength)
        .integer(Tags.INTEGER, maxLength)
        .integer(Tags.primitive(0), pinReference == 0 ? null : pinReference)
        .value(
            Tags.OCTET_STRING, padChar == null ? null : Bytes.of(new byte[] {padChar.byteValue()}))
        .add(lastPinChange)
        .add(path)
        .add(extensions)
        .sequence();
  }
}
