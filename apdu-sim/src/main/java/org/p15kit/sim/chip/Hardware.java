package org.p15kit.sim.chip;

import java.io.ByteArrayOutputStream;

/** A card's fixed properties. Its strictness is a sum of the bits below. */
public record Hardware(
    long chipId, int memory, boolean t0Only, boolean extended, boolean hmac, int strictness) {
  public static final int MAX_MEMORY = 16 << 20;

  // Images store these bits.
  public static final int PLAIN_SELECT = 1;
  public static final int OTHER_APPLET = 2;
  public static final int RESELECT_LOGS_OUT = 4;
  public static final int SMALL_BUFFERS = 8;
  public static final int IDLE_RESET = 16;
  static final int ALL_STRICTNESS = 31;

  private static final int SMALL_BUFFER = 128;

  /** The data coding byte: offsets count bytes, and a write replaces them. */
  static final int DATA_CODING = 0x21;

  /** Selection by full and partial DF name, path, file id, short file id and record number. */
  private static final int SELECTION_METHODS = 0xF6;

  public boolean has(int strictnessBit) {
    return (strictness & strictnessBit) != 0;
  }

  /** The most data bytes in one command or response. */
  int buffer() {
    return has(SMALL_BUFFERS) ? SMALL_BUFFER : ChipCommand.EXTENDED_MAX;
  }

  /** The answer to reset. */
  public byte[] atr() {
    var out = new ByteArrayOutputStream();
    int historical = has(SMALL_BUFFERS) ? 14 : 12;
    out.writeBytes(
        t0Only
            ? new byte[] {0x3B, (byte) historical}
            : new byte[] {0x3B, (byte) (0x80 | historical), (byte) 0x80, 0x01});
    out.writeBytes(new byte[] {(byte) 0x80, 0x66, 'p', '1', '5', 's', 'i', 'm', 0x73});
    out.write(SELECTION_METHODS);
    out.write(DATA_CODING);
    out.write(extended ? 0xC0 : 0x80);
    if (has(SMALL_BUFFERS)) {
      // The card issuer's data: the size of the buffer.
      out.writeBytes(new byte[] {0x51, (byte) SMALL_BUFFER});
    }
    if (!t0Only) {
      byte[] bytes = out.toByteArray();
      int check = 0;
      for (int i = 1; i < bytes.length; i++) {
        check ^= bytes[i];
      }
      out.write(check);
    }
    return out.toByteArray();
  }
}
