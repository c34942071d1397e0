package org.p15kit.ber;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/**
 * One BER-TLV element, read tolerantly: non-minimal and indefinite lengths are noted, not refused.
 *
 * <p>An element is a view of the array it was read from, so wiping that array leaves no copy
 * behind. It is thread-safe while the array is unchanged. Tags are their encoded bytes as a
 * big-endian number, such as {@code 0x30} or {@code 0x5F50}. Offsets count from the array's start.
 */
public final class Tlv {
  private static final int MAX_DEPTH = 40;
  private static final int MAX_TAG_BYTES = 4;
  private static final int END_OF_CONTENTS_BYTES = 2;

  private final byte[] data;
  private final int depth;
  private final int offset;
  private final int tag;
  private final int lengthOffset;
  private final int valueOffset;
  private final int length;

  private Tlv(byte[] data, int offset, int limit, int depth) throws TlvException {
    this.data = data;
    this.offset = offset;
    this.depth = depth;
    if (depth > MAX_DEPTH) {
      throw fault("is nested more than " + MAX_DEPTH + " deep");
    }
    int at = offset;
    int number = byteAt(at++, limit);
    boolean more = (number & 0x1F) == 0x1F;
    while (more) {
      if (at - offset == MAX_TAG_BYTES) {
        throw fault("has a tag of more than " + MAX_TAG_BYTES + " bytes");
      }
      int next = byteAt(at++, limit);
      number = (number << 8) | next;
      more = next >= 0x80;
    }
    tag = number;
    lengthOffset = at;
    int first = byteAt(at++, limit);
    valueOffset = first > 0x80 ? at + first - 0x80 : at;
    length = first == 0x80 ? indefiniteLength(limit) : definiteLength(first, limit);
  }

  /** Reads the element at the start of the data and ignores what follows it. */
  public static Tlv read(byte[] data) throws TlvException {
    return read(data, 0);
  }

  /** Reads the element at an offset and ignores what follows it. */
  public static Tlv read(byte[] data, int offset) throws TlvException {
    return new Tlv(data, offset, data.length, 0);
  }

  /** Reads every element, skipping the 00 and FF padding that ISO 7816-4 allows around them. */
  public static List<Tlv> readAll(byte[] data) throws TlvException {
    return readAll(data, 0, data.length, 0);
  }

  private static List<Tlv> readAll(byte[] data, int from, int limit, int depth)
      throws TlvException {
    List<Tlv> elements = new ArrayList<>();
    int at = from;
    while (at < limit) {
      if (data[at] == 0 || data[at] == (byte) 0xFF) {
        at++;
      } else {
        Tlv element = new Tlv(data, at, limit, depth);
        elements.add(element);
        at = element.end();
      }
    }
    return List.copyOf(elements);
  }

  /** Reads the value as a series of elements, skipping padding as {@link #readAll} does. */
  public List<Tlv> children() throws TlvException {
    return readAll(data, valueOffset, valueOffset + length, depth + 1);
  }

  /** Returns the first child with a tag. */
  public Optional<Tlv> child(int childTag) throws TlvException {
    return children().stream().filter(child -> child.tag == childTag).findFirst();
  }

  /** Returns the tag. */
  public int tag() {
    return tag;
  }

  /** Returns whether the tag says that the value consists of further elements. */
  public boolean isConstructed() {
    return (data[offset] & 0x20) != 0;
  }

  /** Returns the offset of the tag. */
  public int offset() {
    return offset;
  }

  /** Returns the offset of the value. */
  public int valueOffset() {
    return valueOffset;
  }

  /** Returns the number of bytes in the value. */
  public int length() {
    return length;
  }

  /** Returns the offset of the first byte after the element. */
  public int end() {
    return valueOffset + length + (hasIndefiniteLength() ? END_OF_CONTENTS_BYTES : 0);
  }

  /** Returns a copy of the value. */
  public byte[] value() {
    return Arrays.copyOfRange(data, valueOffset, valueOffset + length);
  }

  /** Returns a copy of the whole element exactly as it was read. */
  public byte[] encoded() {
    return Arrays.copyOfRange(data, offset, end());
  }

  /** Returns whether the value is closed by two zero bytes instead of being counted. */
  public boolean hasIndefiniteLength() {
    return data[lengthOffset] == (byte) 0x80;
  }

  /** Returns whether the length is written as DER demands: definite, and in the fewest bytes. */
  public boolean hasMinimalLength() {
    return !hasIndefiniteLength() && valueOffset - lengthOffset == Der.lengthSize(length);
  }

  /** Names the tag and position, never the value. */
  @Override
  public String toString() {
    return String.format("tag %02X at offset %s with %s bytes", tag, offset, length);
  }

  private int definiteLength(int first, int limit) throws TlvException {
    if (first == 0xFF) {
      throw fault("has the reserved length byte FF");
    }
    long declared = first < 0x80 ? first : 0;
    for (int at = lengthOffset + 1; at < valueOffset; at++) {
      declared = (declared << 8) | byteAt(at, limit);
      if (declared > Integer.MAX_VALUE) {
        throw fault("declares an impossible length");
      }
    }
    if (declared > limit - valueOffset) {
      throw truncated("declares " + declared + " bytes, but " + (limit - valueOffset) + " follow");
    }
    return (int) declared;
  }

  private int indefiniteLength(int limit) throws TlvException {
    if (!isConstructed()) {
      throw fault("is primitive but has an indefinite length");
    }
    int at = valueOffset;
    while (byteAt(at, limit) != 0 || byteAt(at + 1, limit) != 0) {
      at = new Tlv(data, at, limit, depth + 1).end();
    }
    return at - valueOffset;
  }

  private int byteAt(int at, int limit) throws TlvException {
    if (at >= limit) {
      throw truncated("is cut short");
    }
    return data[at] & 0xFF;
  }

  private TlvException fault(String what) {
    return new TlvException("the element at offset " + offset + " " + what, false);
  }

  private TlvException truncated(String what) {
    return new TlvException("the element at offset " + offset + " " + what, true);
  }
}
