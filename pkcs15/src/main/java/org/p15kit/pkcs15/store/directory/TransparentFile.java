package org.p15kit.pkcs15.store.directory;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.p15kit.pkcs15.card.FileContent;
import org.p15kit.pkcs15.model.NoRoomException;
import org.p15kit.pkcs15.model.RefusedException;
import org.p15kit.pkcs15.syntax.Bytes;

/**
 * A directory in a transparent file. An entry that must go or grow is moved towards the end, past
 * as many others at a time as one command holds, until the rest of the file fits one command. Where
 * two neighbours are too large for that, one is padded to cover the other ({@link EntryPadding}).
 * Only an entry that no single command can cover is erased first, which leaves a gap until another
 * entry has taken its place.
 */
final class TransparentFile implements EntryFile {
  /** A live entry, or a gap between entries. */
  record Segment(Bytes bytes, boolean live) {
    Segment(byte[] entry) {
      this(Bytes.of(entry), true);
    }

    byte[] array() {
      return bytes.toArray();
    }

    int size() {
      return bytes.length();
    }
  }

  private final String name;
  private final int maxWrite;
  private final Capacity capacity;
  private List<Segment> segments;
  private byte[] image;

  /** The segments lie end to end from the start of the image, which is as much as has been read. */
  TransparentFile(
      String name, byte[] image, List<Segment> segments, int maxWrite, Capacity capacity) {
    this.name = name;
    this.image = image.clone();
    this.segments = List.copyOf(segments);
    this.maxWrite = maxWrite;
    this.capacity = capacity;
  }

  @Override
  public EntryFile copy() {
    return new TransparentFile(name, image, segments, maxWrite, capacity);
  }

  @Override
  public List<byte[]> entries() {
    return segments.stream().filter(Segment::live).map(Segment::array).toList();
  }

  @Override
  public boolean hasGaps() {
    return segments.stream().anyMatch(segment -> !segment.live());
  }

  @Override
  public void append(List<byte[]> entries, Writes out) throws IOException {
    int needed = entries.stream().mapToInt(entry -> entry.length).sum();
    if (hasGaps() || !fits(end() + needed)) {
      compact(out);
    }
    requireRoom(needed);
    clearTail(out);
    List<Segment> batch = new ArrayList<>();
    for (byte[] entry : entries) {
      if (!batch.isEmpty() && size(batch) + entry.length > maxWrite) {
        appendBatch(batch, out);
        batch.clear();
      }
      batch.add(new Segment(entry));
    }
    appendBatch(batch, out);
  }

  @Override
  public void remove(int index, Writes out) throws IOException {
    if (!removeSegment(position(index), out)) {
      throw new RefusedException(
          RefusedException.Reason.UNSUPPORTED,
          "The entries of %s are too large for this card to remove one safely in so full a file. Delete the last one first."
              .formatted(name));
    }
  }

  @Override
  public boolean replace(int index, byte[] entry, Writes out) throws IOException {
    int at = position(index);
    requireRoom(entry.length - segments.get(at).size());
    clearTail(out);
    while (!tryWrite(with(at, at + 1, new Segment(entry)), out)) {
      int moved = moveTowardsEnd(at, out);
      if (moved == at) {
        return cover(at, at + 1, entry, out);
      }
      at = moved;
    }
    return true;
  }

  @Override
  public boolean rewrite(List<byte[]> entries, Writes out) throws IOException {
    List<Segment> next = entries.stream().map(entry -> new Segment(entry)).toList();
    requireRoom(size(next) - end());
    clearTail(out);
    return tryWrite(next, out);
  }

  @Override
  public void compact(Writes out) throws IOException {
    for (int at = segments.size() - 1; at >= 0; at--) {
      if (at < segments.size() && !segments.get(at).live()) {
        removeSegment(at, out);
      }
    }
    for (int at = 0; at < segments.size(); at++) {
      passPaddingOn(at, out);
    }
  }

  private boolean removeSegment(int position, Writes out) throws IOException {
    clearTail(out);
    int at = position;
    while (!tryWrite(with(at, at + 1), out)) {
      if (at == segments.size() - 1) {
        // Erasing the tag is the commit. The rest of the entry is zeroed afterwards.
        write(end() - segments.get(at).size(), new byte[1], out);
        segments = with(at, at + 1);
        clearTail(out);
        return true;
      }
      int moved = moveTowardsEnd(at, out);
      if (moved == at) {
        return cover(at, at + 2, segments.get(at + 1).array(), out)
            || (at > 0 && cover(at - 1, at + 1, segments.get(at - 1).array(), out))
            || fillWithLast(at, out);
      }
      at = moved;
    }
    return true;
  }

  /**
   * Gives a segment's place to the last entry. If that is too large, the segment's neighbour is
   * copied to the end, and comes back to fill the place of both. Pulling the card may leave a gap
   * or a repeated entry.
   */
  private boolean fillWithLast(int at, Writes out) throws IOException {
    int to = at + 1;
    byte[] padded = padTo(segments.get(segments.size() - 1), segments.subList(at, to));
    while (padded == null && to < segments.size()) {
      Segment neighbour = segments.get(to++);
      if (neighbour.live()) {
        Segment copy = new Segment(EntryPadding.strip(neighbour.array()));
        padded = padTo(copy, segments.subList(at, to));
        if (padded == null || !fits(end() + copy.size())) {
          return false;
        }
        appendBatch(List.of(copy), out);
      }
    }
    if (padded == null) {
      return false;
    }
    List<Segment> next = with(at, to, new Segment(padded));
    if (!tryWrite(next, out)) {
      writeTagLast(size(segments.subList(0, at)), padded, out);
      segments = next;
    }
    return removeSegment(segments.size() - 1, out);
  }

  private static byte @Nullable [] padTo(Segment entry, List<Segment> place) {
    return entry.live() ? EntryPadding.pad(entry.array(), new byte[size(place)]) : null;
  }

  /** Moves a segment behind as many others as one command reaches, and returns its new position. */
  private int moveTowardsEnd(int at, Writes out) {
    int to = at;
    while (to + 1 < segments.size() && size(segments.subList(at, to + 2)) <= maxWrite) {
      to++;
    }
    List<Segment> next = new ArrayList<>(segments);
    Collections.rotate(next.subList(at, to + 1), -1);
    return tryWrite(next, out) ? to : at;
  }

  /** Puts one padded entry in the place of some segments. */
  private boolean cover(int from, int to, byte[] entry, Writes out) {
    byte[] padded = EntryPadding.pad(entry, join(segments.subList(from, to)));
    if (padded == null || !tryWrite(with(from, to, new Segment(padded)), out)) {
      return false;
    }
    blankPadding(from, out);
    return true;
  }

  /** Hands an entry's padding to the next entry, or drops it at the end of the file. */
  private void passPaddingOn(int at, Writes out) {
    Segment bare = new Segment(EntryPadding.strip(segments.get(at).array()));
    if (!segments.get(at).live() || bare.size() == segments.get(at).size()) {
      return;
    }
    if (tryWrite(with(at, at + 1, bare), out) || at == segments.size() - 1) {
      return;
    }
    byte[] both = join(segments.subList(at, at + 2));
    byte[] padded =
        EntryPadding.pad(
            segments.get(at + 1).array(), Arrays.copyOfRange(both, bare.size(), both.length));
    if (padded != null && tryWrite(with(at, at + 2, bare, new Segment(padded)), out)) {
      blankPadding(at + 1, out);
    }
  }

  private void blankPadding(int at, Writes out) {
    segments = with(at, at + 1, new Segment(EntryPadding.blank(segments.get(at).array())));
    writeFromTheBack(Arrays.copyOf(join(segments), end()), out);
  }

  private void appendBatch(List<Segment> batch, Writes out) {
    List<Segment> next = with(segments.size(), segments.size(), batch.toArray(Segment[]::new));
    if (!tryWrite(next, out)) {
      writeTagLast(end(), join(batch), out);
      segments = next;
    }
  }

  /** Writes an entry that is too large for one command. It reads as erased until the last one. */
  private void writeTagLast(int start, byte[] entry, Writes out) {
    byte[] erased = entry.clone();
    erased[0] = 0;
    for (int from = 0; from < erased.length; from += maxWrite) {
      int to = Math.min(erased.length, from + maxWrite);
      write(start + from, Arrays.copyOfRange(erased, from, to), out);
    }
    write(start, new byte[] {entry[0]}, out);
  }

  /** Zeroes what an interrupted write left behind the last entry. Its length bytes go last. */
  private void clearTail(Writes out) {
    int end = end();
    int last = image.length - 1;
    while (last >= end && (image[last] == 0 || image[last] == (byte) 0xFF)) {
      last--;
    }
    if (last >= end) {
      writeFromTheBack(Arrays.copyOf(join(segments), last + 1), out);
    }
  }

  private void writeFromTheBack(byte[] wanted, Writes out) {
    int first = Arrays.mismatch(wanted, 0, wanted.length, image, 0, wanted.length);
    int to = first < 0 ? 0 : lastDifference(wanted) + 1;
    while (first >= 0 && to > first) {
      // No write starts inside the tag and length at the front.
      int from = to - first <= maxWrite ? first : Math.max(to - maxWrite, first + 4);
      write(from, Arrays.copyOfRange(wanted, from, to), out);
      to = from;
    }
  }

  /** Makes the file hold these segments, and returns true, if one command can do it. */
  private boolean tryWrite(List<Segment> next, Writes out) {
    byte[] wanted = Arrays.copyOf(join(next), Math.max(size(next), end()));
    int first = Arrays.mismatch(wanted, image);
    if (first >= 0 && first < wanted.length) {
      int to = lastDifference(wanted) + 1;
      if (to - first > maxWrite) {
        return false;
      }
      write(first, Arrays.copyOfRange(wanted, first, to), out);
    }
    segments = next;
    return true;
  }

  private int lastDifference(byte[] wanted) {
    int last = wanted.length - 1;
    while (last < image.length && wanted[last] == image[last]) {
      last--;
    }
    return last;
  }

  private void write(int offset, byte[] bytes, Writes out) {
    image = Arrays.copyOf(image, Math.max(image.length, offset + bytes.length));
    System.arraycopy(bytes, 0, image, offset, bytes.length);
    out.binary(offset, bytes);
  }

  private void requireRoom(int more) throws IOException {
    if (!fits(end() + more)) {
      throw new NoRoomException(name, more, capacity.bytes() - end());
    }
  }

  private boolean fits(int size) throws IOException {
    return size <= image.length || size <= capacity.bytes();
  }

  private int position(int index) {
    return IntStream.range(0, segments.size())
        .filter(at -> segments.get(at).live())
        .skip(index)
        .findFirst()
        .orElseThrow();
  }

  private List<Segment> with(int from, int to, Segment... instead) {
    List<Segment> next = new ArrayList<>(segments.subList(0, from));
    next.addAll(List.of(instead));
    next.addAll(segments.subList(to, segments.size()));
    return next;
  }

  private int end() {
    return size(segments);
  }

  private static int size(List<Segment> some) {
    return some.stream().mapToInt(Segment::size).sum();
  }

  private static byte[] join(List<Segment> some) {
    return FileContent.join(some.stream().map(Segment::array).toList());
  }
}
