package org.p15kit.pkcs15.card;

/** Bytes to write at an offset. They may be secret, so they stay an array that can be wiped. */
@SuppressWarnings("ArrayRecordComponent")
public record Patch(int offset, byte[] bytes) {
  public static Patch ofByte(int offset, int value) {
    return new Patch(offset, new byte[] {(byte) value});
  }

  public int end() {
    return offset + bytes.length;
  }

  /** Returns the same bytes so much further into the file. */
  public Patch movedBy(int distance) {
    return new Patch(offset + distance, bytes);
  }
}
