package org.p15kit.ber;

import org.jspecify.annotations.Nullable;

/**
 * The tag and length of a BER element (X.690, 8.1.2 and 8.1.3). Every reader parses them here.
 *
 * @param lengthOffset where the length begins in the array
 * @param valueOffset where the value begins in the array
 * @param length the number of bytes that the value claims, or -1 if the length is indefinite
 */
public record TlvHeader(int tag, int lengthOffset, int valueOffset, long length) {
  private static final int MAX_TAG_BYTES = 4;
  private static final int LONG_FORM = 0x80;
  private static final int RESERVED = 0xFF;
  private static final String ABSURD_LENGTH = "a length is absurd";

  /** The size of the longest header. */
  static final int MAX_BYTES = MAX_TAG_BYTES + RESERVED - LONG_FORM;

  /** Reads the header at an offset, whose bytes must lie before the limit. */
  static TlvHeader read(byte[] data, int offset, int limit, long maxLength) throws TlvException {
    int at = offset;
    int tag = byteAt(data, at++, offset, limit);
    boolean more = Tags.isMultiByte(data[offset]);
    while (more) {
      if (at - offset == MAX_TAG_BYTES) {
        String fault = "has a tag of more than " + MAX_TAG_BYTES + " bytes";
        throw TlvException.malformed(offset, fault, "a value " + fault);
      }
      int next = byteAt(data, at++, offset, limit);
      tag = (tag << 8) | next;
      more = next >= 0x80;
    }
    TlvHeader header = readLength(data, offset, tag, at, limit, maxLength);
    if (header.isIndefinite() && !Tags.isConstructed(data[offset])) {
      throw TlvException.malformed(
          offset, "is primitive but has an indefinite length", "a primitive value has no length");
    }
    return header;
  }

  /**
   * Reads a header whose first byte is the whole tag, whatever its bits say, as in an erased entry
   * on a card. Returns null if the length is cut short or impossible.
   */
  public static @Nullable TlvHeader withOneByteTag(byte[] data, int offset) {
    try {
      return readLength(
          data, offset, data[offset] & 0xFF, offset + 1, data.length, Integer.MAX_VALUE);
    } catch (TlvException e) {
      return null;
    }
  }

  private static TlvHeader readLength(
      byte[] data, int offset, int tag, int lengthOffset, int limit, long maxLength)
      throws TlvException {
    int at = lengthOffset;
    int first = byteAt(data, at++, offset, limit);
    if (first <= LONG_FORM) {
      return new TlvHeader(tag, lengthOffset, at, first == LONG_FORM ? -1 : first);
    }
    if (first == RESERVED) {
      throw TlvException.malformed(offset, "has the reserved length byte FF", ABSURD_LENGTH);
    }
    long length = 0;
    for (int left = first - LONG_FORM; left > 0; left--) {
      length = (length << 8) | byteAt(data, at++, offset, limit);
      if (length < 0 || length > maxLength) {
        throw TlvException.malformed(offset, "declares an impossible length", ABSURD_LENGTH);
      }
    }
    return new TlvHeader(tag, lengthOffset, at, length);
  }

  /** Returns a byte of the element that begins at the offset. */
  static int byteAt(byte[] data, int at, int offset, int limit) throws TlvException {
    if (at >= limit) {
      throw TlvException.truncated(offset, "is cut short");
    }
    return data[at] & 0xFF;
  }

  /** Tells whether the value is closed by two zero bytes instead of being counted. */
  public boolean isIndefinite() {
    return length < 0;
  }
}
