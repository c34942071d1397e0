package org.p15kit.pkcs15.store.directory;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.p15kit.ber.Tlv;
import org.p15kit.cardio.apdu.Secrecy;
import org.p15kit.cardio.iso.FilePath;
import org.p15kit.pkcs15.card.CardFiles;
import org.p15kit.pkcs15.card.FileContent;
import org.p15kit.pkcs15.card.Patch;
import org.p15kit.pkcs15.card.Region;
import org.p15kit.pkcs15.model.NoRoomException;
import org.p15kit.pkcs15.syntax.Entry;

/**
 * A directory in a transparent file. An entry is written without its tag, which follows in a write
 * of one byte. It moves only by being copied to free bytes, and its old place is erased afterwards.
 */
final class TransparentFile implements EntryFile {
  /** A range of the file. */
  record Span(int start, int end) {
    int size() {
      return end - start;
    }
  }

  private final String name;
  private final Capacity capacity;

  /** The entries that are to stay, in order. The image may still hold others. */
  private final List<Span> live;

  /** As much of the file as has been read. The rest is blank. */
  private byte[] image;

  TransparentFile(String name, byte[] image, List<Span> entries, Capacity capacity) {
    this.name = name;
    this.image = image.clone();
    this.live = new ArrayList<>(entries);
    this.capacity = capacity;
  }

  @Override
  public EntryFile copy() {
    return new TransparentFile(name, image, live, capacity);
  }

  @Override
  public List<byte[]> entries() {
    return IntStream.range(0, live.size()).mapToObj(this::entry).toList();
  }

  @Override
  public boolean isUnchanged(int index, CardFiles files, FilePath file) throws IOException {
    Region region = new Region(file, live.get(index).start(), live.get(index).size());
    return Arrays.equals(files.read(region, Secrecy.PUBLIC), entry(index));
  }

  @Override
  public boolean hasGaps() {
    return IntStream.range(0, live.size()).anyMatch(at -> gapBefore(at).size() > 0);
  }

  @Override
  public boolean hasRemains() {
    return endOfContent(new Span(end(), image.length)) > end();
  }

  @Override
  public boolean hasRoom(int bytes) throws IOException {
    return fits(end() + bytes);
  }

  @Override
  public void append(List<byte[]> entries, int spare, Writes out) throws IOException {
    List<byte[]> even = EntryPadding.evenOut(entries);
    List<byte[]> added = hasRoom(FileContent.join(even).length + spare) ? even : entries;
    byte[] bytes = FileContent.join(added);
    if (!hasRoom(bytes.length + spare)) {
      throw new NoRoomException(name, bytes.length, Math.max(0, capacity.bytes() - end() - spare));
    }
    clearRemains(out);
    write(tagLast(end(), bytes, added.size() == 1 ? 0 : Entry.UNFINISHED_TAG), out);
    added.forEach(entry -> live.add(new Span(end(), end() + entry.length)));
  }

  @Override
  public void remove(int index, Writes out) throws IOException {
    clearRemains(out);
    closeGap(index, live.remove(index), out);
    clearRemains(out);
  }

  @Override
  public void tidy(Writes out) throws IOException {
    // A torn entry at the end would count once the gap that marks it as unfinished is closed.
    clearRemains(out);
    for (int at = 0; at < live.size(); at++) {
      closeGap(at, null, out);
    }
    clearRemains(out);
  }

  @Override
  public void removePadding(Writes out) throws IOException {
    for (int at = 0; at < live.size(); at++) {
      while (gapBefore(at).size() < bare(at).length && !isTight(at)) {
        moveToEnd(at, out);
      }
      if (!isTight(at)) {
        moveIntoGap(at, at, bare(at), null, out);
      }
    }
    clearRemains(out);
  }

  @Override
  public void overwrite(List<byte[]> entries, Writes out) throws IOException {
    byte[] bytes = FileContent.join(entries);
    if (!fits(bytes.length)) {
      throw new NoRoomException(name, bytes.length - end(), capacity.bytes() - end());
    }
    byte[] wanted =
        Arrays.copyOf(bytes, Math.max(bytes.length, endOfContent(new Span(0, image.length))));
    int from = Arrays.mismatch(wanted, image);
    int to = wanted.length;
    while (to > 0 && to <= image.length && wanted[to - 1] == image[to - 1]) {
      to--;
    }
    if (from >= 0 && from < to) {
      write(List.of(new Patch(from, Arrays.copyOfRange(wanted, from, to))), out);
    }
    live.clear();
    entries.forEach(entry -> live.add(new Span(end(), end() + entry.length)));
  }

  /**
   * Fills the gap before an entry with the last one. If that is too large, the entry behind the gap
   * is copied to the end, which widens the gap and makes it the last.
   *
   * @param removed the entry that is still on the card within the gap, if any
   */
  private void closeGap(int position, @Nullable Span removed, Writes out) throws IOException {
    int at = position;
    Span old = removed;
    while (at < live.size() && gapBefore(at).size() > 0) {
      int last = live.size() - 1;
      byte[] filling = filling(at, last);
      if (filling != null) {
        moveIntoGap(at++, last, filling, old, out);
        old = null;
      } else if (hasRoom(copyOf(at).length)) {
        moveToEnd(at, out);
      } else {
        // In a full file the gap is passed on to the place of a smaller entry.
        int smaller = lastThatFits(at);
        Span vacated = live.get(smaller);
        moveIntoGap(
            at,
            smaller,
            requireNonNull(EntryPadding.pad(entry(smaller), gapBefore(at).size())),
            old,
            out);
        at = smaller + 1;
        old = vacated;
      }
    }
  }

  /** Returns the last entry as it goes into a gap: padded, unless the rest has another use. */
  private byte @Nullable [] filling(int at, int last) {
    int rest = gapBefore(at).size() - bare(last).length;
    return rest >= 0 && (at == last || rest >= bare(last - 1).length)
        ? bare(last)
        : EntryPadding.pad(entry(last), gapBefore(at).size());
  }

  private int lastThatFits(int at) throws IOException {
    for (int later = live.size() - 1; later >= at; later--) {
      if (EntryPadding.pad(entry(later), gapBefore(at).size()) != null) {
        return later;
      }
    }
    throw new NoRoomException(
        name + ", to move an entry safely", copyOf(at).length, capacity.bytes() - end());
  }

  private void moveToEnd(int at, Writes out) throws IOException {
    append(List.of(copyOf(at)), 0, out);
    live.remove(at);
  }

  /** A successor's mark stays, since the entry that it replaces may still be on the card. */
  private byte[] copyOf(int at) {
    return EntryPadding.mark(entry(at)) == null ? bare(at) : entry(at);
  }

  /**
   * Writes an entry at the start of a gap, which is erased first, since new and old bytes might add
   * up to an entry. Readers skip what lies behind an erased tag and a length of one byte, so such
   * an entry goes straight over the one that it replaces.
   */
  private void moveIntoGap(int at, int from, byte[] entry, @Nullable Span removed, Writes out) {
    Span gap = gapBefore(at);
    boolean hasShortLength = entry.length > 1 && entry[1] > 0;
    int covered =
        hasShortLength && removed != null && removed.start() == gap.start() ? removed.size() : 0;
    List<Patch> patches = new ArrayList<>();
    int dirty = endOfContent(gap) - gap.start() - covered;
    if (dirty > 0) {
      patches.add(new Patch(gap.start() + covered, new byte[dirty]));
    }
    patches.addAll(tagLast(gap.start(), Arrays.copyOf(entry, Math.max(entry.length, covered)), 0));
    write(patches, out);
    live.remove(from);
    live.add(at, new Span(gap.start(), gap.start() + entry.length));
  }

  private static List<Patch> tagLast(int start, byte[] bytes, int meanwhile) {
    byte[] hidden = bytes.clone();
    hidden[0] = (byte) meanwhile;
    return List.of(new Patch(start, hidden), Patch.ofByte(start, bytes[0]));
  }

  /** Erases all behind the last entry. */
  private void clearRemains(Writes out) {
    int length = endOfContent(new Span(end(), image.length)) - end();
    if (length > 0) {
      write(List.of(new Patch(end(), new byte[length])), out);
    }
  }

  private void write(List<Patch> patches, Writes out) {
    for (Patch patch : patches) {
      image = Arrays.copyOf(image, Math.max(image.length, patch.end()));
      System.arraycopy(patch.bytes(), 0, image, patch.offset(), patch.bytes().length);
    }
    out.binary(patches);
  }

  /** Returns where the blank bytes at the end of a range begin. */
  private int endOfContent(Span range) {
    int end = range.end();
    while (end > range.start() && Tlv.isPadding(image[end - 1])) {
      end--;
    }
    return end;
  }

  private boolean isTight(int at) {
    return gapBefore(at).size() == 0 && bare(at).length == live.get(at).size();
  }

  private Span gapBefore(int at) {
    return new Span(at == 0 ? 0 : live.get(at - 1).end(), live.get(at).start());
  }

  private byte[] entry(int at) {
    return Arrays.copyOfRange(image, live.get(at).start(), live.get(at).end());
  }

  private byte[] bare(int at) {
    return EntryPadding.strip(entry(at));
  }

  private boolean fits(int size) throws IOException {
    return size <= image.length || size <= capacity.bytes();
  }

  private int end() {
    return live.isEmpty() ? 0 : live.get(live.size() - 1).end();
  }
}
