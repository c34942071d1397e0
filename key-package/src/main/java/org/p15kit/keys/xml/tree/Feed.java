package org.p15kit.keys.xml.tree;

import java.io.IOException;
import java.io.Reader;
import java.nio.CharBuffer;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.p15kit.keys.format.InputLimits;

/**
 * The text on its way to the XML parser. It is handed over one tag at a time, so that after an end
 * tag the parser holds nothing unread, and text that a {@link Shape} explains can go past it.
 */
final class Feed extends Reader {
  /** The longest piece of text that is recorded or matched. */
  private static final int MAX_PIECE_CHARS = 1 << 14;

  private static final int SURROGATE_PAIR = 2;

  private final XmlDecoder in;
  private final char[] buffer;
  private final boolean byTag;
  private int position;
  private int limit;
  private int mark = -1;
  private boolean exhausted;
  private @Nullable IOException fault;
  private long delivered;
  private long eventStart;

  /** Creates a feed of so many bytes at most, which if not by tag only passes text on. */
  Feed(XmlDecoder in, long size, boolean byTag) {
    this.in = in;
    this.byTag = byTag;
    buffer = new char[(int) Math.min(4 * MAX_PIECE_CHARS, size + 2 * SURROGATE_PAIR)];
  }

  @Override
  public int read(char[] target, int offset, int length) throws IOException {
    if (position == limit) {
      refill();
    }
    if (position == limit) {
      if (fault != null) {
        throw fault;
      }
      return -1;
    }
    if (delivered - eventStart > InputLimits.TEXT_CHARS) {
      throw new TooLongException();
    }
    int end = Math.min(limit, position + length);
    for (int i = position; byTag && i < end; i++) {
      if (buffer[i] == '>') {
        end = i + 1;
      }
    }
    int count = end - position;
    System.arraycopy(buffer, position, target, offset, count);
    position = end;
    delivered += count;
    return count;
  }

  /** Notes that the parser sets out to read one event, all of which it will hold in memory. */
  void startEvent() {
    eventStart = delivered;
  }

  /** Returns the number of characters that the parser has been given. */
  long delivered() {
    return delivered;
  }

  /** Starts recording what the parser is given. */
  void startRecording() {
    mark = position;
  }

  /** Ends the recording, and returns it unless there is none or it grew too long. */
  @Nullable CharBuffer endRecording() {
    int start = mark;
    mark = -1;
    return start < 0 || position - start > MAX_PIECE_CHARS
        ? null
        : CharBuffer.wrap(buffer, start, position - start).slice();
  }

  /** Passes over the text ahead if it has this shape. */
  boolean skip(Shape shape) {
    if (limit - position < MAX_PIECE_CHARS) {
      refill();
    }
    int end = shape.match(buffer, position, limit);
    position = Math.max(position, end);
    return end >= 0;
  }

  @Override
  public void close() {
    in.close();
    Arrays.fill(buffer, ' ');
  }

  private void refill() {
    if (exhausted) {
      return;
    }
    if (position - mark > MAX_PIECE_CHARS) {
      mark = -1;
    }
    int keep = mark >= 0 ? mark : position;
    System.arraycopy(buffer, keep, buffer, 0, limit - keep);
    position -= keep;
    limit -= keep;
    mark = mark >= 0 ? 0 : -1;
    try {
      while (!exhausted && buffer.length - limit >= SURROGATE_PAIR) {
        int count = in.read(buffer, limit, buffer.length - limit);
        exhausted = count < 0;
        limit += Math.max(0, count);
      }
    } catch (IOException e) {
      // It is thrown when the parser gets this far, so that its line is known.
      fault = e;
      exhausted = true;
    }
  }

  /** One event is longer than any that a key file has. */
  static final class TooLongException extends IOException {}
}
