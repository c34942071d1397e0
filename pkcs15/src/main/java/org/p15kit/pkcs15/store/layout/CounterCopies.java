package org.p15kit.pkcs15.store.layout;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.zip.CRC32;
import org.jspecify.annotations.Nullable;
import org.p15kit.pkcs15.card.Patch;
import org.p15kit.pkcs15.syntax.Bytes;
import org.p15kit.pkcs15.syntax.Path;
import org.p15kit.pkcs15.syntax.Pkcs15Object;

/**
 * The counter of version 2: two copies behind the attributes, of which the higher counts and the
 * other is overwritten. A copy's checksum binds it to the state, the attributes and the SKDF entry.
 *
 * @param binding the bytes that the checksums cover besides the copy
 * @param spareOffset where in the metadata the copy lies that does not count
 */
public record CounterCopies(
    @Nullable Long value, long uses, boolean isTorn, Bytes binding, int spareOffset)
    implements StoredCounter {
  private static final int HEADER = 2;
  private static final int COPY = KeyState.COUNTERS_LENGTH + Integer.BYTES;

  /** A tag and length, the copies, and the length of the state and attributes. */
  public static final int LENGTH = HEADER + 2 * COPY + Short.BYTES;

  private static final byte TAG = (byte) 0xC2;

  private record Copy(long counter, long uses) {}

  /** Returns the field for a new key, whose state and attributes are the head. */
  public static byte[] encode(Pkcs15Object key, byte[] head, KeyState state) {
    byte[] copy = copy(binding(key, head), state.counter(), state.uses());
    return ByteBuffer.allocate(LENGTH)
        .put(new byte[] {TAG, LENGTH - HEADER})
        .put(copy)
        .put(copy)
        .putShort((short) head.length)
        .array();
  }

  /** Returns the length of the head before a field, or -1 if the bytes do not begin with one. */
  public static int headLength(byte[] field) {
    return field.length >= LENGTH && field[0] == TAG && field[1] == LENGTH - HEADER
        ? ByteBuffer.wrap(field).getChar(LENGTH - Short.BYTES)
        : -1;
  }

  /** Returns null unless a copy in the field belongs to this entry and this head. */
  public static @Nullable CounterCopies decode(Pkcs15Object key, byte[] head, byte[] field) {
    if (headLength(field) != head.length) {
      return null;
    }
    Bytes binding = binding(key, head);
    Copy first = read(binding, field, HEADER);
    Copy second = read(binding, field, HEADER + COPY);
    Comparator<Copy> order = Comparator.comparingLong(Copy::counter).thenComparingLong(Copy::uses);
    boolean firstCounts = Comparator.nullsFirst(order).compare(first, second) >= 0;
    Copy good = firstCounts ? first : second;
    return good == null
        ? null
        : new CounterCopies(
            good.counter() == KeyState.NO_COUNTER ? null : good.counter(),
            good.uses(),
            first == null || second == null,
            binding,
            head.length + HEADER + (firstCounts ? COPY : 0));
  }

  /** Returns the value of a key's data object without the field, if it has one. */
  public static byte[] strip(byte[] value) {
    int end = value.length - LENGTH;
    return end > 0
            && headLength(Arrays.copyOfRange(value, end, value.length)) == KeyState.LENGTH + end
        ? Arrays.copyOf(value, end)
        : value;
  }

  @Override
  public List<Patch> advance(@Nullable Long counter, long used) {
    return List.of(new Patch(spareOffset, copy(binding, counter, used)));
  }

  private static @Nullable Copy read(Bytes binding, byte[] field, int at) {
    ByteBuffer in = ByteBuffer.wrap(field).position(at);
    Copy copy = new Copy(in.getLong(), Integer.toUnsignedLong(in.getInt()));
    byte[] expected = copy(binding, copy.counter(), copy.uses());
    return Arrays.equals(expected, 0, COPY, field, at, at + COPY) ? copy : null;
  }

  private static byte[] copy(Bytes binding, @Nullable Long counter, long uses) {
    byte[] counters = KeyState.counters(counter, uses);
    CRC32 crc = new CRC32();
    crc.update(binding.toArray());
    crc.update(counters);
    return ByteBuffer.allocate(COPY).put(counters).putInt((int) crc.getValue()).array();
  }

  /**
   * Of the path only the file's own id counts, since a value may move and OpenSC respells paths.
   */
  private static Bytes binding(Pkcs15Object key, byte[] head) {
    Path path = key.path();
    int file =
        path == null || path.file() == null ? 0 : Objects.requireNonNull(path.file()).lastId();
    byte[] id = Objects.requireNonNullElse(key.iD(), Bytes.EMPTY).toArray();
    return Bytes.of(
        ByteBuffer.allocate(id.length + Short.BYTES + head.length)
            .put(id)
            .putShort((short) file)
            .put(head)
            .array());
  }
}
