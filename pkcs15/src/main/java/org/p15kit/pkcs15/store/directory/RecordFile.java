package org.p15kit.pkcs15.store.directory;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.p15kit.pkcs15.card.FileContent;
import org.p15kit.pkcs15.model.NoRoomException;

/**
 * A directory of linear records, one entry to a record. A removed entry is overwritten with the
 * last one, whose own record is then erased, so that erased records lie only at the end.
 */
final class RecordFile implements EntryFile {
  private final String name;
  private final int fixedLength;
  private final int maxWrite;
  private final Capacity capacity;

  /** Each record's entry; empty where it is erased. */
  private final List<byte[]> records;

  private final List<Integer> sizes;

  /** The fixed length is 0 where records vary. */
  RecordFile(
      String name,
      List<byte[]> entries,
      List<Integer> sizes,
      int fixedLength,
      int maxWrite,
      Capacity capacity) {
    this.name = name;
    this.records = new ArrayList<>(entries);
    this.sizes = new ArrayList<>(sizes);
    this.fixedLength = fixedLength;
    this.maxWrite = maxWrite;
    this.capacity = capacity;
  }

  @Override
  public EntryFile copy() {
    return new RecordFile(name, records, sizes, fixedLength, maxWrite, capacity);
  }

  @Override
  public List<byte[]> entries() {
    return records.stream().filter(entry -> entry.length > 0).toList();
  }

  @Override
  public boolean hasGaps() {
    return firstErased() < entries().size();
  }

  @Override
  public void append(List<byte[]> entries, Writes out) throws IOException {
    requireRoom(sizeOf(entries()), sizeOf(entries));
    for (byte[] entry : entries) {
      put(firstErased(), entry, out);
    }
  }

  @Override
  public void remove(int index, Writes out) throws IOException {
    fillWithLast(livePositions().get(index), out);
  }

  @Override
  public boolean replace(int index, byte[] entry, Writes out) throws IOException {
    put(livePositions().get(index), entry, out);
    return true;
  }

  @Override
  public void compact(Writes out) throws IOException {
    while (hasGaps()) {
      fillWithLast(firstErased(), out);
    }
  }

  private void fillWithLast(int at, Writes out) throws IOException {
    int last = Collections.max(livePositions());
    byte[] moved = records.get(last);
    if (at != last && (fixedLength > 0 || fits(total() - sizes.get(at) + moved.length))) {
      put(at, moved, out);
      put(last, new byte[0], out);
    } else if (records.get(at).length > 0) {
      // If there is no room for the copy, a gap is better than a key that cannot be deleted.
      put(at, new byte[0], out);
    } else {
      throw new NoRoomException(name, moved.length, capacity.bytes() - total());
    }
  }

  private void put(int at, byte[] entry, Writes out) throws IOException {
    int limit = fixedLength > 0 ? fixedLength : maxWrite;
    if (entry.length > limit) {
      throw new NoRoomException("one record of " + name, entry.length, limit);
    }
    // Two bytes, because a card cannot be told to keep an empty record.
    byte[] bytes = Arrays.copyOf(entry, Math.max(Math.max(entry.length, 2), fixedLength));
    boolean isNew = at == records.size();
    int growth = bytes.length - (isNew ? 0 : sizes.get(at));
    if (at >= FileContent.MAX_RECORDS) {
      throw new NoRoomException(name, growth, 0);
    }
    requireRoom(total(), growth);
    if (isNew) {
      records.add(entry);
      sizes.add(bytes.length);
    } else {
      records.set(at, entry);
      sizes.set(at, bytes.length);
    }
    out.record(at + 1, bytes, isNew);
  }

  private void requireRoom(int used, int more) throws IOException {
    if (!fits(used + more)) {
      throw new NoRoomException(name, more, capacity.bytes() - used);
    }
  }

  private boolean fits(int size) throws IOException {
    return size <= total() || size <= capacity.bytes();
  }

  private int total() {
    return sizes.stream().mapToInt(Integer::intValue).sum();
  }

  private int sizeOf(List<byte[]> entries) {
    return entries.stream().mapToInt(entry -> Math.max(entry.length, fixedLength)).sum();
  }

  /** Returns the position of the first erased record, or else that of a new one. */
  private int firstErased() {
    return (int) records.stream().takeWhile(entry -> entry.length > 0).count();
  }

  private List<Integer> livePositions() {
    return IntStream.range(0, records.size())
        .filter(i -> records.get(i).length > 0)
        .boxed()
        .toList();
  }
}
