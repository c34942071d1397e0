package org.p15kit.pkcs15.store.directory;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.zip.CRC32;
import org.jspecify.annotations.Nullable;
import org.p15kit.ber.Der;
import org.p15kit.ber.Tlv;
import org.p15kit.ber.TlvException;
import org.p15kit.pkcs15.syntax.Entry;

/**
 * The last elements of a directory entry, which readers pass over. They make it fill a larger
 * place, since OpenSC stops at the first gap, or say which entry it is about to replace.
 */
final class EntryPadding {
  /** Entries of one kind differ by about so much, with the digits of their ids and offsets. */
  private static final int SIMILAR = 8;

  /** The most by which a {@link #successorMark} and an {@link EndMark} lengthen an entry. */
  static final int MARK_LENGTH = 9;

  private EntryPadding() {}

  /** Returns the entry with just enough padding for a size, or null if it cannot take that size. */
  static byte @Nullable [] pad(byte[] entry, int size) {
    byte[] bare = strip(entry);
    byte[] content = content(entry);
    if (content == null || bare.length == size) {
      return bare.length == size ? bare : null;
    }
    int gap = size - headerSize(size) - content.length;
    if (!isDerSize(size) || gap < 0 || gap == 1) {
      return null;
    }
    // An empty element comes first where no single element has the size of the gap.
    byte[] first = isDerSize(gap) ? new byte[0] : Der.encode(Entry.PADDING_TAG);
    int rest = gap - first.length;
    byte[] last =
        rest == 0 ? new byte[0] : Der.encode(Entry.PADDING_TAG, new byte[rest - headerSize(rest)]);
    return Der.encode(entry[0] & 0xFF, content, first, last);
  }

  /** Pads those that are a little shorter than the last, which can then take any one's place. */
  static List<byte[]> evenOut(List<byte[]> entries) {
    int size = strip(entries.get(entries.size() - 1)).length;
    List<byte[]> even = new ArrayList<>();
    for (byte[] entry : entries) {
      int lacking = size - strip(entry).length;
      // No element is one byte long.
      byte[] padded =
          lacking > 0 && lacking <= SIMILAR ? pad(entry, lacking == 1 ? size + 2 : size) : null;
      even.add(padded == null ? entry : padded);
    }
    return even;
  }

  static byte[] strip(byte[] entry) {
    byte[] content = find(entry).isEmpty() ? null : content(entry);
    return content == null ? entry : Der.encode(entry[0] & 0xFF, content);
  }

  /** Returns the entry with one more last element, which holds this value. */
  static byte[] endingIn(byte[] entry, byte[] value) {
    Tlv outer = outer(entry);
    return outer == null
        ? entry
        : Der.encode(outer.tag(), outer.value(), Der.encode(Entry.PADDING_TAG, value));
  }

  /** Returns what an entry ends in while it waits to replace this one. */
  static byte[] successorMark(byte[] entry) {
    CRC32 crc = new CRC32();
    crc.update(strip(entry));
    return ByteBuffer.allocate(Integer.BYTES).putInt((int) crc.getValue()).array();
  }

  /** Returns the {@link #successorMark} that an entry ends in, if any. */
  static byte @Nullable [] mark(byte[] entry) {
    List<Tlv> padding = find(entry);
    byte[] value = padding.isEmpty() ? new byte[0] : padding.get(0).value();
    return value.length == Integer.BYTES && ByteBuffer.wrap(value).getInt() != 0 ? value : null;
  }

  private static @Nullable Tlv outer(byte[] entry) {
    try {
      Tlv outer = Tlv.read(entry);
      return outer.isConstructed() && outer.tag() >>> 8 == 0 && outer.end() == entry.length
          ? outer
          : null;
    } catch (TlvException notAnEntry) {
      return null;
    }
  }

  private static byte @Nullable [] content(byte[] entry) {
    Tlv outer = outer(entry);
    if (outer == null) {
      return null;
    }
    List<Tlv> padding = find(entry);
    return padding.isEmpty()
        ? outer.value()
        : Arrays.copyOfRange(entry, outer.valueOffset(), padding.get(0).offset());
  }

  private static List<Tlv> find(byte[] entry) {
    try {
      List<Tlv> parts = Tlv.read(entry).children();
      int first = parts.size();
      while (first > 0 && parts.get(first - 1).tag() == Entry.PADDING_TAG) {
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
    return total - 3 < 0x100 ? 3 : 4;
  }
}
