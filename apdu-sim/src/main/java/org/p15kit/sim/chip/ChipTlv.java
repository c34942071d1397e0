package org.p15kit.sim.chip;

import static org.p15kit.sim.chip.ChipException.require;

import java.io.ByteArrayOutputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** A BER data object with a one-byte tag, the only kind that the card's commands use. */
@SuppressWarnings("ArrayRecordComponent")
record ChipTlv(int tag, byte[] value) {
  static List<ChipTlv> parse(byte[] bytes) {
    List<ChipTlv> objects = new ArrayList<>();
    int at = 0;
    while (at < bytes.length) {
      int tag = bytes[at++] & 0xFF;
      require((tag & 0x1F) != 0x1F && at < bytes.length, Status.WRONG_DATA);
      int length = bytes[at++] & 0xFF;
      if (length >= 0x80) {
        int width = length - 0x80;
        require(width >= 1 && width <= 2 && width <= bytes.length - at, Status.WRONG_DATA);
        length = number(bytes, at, width);
        at += width;
      }
      require(length <= bytes.length - at, Status.WRONG_DATA);
      objects.add(new ChipTlv(tag, Arrays.copyOfRange(bytes, at, at + length)));
      at += length;
    }
    return objects;
  }

  static int number(byte[] bytes, int at, int width) {
    int number = 0;
    for (int i = 0; i < width; i++) {
      number = number << 8 | (bytes[at + i] & 0xFF);
    }
    return number;
  }

  static void write(ByteArrayOutputStream out, int tag, byte[] value) {
    out.write(tag);
    if (value.length > 0xFF) {
      out.write(0x82);
      out.write(value.length >> 8);
    } else if (value.length > 0x7F) {
      out.write(0x81);
    }
    out.write(value.length);
    out.writeBytes(value);
  }

  static void write(ByteArrayOutputStream out, int tag, int number, int width) {
    out.write(tag);
    out.write(width);
    writeNumber(out, number, width);
  }

  static void writeNumber(ByteArrayOutputStream out, long number, int width) {
    for (int i = width - 1; i >= 0; i--) {
      out.write((int) (number >> (8 * i)));
    }
  }
}
