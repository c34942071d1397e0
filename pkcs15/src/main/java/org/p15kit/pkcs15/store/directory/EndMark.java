package org.p15kit.pkcs15.store.directory;

import java.util.List;
import org.p15kit.ber.Tlv;
import org.p15kit.ber.TlvException;
import org.p15kit.pkcs15.syntax.Entry;
import org.p15kit.pkcs15.syntax.Pkcs15Object;
import org.p15kit.pkcs15.syntax.TypeAttributes;

/**
 * The empty element of padding with which an entry in a record ends. A record is written whole, tag
 * and all, so a torn one can be told only by what stands in this mark's place.
 */
final class EndMark {
  private static final int LENGTH = 2;

  private EndMark() {}

  /** An entry of the ODF has a single part, and no room for another. */
  static byte[] add(byte[] entry) {
    try {
      return Tlv.read(entry).children().size() > 1
          ? EntryPadding.endingIn(entry, new byte[0])
          : entry;
    } catch (TlvException notAnEntry) {
      return entry;
    }
  }

  /**
   * Tells whether a record was torn. Some issuers pad their entries inside, so one that is whole
   * counts as torn only if the blank bytes after its parts are as many as our marks take.
   */
  static boolean isTorn(byte[] record, Entry<?> read) {
    try {
      Tlv entry = Tlv.read(record);
      int end = entry.end();
      if (isWhole(read)) {
        List<Tlv> parts = entry.children();
        int blank = end - parts.get(parts.size() - 1).end();
        return !entry.hasIndefiniteLength() && blank >= LENGTH && blank <= EntryPadding.MARK_LENGTH;
      }
      boolean isHalfMark =
          record[end - 2] == (byte) Entry.PADDING_TAG && record[end - 1] == (byte) 0xFF;
      return entry.length() == 0
          || isHalfMark
          || (Tlv.isPadding(record[end - 2]) && Tlv.isPadding(record[end - 1]));
    } catch (TlvException cutShort) {
      return true;
    }
  }

  private static boolean isWhole(Entry<?> entry) {
    return entry.value() instanceof Pkcs15Object object
        ? !(object.typeAttributes() instanceof TypeAttributes.Absent
            || object.typeAttributes() instanceof TypeAttributes.Unknown)
        : entry.value() != null;
  }
}
