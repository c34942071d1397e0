package org.p15kit.ber;

import java.math.BigInteger;
import java.util.Arrays;

/** Writes one element in one call, and keeps no copy of it. {@link DerWriter} builds a series. */
public final class Der {
  private Der() {}

  /** Returns the element with a tag whose value is the parts in order. */
  public static byte[] encode(int tag, byte[]... parts) {
    int length = 0;
    for (byte[] part : parts) {
      length = Math.addExact(length, part.length);
    }
    byte[] header = header(tag, length);
    byte[] element = Arrays.copyOf(header, header.length + length);
    int at = header.length;
    for (byte[] part : parts) {
      System.arraycopy(part, 0, element, at, part.length);
      at += part.length;
    }
    return element;
  }

  /** Returns the element with a tag whose value is a number in minimal two's complement. */
  public static byte[] integer(int tag, long value) {
    return encode(tag, BigInteger.valueOf(value).toByteArray());
  }

  /** Returns a tag and the shortest form of a length. Every writer encodes them here. */
  static byte[] header(int tag, int length) {
    int tagSize = byteCount(tag);
    int lengthSize = lengthSize(length);
    byte[] header = new byte[tagSize + lengthSize];
    put(header, 0, tagSize, tag);
    if (lengthSize == 1) {
      header[tagSize] = (byte) length;
    } else {
      header[tagSize] = (byte) (0x80 + lengthSize - 1);
      put(header, tagSize + 1, lengthSize - 1, length);
    }
    return header;
  }

  static int lengthSize(int length) {
    return length < 0x80 ? 1 : 1 + byteCount(length);
  }

  private static int byteCount(int number) {
    return Math.max(1, (Integer.SIZE - Integer.numberOfLeadingZeros(number) + 7) / 8);
  }

  private static void put(byte[] target, int offset, int size, int number) {
    for (int i = 0; i < size; i++) {
      target[offset + i] = (byte) (number >>> (8 * (size - 1 - i)));
    }
  }
}
