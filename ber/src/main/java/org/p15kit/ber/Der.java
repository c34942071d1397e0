package org.p15kit.ber;

import java.math.BigInteger;

/** Writes TLV elements with DER lengths. Stateless and thread-safe; keeps no copy of a value. */
public final class Der {
  private Der() {}

  /** Returns the element with a tag (as in {@link Tlv#tag}) whose value is the parts in order. */
  public static byte[] encode(int tag, byte[]... parts) {
    int length = 0;
    for (byte[] part : parts) {
      length = Math.addExact(length, part.length);
    }
    int tagSize = byteCount(tag);
    int lengthSize = lengthSize(length);
    byte[] element = new byte[tagSize + lengthSize + length];
    put(element, 0, tagSize, tag);
    if (lengthSize == 1) {
      element[tagSize] = (byte) length;
    } else {
      element[tagSize] = (byte) (0x80 + lengthSize - 1);
      put(element, tagSize + 1, lengthSize - 1, length);
    }
    int at = tagSize + lengthSize;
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
