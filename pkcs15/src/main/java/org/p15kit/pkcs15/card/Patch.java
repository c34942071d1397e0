package org.p15kit.pkcs15.card;

import java.util.List;

/** Bytes to write at an offset. They may be secret, so they stay an array that can be wiped. */
@SuppressWarnings("ArrayRecordComponent")
public record Patch(int offset, byte[] bytes) {
  public static Patch ofByte(int offset, int value) {
    return new Patch(offset, new byte[] {(byte) value});
  }

  /** Returns what patches that cover one range leave there, in a new array. */
  static Patch merge(List<Patch> patches) {
    int start = patches.stream().mapToInt(Patch::offset).min().orElseThrow();
    byte[] bytes = new byte[patches.stream().mapToInt(Patch::end).max().orElseThrow() - start];
    for (Patch patch : patches) {
      System.arraycopy(patch.bytes, 0, bytes, patch.offset - start, patch.bytes.length);
    }
    return new Patch(start, bytes);
  }

  public int end() {
    return offset + bytes.length;
  }

  /** Returns the same bytes so much further into the file. */
  public Patch movedBy(int distance) {
    return new Patch(offset + distance, bytes);
  }
}
