package org.p15kit.pkcs15.syntax;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.p15kit.ber.Tags;
import org.p15kit.ber.TlvHeader;

/**
 * A header that a card puts before a file's entries, though the standard has none: the tag and
 * length of their SEQUENCE OF, or those of a SIMPLE-TLV record (ISO/IEC 7816-4).
 *
 * @param start where the content begins
 * @param end where the header says that it ends, or else where the file does
 */
record FramingHeader(int tag, int start, int end) {
  private static final int INDEFINITE = 0x80;

  /** In SIMPLE-TLV, says that the length is in the next two bytes. */
  private static final int LONG_LENGTH = 0xFF;

  /**
   * Returns each way to read a header at an offset. A length byte of 81 or 82 gives two: it starts
   * a long form in BER, and is the whole length in SIMPLE-TLV.
   */
  static List<FramingHeader> candidates(byte[] data, int at) {
    List<FramingHeader> candidates = new ArrayList<>();
    int tag = at + 1 < data.length ? data[at] & 0xFF : 0;
    // A context-specific tag is that of an entry, not of a header.
    if (tag == 0 || tag >= Tags.constructed(0)) {
      return candidates;
    }
    int first = data[at + 1] & 0xFF;
    if (first == INDEFINITE && tag == Tags.SEQUENCE) {
      return List.of(new FramingHeader(tag, at + 2, data.length));
    }
    TlvHeader ber = first == 0x81 || first == 0x82 ? TlvHeader.withOneByteTag(data, at) : null;
    if (ber != null) {
      candidates.add(of(data, tag, ber.valueOffset(), (int) ber.length()));
    }
    if (first != LONG_LENGTH) {
      candidates.add(of(data, tag, at + 2, first));
    } else if (at + 4 <= data.length) {
      candidates.add(of(data, tag, at + 4, ByteBuffer.wrap(data).getChar(at + 2)));
    }
    return candidates;
  }

  private static FramingHeader of(byte[] data, int tag, int start, int length) {
    return new FramingHeader(tag, start, Math.min(start + length, data.length));
  }

  /** Returns the SIMPLE-TLV record that follows this one, or null. */
  @Nullable FramingHeader nextRecord(byte[] data) {
    List<FramingHeader> candidates = isRecord() ? candidates(data, end) : List.of();
    return candidates.isEmpty() ? null : candidates.get(candidates.size() - 1);
  }

  boolean isRecord() {
    return tag != Tags.SEQUENCE && tag != Tags.SET;
  }

  String warning() {
    return isRecord()
        ? "the file's records begin with a tag and length, which were passed over"
        : "the file has a SEQUENCE round its content, which the standard leaves out";
  }
}
