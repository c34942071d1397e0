package org.p15kit.sim.chip;

import static org.p15kit.sim.chip.ChipException.require;

import java.util.Arrays;

/** A command APDU. {@code expected} is its Ne, and 0 without an Le field. */
@SuppressWarnings("ArrayRecordComponent")
record ChipCommand(int cla, int ins, int p1, int p2, byte[] data, int expected) {
  static final int SELECT = 0xA4;
  static final int GET_RESPONSE = 0xC0;
  static final int SHORT_MAX = 256;
  static final int EXTENDED_MAX = 65536;

  static ChipCommand parse(byte[] apdu, boolean allowExtended) {
    require(apdu.length >= 4, Status.WRONG_LENGTH);
    boolean extended = apdu.length > 5 && apdu[4] == 0;
    require(!extended || (allowExtended && apdu.length >= 7), Status.WRONG_LENGTH);
    int width = extended ? 2 : 1;
    int at = extended ? 5 : 4;
    byte[] data = {};
    if (apdu.length > at + width) {
      int length = ChipTlv.number(apdu, at, width);
      at += width;
      require(length > 0 && length <= apdu.length - at, Status.WRONG_LENGTH);
      data = Arrays.copyOfRange(apdu, at, at + length);
      at += length;
    }
    int expected = 0;
    if (at < apdu.length) {
      require(apdu.length == at + width, Status.WRONG_LENGTH);
      int le = ChipTlv.number(apdu, at, width);
      expected = le == 0 ? 1 << (8 * width) : le;
    }
    return new ChipCommand(
        apdu[0] & 0xFF, apdu[1] & 0xFF, apdu[2] & 0xFF, apdu[3] & 0xFF, data, expected);
  }

  int p1p2() {
    return p1 << 8 | p2;
  }

  ChipCommand with(byte[] newData, int newExpected) {
    return new ChipCommand(cla, ins, p1, p2, newData, newExpected);
  }
}
