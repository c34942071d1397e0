package org.p15kit.pkcs15.store.directory;

import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.p15kit.ber.Der;
import org.p15kit.ber.Tlv;
import org.p15kit.ber.TlvException;
import org.p15kit.pkcs15.syntax.Entry;

/**
 * Hides a gap inside a neighbouring directory entry, as a last element that readers pass over.
 * OpenSC stops at the first erased entry, so a gap must never lie between two entries.
 */
final class EntryPadding {

  private EntryPadding() {}

  /**
   * Returns the entry grown to the size of {@code under}. The padding keeps the bytes that it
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
    // An empty element comes first where no single element has the size of the gap.
    byte[] first = isDerSize(gap) ? new byte[0] : Der.encode(Entry.PADDING_TAG);
    int rest = gap - first.length;
    byte[] last = new byte[0];
    if (rest > 0) {
      int kept = rest - headerSize(rest);
      last =
          Der.encode(
              Entry.PADDING_TAG, Arrays.copyOfRange(under, under.length - kept, under.length));
    }
    return Der.encode(entry[0] & 0xFF, content, first, last);
  }

  static byte[] strip(byte[] entry) {
    byte[] content = find(entry).isEmpty() ? null : content(entry);
    return content == null ? entry : Der.encode(entry[0] & 0xFF, content);
  }

  /** Returns the entry with zeros in its padding. */
  static byte[] blank(byte[] entry) {
    byte[] blanked = entry.clone();
    for (Tlv padding : find(entry)) {
      Arrays.fill(blanked, padding.valueOffset(), padding.end(), (byte) 0);
    }
    return blanked;
  }

  private static byte @Nullable [] content(byte[] entry) {
    try {
      Tlv outer = Tlv.read(entry);
      if (!outer.isConstructed() || outer.tag() >>> 8 != 0 || outer.end() != entry.length) {
        return null;
      }
      List<Tlv> padding = find(entry);
      return padding.isEmpty()
          ? outer.value()
          : Arrays.copyOfRange(entry, outer.valueOffset(), padding.get(0).offset());
    } catch (TlvException notAnEntry) {
      return null;
    }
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
