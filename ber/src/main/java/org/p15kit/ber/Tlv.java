package org.p15kit.ber;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/**
 * One BER-TLV element, read tolerantly: non-minimal and indefinite lengths are noted, not refused.
 *
 * <p>An element is a view of the array it was read from, so wiping that array leaves no copy
 * behind. It is thread-safe while the array is unchanged. Offsets count from the array's start.
 */
public final class Tlv {
  /** The deepest nesting unless the caller sets another; no card comes near it. */
  private static final int DEFAULT_MAX_DEPTH = 40;

  private static final int MAX_FIELDS = 1 << 20;
  private static final int END_OF_CONTENTS_BYTES = 2;

  private final byte[] data;
  private final int offset;
  private final int depth;
  private final int maxDepth;
  private final TlvHeader header;
  private final int valueEnd;

  private Tlv(byte[] data, int offset, int limit, int depth, int maxDepth) throws TlvException {
    if (depth > maxDepth) {
      throw TlvException.tooDeep(offset, maxDepth);
    }
    this.data = data;
    this.offset = offset;
    this.depth = depth;
    this.maxDepth = maxDepth;
    header = TlvHeader.read(data, offset, limit, Integer.MAX_VALUE);
    int available = limit - valueOffset();
    if (header.length() > available) {
      throw TlvException.truncated(
          offset, "declares " + header.length() + " bytes, but " + available + " follow");
    }
    valueEnd = header.isIndefinite() ? endOfContents(limit) : valueOffset() + (int) header.length();
  }

  private int endOfContents(int limit) throws TlvException {
    int at = valueOffset();
    while (TlvHeader.byteAt(data, at, offset, limit) != 0
        || TlvHeader.byteAt(data, at + 1, offset, limit) != 0) {
      at = new Tlv(data, at, limit, depth + 1, maxDepth).end();
    }
    return at;
  }

  /** Reads the element at the start of the data and ignores what follows it. */
  public static Tlv read(byte[] data) throws TlvException {
    return read(data, 0);
  }

  /** Reads the element at an offset and ignores what follows it. */
  public static Tlv read(byte[] data, int offset) throws TlvException {
    return read(data, offset, DEFAULT_MAX_DEPTH);
  }

  /** Reads the element at an offset, inside which others may be nested so deep. */
  public static Tlv read(byte[] data, int offset, int maxDepth) throws TlvException {
    return new Tlv(data, offset, data.length, 0, maxDepth);
  }

  /** Reads every element, skipping the 00 and FF padding that ISO 7816-4 allows around them. */
  public static List<Tlv> readAll(byte[] data) throws TlvException {
    return readAll(data, 0, data.length, 0, DEFAULT_MAX_DEPTH);
  }

  private static List<Tlv> readAll(byte[] data, int from, int limit, int depth, int maxDepth)
      throws TlvException {
    List<Tlv> elements = new ArrayList<>();
    int at = from;
    while (at < limit) {
      if (isPadding(data[at])) {
        at++;
      } else {
        Tlv element = new Tlv(data, at, limit, depth, maxDepth);
        elements.add(element);
        at = element.end();
      }
    }
    return List.copyOf(elements);
  }

  /** Tells whether this is a byte that ISO 7816-4 allows between elements: 00 or FF. */
  public static boolean isPadding(byte value) {
    return value == 0 || value == (byte) 0xFF;
  }

  /** Reads the value as ISO 7816-4 does: whatever the tag, and skipping padding. */
  public List<Tlv> children() throws TlvException {
    return readAll(data, valueOffset(), valueEnd, depth + 1, maxDepth);
  }

  /** Returns the first of the {@link #children} with a tag. */
  public Optional<Tlv> child(int childTag) throws TlvException {
    return children().stream().filter(child -> child.tag() == childTag).findFirst();
  }

  /**
   * Reads the value as ASN.1 does: a primitive value has no fields, and no byte is padding.
   *
   * @param required how many fields there must be at least
   */
  public List<Tlv> fields(int required) throws TlvException {
    List<Tlv> fields = new ArrayList<>();
    int at = isConstructed() ? valueOffset() : valueEnd;
    while (at < valueEnd) {
      if (fields.size() == MAX_FIELDS) {
        throw TlvException.tooLarge("a value has more than " + MAX_FIELDS + " parts");
      }
      Tlv field = new Tlv(data, at, valueEnd, depth + 1, maxDepth);
      fields.add(field);
      at = field.end();
    }
    if (fields.size() < required) {
      throw new TlvException("a required field is missing");
    }
    return fields;
  }

  /** Checks the lengths and the depth of everything inside, before a recursive parser sees it. */
  public void checkStructure() throws TlvException {
    for (Tlv field : fields(0)) {
      field.checkStructure();
    }
  }

  /** Refuses anything after this element in its array but padding and white space. */
  public Tlv expectEnd() throws TlvException {
    for (int at = end(); at < data.length; at++) {
      checkTrailing(data[at]);
    }
    return this;
  }

  /** Cards pad what they store, and a transfer as text may add a line break. */
  static void checkTrailing(byte extra) throws TlvException {
    if (!isPadding(extra) && !Character.isWhitespace(extra & 0xFF)) {
      throw new TlvException("more data follows the end of the package");
    }
  }

  /** Returns the tag, in the form of {@link Tags}. */
  public int tag() {
    return header.tag();
  }

  public Tlv expect(int tag) throws TlvException {
    if (tag() != tag) {
      throw new TlvException(
          "a value has the tag " + Tags.hex(tag()) + " where " + Tags.hex(tag) + " belongs");
    }
    return this;
  }

  /** Tells whether the tag says that the value consists of further elements. */
  public boolean isConstructed() {
    return Tags.isConstructed(data[offset]);
  }

  public int offset() {
    return offset;
  }

  public int valueOffset() {
    return header.valueOffset();
  }

  /** Returns the number of bytes in the value. */
  public int length() {
    return valueEnd - valueOffset();
  }

  /** Returns the offset of the first byte after the element. */
  public int end() {
    return valueEnd + (hasIndefiniteLength() ? END_OF_CONTENTS_BYTES : 0);
  }

  public boolean hasIndefiniteLength() {
    return header.isIndefinite();
  }

  /** Tells whether the length is written as DER demands: definite, and in the fewest bytes. */
  public boolean hasMinimalLength() {
    return !hasIndefiniteLength()
        && valueOffset() - header.lengthOffset() == Der.lengthSize(length());
  }

  public byte[] value() {
    return Arrays.copyOfRange(data, valueOffset(), valueEnd);
  }

  /** Returns a copy of the whole element exactly as it was read. */
  public byte[] encoded() {
    return Arrays.copyOfRange(data, offset, end());
  }

  /** Returns a copy of the value of a string, joining the segments of a constructed one. */
  public byte[] octets() throws TlvException {
    try (DerWriter joined = new DerWriter()) {
      appendOctets(joined);
      return joined.toBytes();
    }
  }

  private void appendOctets(DerWriter joined) throws TlvException {
    if (!isConstructed()) {
      joined.insert(joined.size(), data, valueOffset(), length());
    }
    for (Tlv segment : fields(0)) {
      segment.appendOctets(joined);
    }
  }

  /** Returns a UTF8String, an ASCII string in place of one, or an implicitly tagged one. */
  public String text() throws TlvException {
    boolean ascii =
        tag() == Tags.PRINTABLE_STRING || tag() == Tags.IA5_STRING || tag() == Tags.VISIBLE_STRING;
    return (ascii || isImplicit() ? this : expect(Tags.UTF8_STRING)).utf8();
  }

  /** Returns the value, which must be valid UTF-8, whatever the tag. */
  public String utf8() throws TlvException {
    try {
      return UTF_8.newDecoder().decode(ByteBuffer.wrap(data, valueOffset(), length())).toString();
    } catch (CharacterCodingException e) {
      throw new TlvException("a string is not UTF-8");
    }
  }

  /** Returns an INTEGER, which may be implicitly tagged and must lie within the bounds. */
  public long integer(long min, long max) throws TlvException {
    byte[] bytes = (isImplicit() ? this : expect(Tags.INTEGER)).value();
    BigInteger value = bytes.length == 0 ? null : new BigInteger(bytes);
    if (value == null
        || value.bitLength() >= Long.SIZE
        || value.longValue() < min
        || value.longValue() > max) {
      throw new TlvException("a number is not between " + min + " and " + max);
    }
    return value.longValue();
  }

  /** Returns an {@link #integer} that is not negative and fits an int. */
  public int unsignedInt() throws TlvException {
    return (int) integer(0, Integer.MAX_VALUE);
  }

  public boolean bool() throws TlvException {
    if (expect(Tags.BOOLEAN).length() != 1) {
      throw new TlvException("a flag is not one byte long");
    }
    return data[valueOffset()] != 0;
  }

  /** Returns a GeneralizedTime, as {@link TimeCodec#parseExact} reads it. */
  public Instant time() throws TlvException {
    Instant time =
        TimeCodec.parseExact(new String(expect(Tags.GENERALIZED_TIME).value(), US_ASCII));
    if (time == null) {
      throw new TlvException("a date is not valid");
    }
    return time;
  }

  /** Returns an OBJECT IDENTIFIER in dotted form. */
  public String oid() throws TlvException {
    return OidCodec.decode(expect(Tags.OID).value());
  }

  /** Tells whether the tag is context-specific and primitive, so that it hides the type. */
  private boolean isImplicit() {
    return (data[offset] & 0xE0) == Tags.primitive(0);
  }

  /** Names the tag and position, never the value. */
  @Override
  public String toString() {
    return "tag " + Tags.hex(tag()) + " at offset " + offset + " with " + length() + " bytes";
  }
}
