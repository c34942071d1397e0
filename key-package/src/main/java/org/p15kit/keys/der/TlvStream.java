package org.p15kit.keys.der;

import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.p15kit.keys.format.InputLimits;
import org.p15kit.keys.model.KeyPackageException.Reason;

/** Walks down BER values in a stream, so that only one key at a time need be in memory. */
public final class TlvStream implements AutoCloseable {
  /** The end of a value whose length is indefinite. */
  private static final long OPEN = -1;

  private static final int CONSTRUCTED = 0x20;
  private static final int MAX_LENGTH_BYTES = 7;

  private final InputStream in;
  private final byte[] buffer = new byte[8192];
  private int next;
  private int filled;
  private long position;
  private @Nullable Der copy;

  /** Reads from a stream, which the caller closes. */
  public TlvStream(InputStream in) {
    this.in = in;
  }

  /** Returns the next byte without taking it, or -1 at the end. */
  public int peek() throws IOException {
    if (next == filled) {
      next = 0;
      filled = in.readNBytes(buffer, 0, buffer.length);
    }
    return next == filled ? -1 : buffer[next] & 0xFF;
  }

  /** Steps into a value with this tag, and returns a token for {@link #hasMore}. */
  public long enter(int tag, String what) throws IOException {
    if (take() != tag) {
      throw new DerException(what + " is missing");
    }
    return end();
  }

  /** Tells whether the value that was entered has more in it; if not, steps out of it. */
  public boolean hasMore(long end) throws IOException {
    if (end != OPEN) {
      if (position > end) {
        throw new DerException("a value is longer than the one around it");
      }
      return position < end;
    }
    if (peek() != 0) {
      return true;
    }
    take();
    if (take() != 0) {
      throw new DerException("a value has the tag 0");
    }
    return false;
  }

  /** Returns the next value whole, in an array of its own that the caller wipes. */
  public byte[] element() throws IOException {
    try (Der target = new Der()) {
      copy = target;
      skip(0);
      return target.toBytes();
    } finally {
      copy = null;
    }
  }

  /** Refuses anything after the last value but padding. */
  public void expectEnd() throws IOException {
    while (peek() >= 0) {
      Tlv.checkPadding(take());
    }
  }

  private void skip(int depth) throws IOException {
    if (depth > InputLimits.NESTING) {
      throw DerException.tooDeep();
    }
    int tag = take();
    for (boolean more = (tag & 0x1F) == 0x1F; more; ) {
      more = take() >= 0x80;
    }
    long end = end();
    if (end == OPEN && (tag & CONSTRUCTED) != 0) {
      while (hasMore(end)) {
        skip(depth + 1);
      }
    } else if (end == OPEN) {
      throw new DerException("a primitive value has no length");
    }
    while (position < end) {
      advance(end - position);
    }
  }

  private long end() throws IOException {
    int first = take();
    if (first == 0x80) {
      return OPEN;
    } else if (first > 0x80 + MAX_LENGTH_BYTES) {
      throw new DerException("a length is absurd");
    }
    long length = first < 0x80 ? first : 0;
    for (int i = 0x80; i < first; i++) {
      length = length << 8 | take();
    }
    return position + length;
  }

  private int take() throws IOException {
    int value = peek();
    advance(1);
    return value;
  }

  private void advance(long wanted) throws IOException {
    if (peek() < 0) {
      throw DerException.truncated();
    }
    int count = (int) Math.min(wanted, filled - next);
    if (copy != null) {
      if (copy.size() + count > InputLimits.TEXT_CHARS) {
        throw new DerException(
            Reason.OVER_LIMIT, "it is larger than " + InputLimits.TEXT_CHARS + " bytes");
      }
      copy.raw(buffer, next, count);
    }
    next += count;
    position += count;
  }

  @Override
  public void close() {
    Arrays.fill(buffer, (byte) 0);
  }
}
