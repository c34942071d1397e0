package org.p15kit.pkcs15.syntax;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.p15kit.ber.Tags;
import org.p15kit.ber.Tlv;
import org.p15kit.ber.TlvException;
import org.p15kit.ber.TlvHeader;

/** Splits a file into entries, skipping padding and erased entries and recovering from damage. */
final class DirectoryScanner<T> {
  private static final String NAME = "the entry";
  private static final int FIRST_RECORD = 1;
  private static final int INDEFINITE_LENGTH = 0x80;
  private static final int THREE_BYTE_LENGTH = 0x83;

  private final byte[] data;
  private final Asn1Element.Reader<T> reader;
  private final List<Entry<T>> entries = new ArrayList<>();
  private final List<Integer> remains = new ArrayList<>();

  /** Where the padding at the end of the file begins. */
  private final int paddingStart;

  /** How many more bytes the search for entries may examine. It keeps the time linear. */
  private long searchBudget;

  private boolean endsInsideEntry;

  /** Whether the entries from here on were written together, and that may have been torn. */
  private boolean isUnfinished;

  /** The header that the file begins with, if any. */
  private @Nullable FramingHeader firstHeader;

  DirectoryScanner(byte[] data, Asn1Element.Reader<T> reader) {
    this.data = data;
    this.reader = reader;
    this.searchBudget = 16L * data.length + (1 << 20);
    int end = data.length;
    while (end > 0 && isPadding(end - 1)) {
      end--;
    }
    this.paddingStart = end;
  }

  Directory<T> scan() {
    int at = 0;
    while (at < paddingStart) {
      at = isPadding(at) ? afterPadding(at) : afterHeaderOrEntry(at);
    }
    return new Directory<>(
        entries, remains, at, endsInsideEntry, firstHeader == null ? null : firstHeader.warning());
  }

  private boolean isPadding(int at) {
    return Tlv.isPadding(data[at]);
  }

  /**
   * The last 00 or FF before another byte is padding, or the tag of an erased entry whose length
   * follows, or where a torn write stopped. No guess at that may hide an entry.
   */
  private int afterPadding(int start) {
    int next = start;
    while (isPadding(next)) {
      next++;
    }
    if (beginsEntry(next) || (firstHeader != null && headerAt(next) != null)) {
      return next;
    }
    return afterErased(start, next);
  }

  /** Passes over a gap that has other bytes than padding from {@code next} on. */
  private int afterErased(int start, int next) {
    int end = next < data.length ? endOfErased(next - 1) : 0;
    // A length of one byte where an entry would begin cannot be torn. Any other may reach too far.
    boolean followsEntry = start == (entries.isEmpty() ? 0 : entries.get(entries.size() - 1).end());
    boolean isTrusted =
        end > 0
            && next == start + 1
            && ((followsEntry && data[next] > 0) || isOneElement(start, end));
    int found = isTrusted ? end : next;
    while (found < Math.max(end, paddingStart)
        && !(found == end && isPadding(found))
        && !(beginsEntry(found) && (found == end || !wrapsEntry(found)))
        && !beginsRecord(found)) {
      found++;
    }
    if (found != end || !holdsElements(valueOffset(next - 1), end)) {
      remains.add(next);
    }
    return found;
  }

  /** Tells whether the entry at an offset is the file's last, and has not all its bytes. */
  private boolean isTorn(int at) {
    Tlv tlv = tryRead(at);
    return tlv == null || tlv.end() > paddingStart;
  }

  private int afterTorn(int at) {
    Tlv tlv = tryRead(at);
    remains.add(at);
    return tlv == null ? paddingStart : tlv.end();
  }

  /** Returns where the erased entry at an offset ends, or 0 if it has no length that fits. */
  private int endOfErased(int at) {
    int firstLengthByte = data[at + 1] & 0xFF;
    if (firstLengthByte == INDEFINITE_LENGTH || firstLengthByte > THREE_BYTE_LENGTH) {
      return 0;
    }
    TlvHeader erased = TlvHeader.withOneByteTag(data, at);
    if (erased == null || erased.length() > data.length - erased.valueOffset()) {
      endsInsideEntry = true;
      return 0;
    }
    return erased.valueOffset() + (int) erased.length();
  }

  /** An entry that is tagged explicitly has another one inside it. */
  private boolean isOneElement(int at, int end) {
    Tlv inner = valueOffset(at) < end ? tryRead(valueOffset(at)) : null;
    return inner != null && inner.end() == end;
  }

  private int valueOffset(int erased) {
    return requireNonNull(TlvHeader.withOneByteTag(data, erased)).valueOffset();
  }

  private boolean beginsRecord(int at) {
    return firstHeader != null && firstHeader.isRecord() && headerAt(at) != null;
  }

  /** Tells an entry, readable or not, from a part of one. */
  private boolean beginsEntry(int at) {
    Tlv tlv = tryRead(at);
    T value = tlv == null ? null : valueOf(tlv);
    if (value != null) {
      // Two access rules read as an object with neither label nor value.
      return !(value instanceof Pkcs15Object object
          && object.label() == null
          && object.typeAttributes() instanceof TypeAttributes.Absent);
    }
    return tlv != null && !Tags.isMultiByte(data[at]) && hasPartsOfObject(tlv);
  }

  /** The last bytes of a torn entry may read as an explicit tag round the next one. */
  private boolean wrapsEntry(int at) {
    Tlv tlv = requireNonNull(tryRead(at));
    return tlv.hasIndefiniteLength() || firstEntryInside(tlv, 0) == tlv.valueOffset();
  }

  private static boolean hasPartsOfObject(Tlv tlv) {
    try {
      tlv.checkStructure();
      List<Integer> tags = tlv.fields(3).stream().map(Tlv::tag).toList();
      return tags.subList(0, 2).equals(List.of(Tags.SEQUENCE, Tags.SEQUENCE))
          && tags.contains(Tags.constructed(1));
    } catch (TlvException irregular) {
      return false;
    }
  }

  private int afterHeaderOrEntry(int at) {
    FramingHeader header = headerAt(at);
    if (header == null && firstHeader == null && (data[at] & 0xFF) == Entry.UNFINISHED_TAG) {
      isUnfinished = true;
      return afterErased(at, at + 1);
    }
    if (header == null) {
      return isUnfinished && isTorn(at) ? afterTorn(at) : afterEntry(at);
    }
    if (firstHeader == null) {
      firstHeader = header;
    }
    return header.start();
  }

  /** Headers are accepted only in a file that starts with one. Elsewhere they count as damage. */
  private @Nullable FramingHeader headerAt(int at) {
    boolean inRecords = firstHeader != null && firstHeader.isRecord();
    if (!inRecords && !entries.isEmpty()) {
      return null;
    }
    for (FramingHeader header : FramingHeader.candidates(data, at)) {
      boolean mayBeErased = inRecords || header.tag() == FIRST_RECORD;
      if (beginsWithEntry(header) || (mayBeErased && isErased(header))) {
        return header;
      }
    }
    return null;
  }

  private boolean beginsWithEntry(FramingHeader header) {
    // A wrong guess at a header must not make the caller read more of the file.
    boolean endedInsideEntry = endsInsideEntry;
    Tlv first = header.start() < header.end() ? tryRead(header.start()) : null;
    endsInsideEntry = endedInsideEntry;
    return first != null && first.end() <= header.end() && isReadable(header.start());
  }

  private boolean isErased(FramingHeader header) {
    return IntStream.range(header.start(), header.end()).allMatch(this::isPadding);
  }

  private int afterEntry(int at) {
    String problem;
    try {
      Tlv tlv = Tlv.read(data, at);
      Decoded<T> decoded = Asn1Element.decode(NAME, tlv, reader);
      // The first two parts are left out, since a tagged key's own content reads as an entry.
      int end = decoded.warnings().isEmpty() ? tlv.end() : firstEntryInside(tlv, 2);
      if (end < tlv.end()) {
        return unreadable(at, end, "its length covers the next entry");
      }
      entries.add(
          new Entry<>(at, Bytes.of(data, at, end), decoded.value(), null, decoded.warnings()));
      return end;
    } catch (TlvException e) {
      endsInsideEntry |= e.kind() == TlvException.Kind.TRUNCATED;
      problem = e.getMessage();
    } catch (SyntaxException e) {
      problem = e.getMessage();
    }
    return unreadable(at, damagedEnd(at), problem);
  }

  private int unreadable(int at, int end, @Nullable String problem) {
    entries.add(new Entry<>(at, Bytes.of(data, at, end), null, problem, List.of()));
    return end;
  }

  /** Returns where the first part that is itself an entry begins, or else the element's end. */
  private int firstEntryInside(Tlv tlv, int firstPart) {
    try {
      List<Tlv> parts = tlv.children();
      for (int i = firstPart; i < parts.size(); i++) {
        if (isReadable(parts.get(i).offset())) {
          return parts.get(i).offset();
        }
      }
      return tlv.end();
    } catch (TlvException e) {
      return tlv.end();
    }
  }

  /** Trusts the length of an entry whose parts add up; else looks for the next readable one. */
  private int damagedEnd(int at) {
    Tlv tlv = tryRead(at);
    if (tlv != null && isWellFormed(at)) {
      return firstEntryInside(tlv, 0);
    }
    int end = at + 1;
    while (end < paddingStart && !isReadable(end)) {
      end++;
    }
    return end;
  }

  private boolean isReadable(int at) {
    Tlv tlv = tryRead(at);
    return tlv != null && valueOf(tlv) != null;
  }

  private @Nullable T valueOf(Tlv tlv) {
    try {
      return Asn1Element.decode(NAME, tlv, reader).value();
    } catch (SyntaxException e) {
      return null;
    }
  }

  private boolean isWellFormed(int at) {
    Tlv tlv = tryRead(at);
    return tlv != null && holdsElements(tlv.valueOffset(), tlv.valueOffset() + tlv.length());
  }

  private boolean holdsElements(int from, int to) {
    try {
      Tlv.readAll(Arrays.copyOfRange(data, from, to));
      return true;
    } catch (TlvException e) {
      return false;
    } finally {
      searchBudget -= to - from;
    }
  }

  /** Returns the element at an offset if it is constructed, as every entry is. */
  private @Nullable Tlv tryRead(int at) {
    if (searchBudget < 0 || !Tags.isConstructed(data[at]) || isPadding(at)) {
      return null;
    }
    try {
      Tlv tlv = Tlv.read(data, at);
      searchBudget -= tlv.end() - at;
      return tlv;
    } catch (TlvException e) {
      // An indefinite length may have been followed to the end of the file.
      boolean indefinite =
          at + 1 < data.length
              && (data[at + 1] == (byte) INDEFINITE_LENGTH || Tags.isMultiByte(data[at]));
      searchBudget -= indefinite ? data.length - at : 16;
      endsInsideEntry |= e.kind() == TlvException.Kind.TRUNCATED;
      return null;
    }
  }
}
