package org.p15kit.pkcs15.store;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.p15kit.ber.Der;
import org.p15kit.ber.Tlv;
import org.p15kit.ber.TlvException;

/**
 * Hides a gap inside a neighbouring directory entry, as a last element that readers pass over.
 * OpenSC stops at the first erased entry, so a gap must never lie between two entries.
 */
final class Filler {
  private static final int TAG = 0xC0;
  private static final int MAX_HEADER = 4;

  private Filler() {}

  /**
   * Returns the entry grown to the size of {@code under}. The filler keeps the bytes that it
   * covers, so that few bytes change. Null if the entry cannot take exactly that size.
   */
  static byte @Nullable [] pad(byte[] entry, byte[] under) {
    byte[] content = content(entry);
    if (content == null) {
      return null;
    }
    int gap = under.length - headerSize(under.length) - content.length;
    if (!isDerSize(under.length) || gap < 0 || gap == 1) {
      return null;
    }
    ByteBuffer padded = ByteBuffer.wrap(under.clone());
    putHeader(padded, entry[0], under.length);
    padded.put(content);
    if (!isDerSize(gap)) {
      putHeader(padded, (byte) TAG, 2);
      gap -= 2;
    }
    if (gap > 0) {
      putHeader(padded, (byte) TAG, gap);
    }
    return padded.array();
  }

  /** Returns the entry without its filler. */
  static byte[] strip(byte[] entry) {
    byte[] content = find(entry).isEmpty() ? null : content(entry);
    return content == null ? entry : Der.encode(entry[0] & 0xFF, content);
  }

  /** Returns the entry with zeros in its filler. */
  static byte[] blank(byte[] entry) {
    byte[] blanked = entry.clone();
    for (Tlv filler : find(entry)) {
      Arrays.fill(blanked, filler.valueOffset(), filler.end(), (byte) 0);
    }
    return blanked;
  }

  private static byte @Nullable [] content(byte[] entry) {
    try {
      Tlv outer = Tlv.read(entry);
      if (!outer.isConstructed() || outer.tag() >>> 8 != 0 || outer.end() != entry.length) {
        return null;
      }
      List<Tlv> fillers = find(entry);
      return fillers.isEmpty()
          ? outer.value()
          : Arrays.copyOfRange(entry, outer.valueOffset(), fillers.get(0).offset());
    } catch (TlvException notAnEntry) {
      return null;
    }
  }

  private static List<Tlv> find(byte[] entry) {
    try {
      List<Tlv> parts = Tlv.read(entry).children();
      int first = parts.size();
      while (first > 0 && parts.get(first - 1).tag() == TAG) {
        first--;
      }
      return parts.subList(first, parts.size());
    } catch (TlvException notAnEntry) {
      return List.of();
    }
  }

  /** No element of DER takes just 130 or 259 bytes, since its header grows there. */
  private static boolean isDerSize(int total) {
    return total != 130 && total != 259;
  }

  /** The shortest header with which an element can take {@code total} bytes in all. */
  private static int headerSize(int total) {
    if (total - 2 < 0x80) {
      return 2;
    }
    return total - 3 < 0x100 ? 3 : MAX_HEADER;
  }

  private static void putHeader(ByteBuffer target, byte tag, int total) {
    int header = headerSize(total);
    int length = total - header;
    target.put(tag);
    if (header > 2) {
      target.put((byte) (0x80 + header - 2));
    }
    if (header == MAX_HEADER) {
      target.put((byte) (length >> 8));
    }
    target.put((byte) length);
  }
}
