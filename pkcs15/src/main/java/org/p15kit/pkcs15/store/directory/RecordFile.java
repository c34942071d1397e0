package org.p15kit.pkcs15.store.directory;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.p15kit.cardio.apdu.Secrecy;
import org.p15kit.cardio.iso.FilePath;
import org.p15kit.pkcs15.card.CardFiles;
import org.p15kit.pkcs15.card.FileContent;
import org.p15kit.pkcs15.model.NoRoomException;

/**
 * A directory of linear records, one entry to a record. A removed entry is erased, and the last one
 * is copied to its record, so that erased records lie only at the end. An entry is written only to
 * a blank record, and with an {@link EndMark}.
 */
final class RecordFile implements EntryFile {
  /** A record's bytes, and its entry, which is empty if it is erased or torn. */
  @SuppressWarnings("ArrayRecordComponent")
  record Stored(byte[] bytes, byte[] entry) {
    boolean isLive() {
      return entry.length > 0;
    }

    boolean isDirty() {
      return !isLive() && !FileContent.isBlank(bytes.clone());
    }
  }

  /** What an erased record holds, because a card cannot be told to keep an empty one. */
  static final int ERASED_LENGTH = 2;

  private final String name;
  private final List<Stored> records;
  private final int fixedLength;
  private final int maxWrite;
  private final Capacity capacity;

  /** What the records took when they were read: that much fits without asking the card. */
  private final int knownRoom;

  /** The fixed length is 0 where records vary. */
  RecordFile(String name, List<Stored> records, int fixedLength, int maxWrite, Capacity capacity) {
    this.name = name;
    this.records = new ArrayList<>(records);
    this.fixedLength = fixedLength;
    this.maxWrite = maxWrite;
    this.capacity = capacity;
    this.knownRoom = total();
  }

  @Override
  public EntryFile copy() {
    return new RecordFile(name, records, fixedLength, maxWrite, capacity);
  }

  @Override
  public List<byte[]> entries() {
    return records.stream().filter(Stored::isLive).map(Stored::entry).toList();
  }

  @Override
  public boolean isUnchanged(int index, CardFiles files, FilePath file) throws IOException {
    int at = livePositions().get(index);
    return Arrays.equals(
        files.readRecord(file, at + 1, Secrecy.PUBLIC).orElse(null), records.get(at).bytes());
  }

  @Override
  public boolean hasGaps() {
    return firstErased() < entries().size();
  }

  @Override
  public boolean hasRemains() {
    return records.stream().anyMatch(Stored::isDirty);
  }

  @Override
  public boolean hasRoom(int bytes) throws IOException {
    return fits(sizeOf(entries()) + bytes);
  }

  @Override
  public void append(List<byte[]> entries, int spare, Writes out) throws IOException {
    List<byte[]> marked = entries.stream().map(this::marked).toList();
    requireRoom(sizeOf(entries()) + spare, sizeOf(marked));
    for (byte[] entry : marked) {
      put(firstErased(), entry, out);
    }
  }

  @Override
  public void remove(int index, Writes out) throws IOException {
    erase(livePositions().get(index), out);
    // If there is no room for the copy, a gap is better than a key that cannot be deleted.
    if (hasGaps()
        && fits(total() - records.get(firstErased()).bytes().length + sizeOf(List.of(last())))) {
      fillWithLast(out);
    }
  }

  @Override
  public void tidy(Writes out) throws IOException {
    for (int at = 0; at < records.size(); at++) {
      if (records.get(at).isDirty()) {
        erase(at, out);
      }
    }
    while (hasGaps()) {
      fillWithLast(out);
    }
  }

  @Override
  public void overwrite(List<byte[]> entries, Writes out) throws IOException {
    for (int at = 0; at < Math.max(entries.size(), records.size()); at++) {
      write(at, at < entries.size() ? entries.get(at) : new byte[0], out);
    }
  }

  private void fillWithLast(Writes out) throws IOException {
    int last = Collections.max(livePositions());
    put(firstErased(), last(), out);
    erase(last, out);
  }

  private byte[] last() {
    return marked(EntryPadding.strip(records.get(Collections.max(livePositions())).entry()));
  }

  private byte[] marked(byte[] entry) {
    byte[] marked = EndMark.add(entry);
    return marked.length <= longestRecord() ? marked : entry;
  }

  private void put(int at, byte[] entry, Writes out) throws IOException {
    if (at < records.size() && records.get(at).isDirty()) {
      erase(at, out);
    }
    write(at, entry, out);
  }

  private void erase(int at, Writes out) throws IOException {
    write(at, new byte[0], out);
  }

  private void write(int at, byte[] entry, Writes out) throws IOException {
    if (entry.length > longestRecord()) {
      throw new NoRoomException("one record of " + name, entry.length, longestRecord());
    }
    int length = Math.max(Math.max(entry.length, ERASED_LENGTH), fixedLength);
    Stored record = new Stored(Arrays.copyOf(entry, length), entry);
    boolean isNew = at == records.size();
    int growth = length - (isNew ? 0 : records.get(at).bytes().length);
    if (at >= FileContent.MAX_RECORDS) {
      throw new NoRoomException(name, growth, 0);
    }
    requireRoom(total(), growth);
    if (isNew) {
      records.add(record);
    } else {
      records.set(at, record);
    }
    out.record(at + 1, record.bytes(), isNew);
  }

  private int longestRecord() {
    return fixedLength > 0 ? fixedLength : maxWrite;
  }

  private void requireRoom(int used, int more) throws IOException {
    if (!fits(used + more)) {
      throw new NoRoomException(name, more, Math.max(0, capacity.bytes() - used));
    }
  }

  private boolean fits(int size) throws IOException {
    return size <= knownRoom || size <= capacity.bytes();
  }

  private int total() {
    return records.stream().mapToInt(record -> record.bytes().length).sum();
  }

  private int sizeOf(List<byte[]> entries) {
    return entries.stream().mapToInt(entry -> Math.max(entry.length, fixedLength)).sum();
  }

  /** Returns the position of the first erased record, or else that of a new one. */
  private int firstErased() {
    return (int) records.stream().takeWhile(Stored::isLive).count();
  }

  private List<Integer> livePositions() {
    return IntStream.range(0, records.size()).filter(i -> records.get(i).isLive()).boxed().toList();
  }
}
