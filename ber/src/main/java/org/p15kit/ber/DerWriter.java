package org.p15kit.ber;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.math.BigInteger;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Writes DER elements in order. A null value or an empty list is an absent field, and is left out.
 *
 * <p>To nest, note the {@link #size} as a mark, write the fields, and {@link #wrap} them. The
 * buffer may hold secrets, so it is wiped when it grows, when the result is taken and on closing.
 * After the last two the writer cannot be used. Not thread-safe.
 */
public final class DerWriter implements AutoCloseable {
  private byte[] buffer = new byte[256];
  private int size;
  private boolean closed;

  /** Returns the number of bytes written so far. */
  public int size() {
    return size;
  }

  /** Appends bytes that are already encoded. */
  public DerWriter raw(byte[] encoded) {
    return insert(size, encoded);
  }

  public DerWriter add(@Nullable Encodable value) {
    return value == null ? this : raw(value.encode());
  }

  public DerWriter value(int tag, byte[] content) {
    return raw(Der.header(tag, content.length)).raw(content);
  }

  /** Appends an element whose content is an encoding: a byte string, or an explicit tag's value. */
  public DerWriter value(int tag, @Nullable Encodable content) {
    return content == null ? this : value(tag, content.encode());
  }

  /** Appends a value with another one-byte tag in place of its own. */
  public DerWriter implicit(int tag, @Nullable Encodable value) {
    if (value == null) {
      return this;
    }
    byte[] encoded = value.encode();
    encoded[0] = (byte) tag;
    return raw(encoded);
  }

  /** Appends a SEQUENCE OF under this tag. */
  public DerWriter list(int tag, List<? extends Encodable> values) {
    int mark = size;
    values.forEach(this::add);
    return values.isEmpty() ? this : wrap(tag, mark);
  }

  /** Appends a SEQUENCE OF OBJECT IDENTIFIER under this tag. */
  public DerWriter oids(int tag, List<String> dotted) {
    int mark = size;
    dotted.forEach(this::oid);
    return dotted.isEmpty() ? this : wrap(tag, mark);
  }

  public DerWriter text(int tag, @Nullable String text) {
    return text == null ? this : value(tag, text.getBytes(UTF_8));
  }

  /** Appends an Integer, a Long or a BigInteger in minimal two's complement. */
  public DerWriter integer(int tag, @Nullable Number number) {
    if (number instanceof BigInteger big) {
      return value(tag, big.toByteArray());
    }
    return number == null ? this : raw(Der.integer(tag, number.longValue()));
  }

  /** Appends a BOOLEAN, unless it has its default value. */
  public DerWriter bool(int tag, boolean value, boolean defaultValue) {
    return value == defaultValue ? this : value(tag, new byte[] {(byte) (value ? 0xFF : 0)});
  }

  /** Appends a GeneralizedTime, as {@link TimeCodec#format} spells it. */
  public DerWriter time(@Nullable Instant time) {
    return time == null ? this : text(Tags.GENERALIZED_TIME, TimeCodec.format(time));
  }

  /**
   * Appends an OBJECT IDENTIFIER.
   *
   * @throws IllegalArgumentException unless the text {@link OidCodec#isValid}
   */
  public DerWriter oid(@Nullable String dotted) {
    return dotted == null ? this : value(Tags.OID, OidCodec.encode(dotted));
  }

  /** Makes everything written since the mark the content of one element. */
  public DerWriter wrap(int tag, int mark) {
    return insert(mark, Der.header(tag, size - mark));
  }

  /** Puts encoded bytes before everything that was written since the mark. */
  public DerWriter insert(int mark, byte[] encoded) {
    return insert(mark, encoded, 0, encoded.length);
  }

  DerWriter insert(int mark, byte[] source, int offset, int length) {
    checkOpen();
    if (size + length > buffer.length) {
      byte[] old = buffer;
      buffer = Arrays.copyOf(old, size + size / 2 + length);
      Arrays.fill(old, (byte) 0);
    }
    System.arraycopy(buffer, mark, buffer, mark + length, size - mark);
    System.arraycopy(source, offset, buffer, mark, length);
    size += length;
    return this;
  }

  /** Returns what was written, and closes the writer. */
  public byte[] toBytes() {
    checkOpen();
    byte[] bytes = Arrays.copyOf(buffer, size);
    close();
    return bytes;
  }

  /** Returns what was written as the content of one element, and closes the writer. */
  public byte[] build(int tag) {
    return wrap(tag, 0).toBytes();
  }

  /** Returns what was written as a SEQUENCE, and closes the writer. */
  public byte[] sequence() {
    return build(Tags.SEQUENCE);
  }

  private void checkOpen() {
    if (closed) {
      throw new IllegalStateException("The writer has been closed and wiped");
    }
  }

  @Override
  public void close() {
    if (!closed) {
      Arrays.fill(buffer, 0, size, (byte) 0);
      closed = true;
    }
  }
}
