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
record Frame(int tag, int start, int end) {
  private static final int INDEFINITE = 0x80;

  /** In SIMPLE-TLV, says that the length is in the next two bytes. */
  private static final int LONG_LENGTH = 0xFF;

  /** Returns each way to read a header at an offset. A length byte of 81 or 82 allows two. */
  static List<Frame> readings(byte[] data, int at) {
    List<Frame> readings = new ArrayList<>();
    int tag = at + 1 < data.length ? data[at] & 0xFF : 0;
    // A context tag round an entry is the entry's own.
    if (tag == 0 || tag >= Tags.constructed(0)) {
      return readings;
    }
    int first = data[at + 1] & 0xFF;
    if (first == INDEFINITE && tag == Tags.SEQUENCE) {
      return List.of(new Frame(tag, at + 2, data.length));
    }
    TlvHeader ber = first == 0x81 || first == 0x82 ? TlvHeader.withOneByteTag(data, at) : null;
    if (ber != null) {
      readings.add(of(data, tag, ber.valueOffset(), (int) ber.length()));
    }
    if (first != LONG_LENGTH) {
      readings.add(of(data, tag, at + 2, first));
    } else if (at + 4 <= data.length) {
      readings.add(of(data, tag, at + 4, ByteBuffer.wrap(data).getChar(at + 2)));
    }
    return readings;
  }

  private static Frame of(byte[] data, int tag, int start, int length) {
    return new Frame(tag, start, Math.min(start + length, data.length));
  }

  /** Returns the SIMPLE-TLV record that follows this one, or null. */
  @Nullable Frame nextRecord(byte[] data) {
    List<Frame> readings = isRecord() ? readings(data, end) : List.of();
    return readings.isEmpty() ? null : readings.get(readings.size() - 1);
  }

  boolean isRecord() {
    return tag != Tags.SEQUENCE && tag != Tags.SET;
  }

  /** Returns the warning for a file that begins with this header. */
  String deviation() {
    return isRecord()
        ? "the file's records begin with a tag and length, which were passed over"
        : "the file has a SEQUENCE round its content, which the standard leaves out";
  }
}
