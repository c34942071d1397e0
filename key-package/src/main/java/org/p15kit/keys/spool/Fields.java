package org.p15kit.keys.spool;

import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The compact form of values in a spool. It never outlives the process, so it has no version. */
final class Fields {
  /** The first texts are numbered, since most of them come again in every key. */
  private static final int NUMBERED_TEXTS = 1000;

  private static final int MAX_NUMBERED_LENGTH = 200;

  private Fields() {}

  /** Writes records into a buffer that leaves no copies behind. */
  static final class Writer {
    private final Map<String, Integer> numbers = new HashMap<>();
    private final List<String> texts = new ArrayList<>();
    private ByteBuffer buffer = ByteBuffer.allocate(1 << 12);

    /** Puts the length before what is written, so that a reader can skip it. */
    void record(Runnable content) {
      int start = room(Integer.BYTES).putInt(0).position();
      content.run();
      buffer.putInt(start - Integer.BYTES, buffer.position() - start);
    }

    /** Returns a reader of one record in a block that this writer made. */
    Reader reader(ByteBuffer block, int record) {
      for (int skipped = 0; skipped < record; skipped++) {
        int length = block.getInt();
        block.position(block.position() + length);
      }
      return new Reader(block.position(block.position() + Integer.BYTES), texts);
    }

    byte[] array() {
      return buffer.array();
    }

    int length() {
      return buffer.position();
    }

    void clear() {
      Arrays.fill(buffer.array(), 0, buffer.position(), (byte) 0);
      buffer.clear();
    }

    Writer number(long value) {
      room(Long.BYTES + 2);
      long rest = value;
      for (; (rest & ~0x7F) != 0; rest >>>= 7) {
        buffer.put((byte) (rest | 0x80));
      }
      buffer.put((byte) rest);
      return this;
    }

    Writer flag(boolean value) {
      return number(value ? 1 : 0);
    }

    @SuppressWarnings("EnumOrdinal") // The same classes read it.
    Writer constant(Enum<?> value) {
      return number(value.ordinal());
    }

    Writer bytes(byte[] value) {
      number(value.length).room(value.length).put(value);
      return this;
    }

    /** Writes chars, not UTF-8, which could not hold half a surrogate pair. */
    Writer text(String value) {
      Integer known = numbers.get(value);
      if (known != null) {
        return number(known);
      } else if (texts.size() < NUMBERED_TEXTS && value.length() <= MAX_NUMBERED_LENGTH) {
        numbers.put(value, texts.size());
        texts.add(value);
        return text(value);
      }
      number((long) NUMBERED_TEXTS + value.length());
      for (int at = 0; at < value.length(); at++) {
        number(value.charAt(at));
      }
      return this;
    }

    Writer textOrNull(@Nullable String value) {
      return orNull(value, this::text);
    }

    Writer numberOrNull(@Nullable Number value) {
      return orNull(value, given -> number(given.longValue()));
    }

    Writer timeOrNull(@Nullable Instant value) {
      return orNull(value, time -> number(time.getEpochSecond()).number(time.getNano()));
    }

    <T> Writer orNull(@Nullable T value, Consumer<T> write) {
      flag(value != null);
      if (value != null) {
        write.accept(value);
      }
      return this;
    }

    <T> Writer list(Collection<T> values, Consumer<T> write) {
      number(values.size());
      values.forEach(write);
      return this;
    }

    private ByteBuffer room(int bytes) {
      if (buffer.remaining() < bytes) {
        ByteBuffer larger = ByteBuffer.allocate(2 * buffer.position() + bytes);
        larger.put(buffer.array(), 0, buffer.position());
        clear();
        buffer = larger;
      }
      return buffer;
    }
  }

  /** Reads values in the order in which they were written. */
  record Reader(ByteBuffer buffer, List<String> texts) {
    long number() {
      long value = 0;
      for (int shift = 0; ; shift += 7) {
        byte part = buffer.get();
        value |= (part & 0x7FL) << shift;
        if (part >= 0) {
          return value;
        }
      }
    }

    int integer() {
      return (int) number();
    }

    boolean flag() {
      return number() != 0;
    }

    <E> E constant(E[] values) {
      return values[integer()];
    }

    byte[] bytes() {
      byte[] value = new byte[integer()];
      buffer.get(value);
      return value;
    }

    String text() {
      int code = integer();
      if (code < NUMBERED_TEXTS) {
        return texts.get(code);
      }
      char[] value = new char[code - NUMBERED_TEXTS];
      for (int at = 0; at < value.length; at++) {
        value[at] = (char) number();
      }
      return new String(value);
    }

    @Nullable String textOrNull() {
      return flag() ? text() : null;
    }

    @Nullable Long numberOrNull() {
      return flag() ? number() : null;
    }

    @Nullable Integer integerOrNull() {
      return flag() ? integer() : null;
    }

    @Nullable Instant timeOrNull() {
      return flag() ? Instant.ofEpochSecond(number(), number()) : null;
    }

    <T> List<T> list(Supplier<T> read) {
      int count = integer();
      if (count == 0) {
        return List.of();
      }
      List<T> values = new ArrayList<>();
      while (values.size() < count) {
        values.add(read.get());
      }
      return values;
    }
  }
}
