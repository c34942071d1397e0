package org.p15kit.ber;

import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Reads BER from a stream. The caller enters the outer elements and takes the inner ones whole, so
 * only one of those is in memory at a time. Closing wipes the buffer. Not thread-safe.
 *
 * <p>Offsets in its failures need not be those of the stream: show {@link TlvException#summary}.
 */
public final class TlvStream implements AutoCloseable {
  /** Stands for the end of an element whose length is indefinite. */
  private static final long INDEFINITE = -1;

  /** Far above any file, and small enough that positions cannot overflow. */
  private static final long MAX_LENGTH = (1L << 56) - 1;

  private final InputStream in;
  private final int maxDepth;
  private final int maxElementBytes;
  private final byte[] buffer = new byte[8192];
  private int next;
  private int filled;
  private long position;

  /** Collects the bytes that are passed while {@link #element} runs. */
  private @Nullable DerWriter copy;

  /** Reads from a stream, which the caller closes. The limits apply to {@link #element}. */
  public TlvStream(InputStream in, int maxDepth, int maxElementBytes) {
    this.in = in;
    this.maxDepth = maxDepth;
    this.maxElementBytes = maxElementBytes;
  }

  /** Returns the next byte without taking it, or -1 at the end. */
  public int peek() throws IOException {
    fill(1);
    return next == filled ? -1 : buffer[next] & 0xFF;
  }

  /**
   * Steps into an element that must have this one-byte tag.
   *
   * @param name what the element is, for the message if it is missing
   * @return the element's end, to pass to {@link #hasMore}
   */
  public long enter(int tag, String name) throws IOException, TlvException {
    if (peek() >= 0 && peek() != tag) {
      throw new TlvException(name + " is missing");
    }
    return passHeader();
  }

  /** Tells whether the element that was entered has more in it; if not, steps out of it. */
  public boolean hasMore(long end) throws IOException, TlvException {
    if (end != INDEFINITE) {
      if (position > end) {
        throw new TlvException("a value is longer than the one around it");
      }
      return position < end;
    }
    if (peek() != 0) {
      return true;
    }
    pass(1);
    if (peek() > 0) {
      throw new TlvException("a value has the tag 0");
    }
    pass(1);
    return false;
  }

  /** Returns the next element whole, in an array of its own that the caller wipes. */
  public byte[] element() throws IOException, TlvException {
    try (DerWriter element = new DerWriter()) {
      copy = element;
      passElement(0);
      return element.toBytes();
    } finally {
      copy = null;
    }
  }

  /** Refuses anything after the last element but padding and white space. */
  public void expectEnd() throws IOException, TlvException {
    while (peek() >= 0) {
      Tlv.checkTrailing(buffer[next]);
      pass(1);
    }
  }

  private void passElement(int depth) throws IOException, TlvException {
    if (depth > maxDepth) {
      throw TlvException.tooDeep(position, maxDepth);
    }
    long end = passHeader();
    if (end != INDEFINITE) {
      pass(end - position);
      return;
    }
    while (hasMore(end)) {
      passElement(depth + 1);
    }
  }

  /** Moves to the value of the next element, and returns the element's end. */
  private long passHeader() throws IOException, TlvException {
    fill(TlvHeader.MAX_BYTES);
    TlvHeader header = TlvHeader.read(buffer, next, filled, MAX_LENGTH);
    pass(header.valueOffset() - next);
    return header.isIndefinite() ? INDEFINITE : position + header.length();
  }

  private void pass(long bytes) throws IOException, TlvException {
    long end = position + bytes;
    while (position < end) {
      if (peek() < 0) {
        throw TlvException.truncated(position, "is cut short");
      }
      int count = (int) Math.min(end - position, filled - next);
      if (copy != null) {
        if (copy.size() + count > maxElementBytes) {
          throw TlvException.tooLarge("it is larger than " + maxElementBytes + " bytes");
        }
        copy.insert(copy.size(), buffer, next, count);
      }
      next += count;
      position += count;
    }
  }

  /** Makes sure that the buffer holds so many unread bytes, unless the stream ends first. */
  private void fill(int wanted) throws IOException {
    int unread = filled - next;
    if (unread < wanted) {
      System.arraycopy(buffer, next, buffer, 0, unread);
      next = 0;
      filled = unread + in.readNBytes(buffer, unread, buffer.length - unread);
    }
  }

  @Override
  public void close() {
    Arrays.fill(buffer, (byte) 0);
  }
}
