package org.p15kit.keys.xml.tree;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.Reader;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.CoderResult;
import java.util.Arrays;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.p15kit.keys.format.InputLimits;
import org.p15kit.keys.format.ReadPass;
import org.p15kit.keys.model.KeyPackageException;
import org.p15kit.keys.model.KeyPackageException.Option;
import org.p15kit.keys.text.FileText;

/**
 * Decodes an XML file for the parser, even if an editor has saved it in another encoding than it
 * declares. Unlike the JDK's reader it returns the text before a bad byte, so that an error can
 * name the line.
 */
final class XmlDecoder extends Reader {
  private static final int HEAD_BYTES = 512;
  private static final int BUFFER_BYTES = 1 << 16;

  /** The JIT compiles the decoder after a number of calls, so small steps get there sooner. */
  private static final int STEP_CHARS = 1024;

  private static final Pattern DECLARED =
      Pattern.compile("\\s*<\\?xml[^>]*?\\sencoding\\s*=\\s*[\"']([^\"']*)[\"']");

  private final InputStream in;
  private final ByteBuffer bytes;
  private final CharsetDecoder decoder;
  private char[] parserBuffer = {};
  private long delivered;
  private long eventStart;
  private boolean ended;
  private boolean begun;

  /** Chooses the encoding: by a byte-order mark, else the user's, else the declared one. */
  XmlDecoder(InputStream in, ReadPass reading) throws IOException {
    this.in = in;
    bytes = ByteBuffer.allocate((int) Math.min(BUFFER_BYTES, reading.source().size() + HEAD_BYTES));
    bytes.limit(in.readNBytes(bytes.array(), 0, HEAD_BYTES));
    Charset charset =
        FileText.markedCharset(Arrays.copyOf(bytes.array(), Math.min(4, bytes.limit())));
    charset = charset != null ? charset : reading.credentials().charset();
    decoder = (charset != null ? charset : declaredCharset(reading)).newDecoder();
  }

  /** Skips white space before the first markup. There must be room for a surrogate pair. */
  @Override
  public int read(char[] target, int offset, int length) throws IOException {
    if (delivered - eventStart > InputLimits.TEXT_CHARS) {
      throw new TooLongException();
    }
    parserBuffer = target;
    int count = decode(target, offset, Math.min(length, STEP_CHARS));
    while (!begun && count > 0) {
      int start = offset;
      while (start < offset + count
          && (Character.isWhitespace(target[start]) || target[start] == '\uFEFF')) {
        start++;
      }
      count -= start - offset;
      System.arraycopy(target, start, target, offset, count);
      begun = count > 0;
      count = begun ? count : decode(target, offset, Math.min(length, STEP_CHARS));
    }
    delivered += Math.max(0, count);
    return count;
  }

  /** Notes that the parser starts on an event, all of which it will hold in memory. */
  void startEvent() {
    eventStart = delivered;
  }

  /** Returns the number of characters that the parser has been given. */
  long delivered() {
    return delivered;
  }

  /** Wipes the buffers, also the parser's. It does not close the stream. */
  @Override
  public void close() {
    Arrays.fill(bytes.array(), (byte) 0);
    Arrays.fill(parserBuffer, ' ');
  }

  private int decode(char[] target, int offset, int length) throws IOException {
    CharBuffer text = CharBuffer.wrap(target, offset, length);
    while (true) {
      CoderResult result = decoder.decode(bytes, text, ended);
      if (text.position() > offset) {
        return text.position() - offset;
      } else if (result.isError()) {
        result.throwException();
      } else if (ended || result.isOverflow()) {
        return -1;
      }
      bytes.compact();
      int count = in.read(bytes.array(), bytes.position(), bytes.remaining());
      ended = count < 0;
      bytes.position(bytes.position() + Math.max(0, count)).flip();
    }
  }

  private Charset declaredCharset(ReadPass reading) throws KeyPackageException {
    Matcher declaration = DECLARED.matcher(new String(bytes.array(), 0, bytes.limit(), ISO_8859_1));
    if (!declaration.lookingAt()) {
      return UTF_8;
    }
    String name = declaration.group(1).strip();
    try {
      Charset charset = Charset.forName(name);
      // The declaration was just read as single bytes, so a claim to be UTF-16 is stale.
      return new String(new byte[] {'<', '?'}, charset).equals("<?") ? charset : UTF_8;
    } catch (IllegalArgumentException e) {
      throw reading.needs(
          Option.CHARSET,
          "line 1",
          "the encoding " + FileText.quote(name) + " is unknown; say which one the file is in");
    }
  }

  /** One event is longer than any that a key file has. */
  static final class TooLongException extends IOException {}
}
