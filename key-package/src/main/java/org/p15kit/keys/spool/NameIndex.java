package org.p15kit.keys.spool;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.BitSet;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.p15kit.keys.crypto.Randoms;

/**
 * Finds the positions in a list that have a name, at 8 bytes for each. It keeps hashes in place of
 * the names, so the caller compares the name at each position that it is given. Immutable.
 */
public final class NameIndex {
  /** Random, so that no file can be made whose names all collide. */
  private static final long SEED = ByteBuffer.wrap(Randoms.bytes(Long.BYTES)).getLong();

  private static final int POSITION_BITS = 28;
  private static final long POSITION_MASK = (1L << POSITION_BITS) - 1;

  /** Each is a hash followed by a position, so sorting leaves a name's positions in order. */
  private final long[] entries;

  private final int size;

  private NameIndex(long[] entries, int size) {
    this.entries = entries;
    this.size = size;
    Arrays.sort(entries, 0, size);
  }

  /** Indexes the positions below {@code count}. One whose name is null is left out. */
  public static NameIndex of(int count, IntFunction<@Nullable String> nameAt) {
    Builder index = new Builder(count);
    for (int position = 0; position < count; position++) {
      index.add(nameAt.apply(position), position);
    }
    return index.build();
  }

  /** Returns, in order, every position with this name, and rarely one with another. */
  public IntStream candidates(String name) {
    long hash = hash(name);
    int found = Arrays.binarySearch(entries, 0, size, hash);
    return IntStream.range(found < 0 ? -found - 1 : found, size)
        .takeWhile(at -> hashAt(at) == hash)
        .map(this::positionAt);
  }

  /** Returns the positions whose name an earlier one has. */
  public BitSet repeats(IntFunction<@Nullable String> nameAt) {
    BitSet suspects = new BitSet();
    for (int at = 1; at < size; at++) {
      if (hashAt(at) == hashAt(at - 1)) {
        suspects.set(positionAt(at));
      }
    }
    BitSet repeats = new BitSet();
    // In the list's order, in which a spool is quickest to read.
    for (int position : (Iterable<Integer>) suspects.stream()::iterator) {
      String name = nameAt.apply(position);
      repeats.set(
          position,
          name != null
              && candidates(name)
                  .takeWhile(earlier -> earlier < position)
                  .anyMatch(earlier -> name.equals(nameAt.apply(earlier))));
    }
    return repeats;
  }

  private long hashAt(int at) {
    return entries[at] & ~POSITION_MASK;
  }

  private int positionAt(int at) {
    return (int) (entries[at] & POSITION_MASK);
  }

  private static long hash(String name) {
    long hash = SEED;
    for (int at = 0; at < name.length(); at++) {
      hash = (hash ^ (hash >>> 32) ^ name.charAt(at)) * 0x9E3779B97F4A7C15L;
    }
    return hash & ~POSITION_MASK;
  }

  /** Collects names, any number for each position. It builds one index. */
  public static final class Builder {
    private final int expected;
    private long[] entries = {};
    private int size;

    /** Takes the likely number of names, if there is any at all. */
    public Builder(int expected) {
      this.expected = expected;
    }

    /** Adds a name, unless it is null. */
    public void add(@Nullable String name, int position) {
      if (position > POSITION_MASK) {
        throw new IllegalArgumentException("too many keys to index");
      } else if (name != null) {
        if (size == entries.length) {
          entries = Arrays.copyOf(entries, Math.max(expected, size + size / 2 + 1));
        }
        entries[size++] = hash(name) | position;
      }
    }

    public NameIndex build() {
      return new NameIndex(entries, size);
    }
  }
}
