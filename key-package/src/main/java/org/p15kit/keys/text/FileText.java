package org.p15kit.keys.text;

import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.PushbackInputStream;
import java.io.Reader;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CodingErrorAction;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Decodes text files however they were saved, and makes their text safe to show. */
public final class FileText {
  /** Replaces bytes that do not decode. It is a noncharacter, which no real text holds. */
  public static final char UNDECODED = 0xFDD0;

  private FileText() {}

  /** Returns the encoding that a byte-order mark or the zero bytes of ASCII show, else null. */
  public static @Nullable Charset markedCharset(byte[] head) {
    if (head.length < 4) {
      return null;
    }
    int a = head[0] & 0xFF;
    int b = head[1] & 0xFF;
    int c = head[2] & 0xFF;
    int d = head[3] & 0xFF;
    if (a == 0xEF && b == 0xBB && c == 0xBF) {
      return UTF_8;
    } else if (a == 0 && b == 0 && d != 0) {
      return Charset.forName("UTF-32BE");
    } else if (a != 0 && c == 0 && d == 0) {
      return Charset.forName("UTF-32LE");
    } else if ((a == 0xFE && b == 0xFF) || (a == 0 && c == 0)) {
      return UTF_16BE;
    }
    return (a == 0xFF && b == 0xFE) || (b == 0 && d == 0) ? UTF_16LE : null;
  }

  /**
   * Returns a reader in the {@linkplain #markedCharset detected} encoding, else the given one, else
   * UTF-8. It skips a byte-order mark, and gives {@link #UNDECODED} for bytes that do not decode.
   */
  public static Reader reader(InputStream stream, @Nullable Charset unmarked) throws IOException {
    PushbackInputStream in = new PushbackInputStream(stream, 4);
    byte[] head = in.readNBytes(4);
    Charset marked = markedCharset(head);
    int skip = 0;
    if (marked != null) {
      byte[] mark = "\uFEFF".getBytes(marked);
      skip = Arrays.equals(head, 0, mark.length, mark, 0, mark.length) ? mark.length : 0;
    }
    in.unread(head, skip, head.length - skip);
    Charset charset = marked != null ? marked : unmarked != null ? unmarked : UTF_8;
    return new InputStreamReader(
        in,
        charset
            .newDecoder()
            .onMalformedInput(CodingErrorAction.REPLACE)
            .onUnmappableCharacter(CodingErrorAction.REPLACE)
            .replaceWith(String.valueOf(UNDECODED)));
  }

  /** Decodes the first bytes of a file, without failing, to see what kind of file it is. */
  public static String preview(byte[] head) {
    Charset marked = markedCharset(head);
    return new String(head, marked == null ? UTF_8 : marked).replace("\uFEFF", "");
  }

  /** Tells whether the first bytes look like text in any encoding, rather than random data. */
  public static boolean isText(byte[] content) {
    String start = preview(Arrays.copyOf(content, Math.min(content.length, 512)));
    long controls = start.chars().filter(c -> c < ' ' && !Character.isWhitespace(c)).count();
    long ascii = start.chars().filter(c -> c < 0x7F).count();
    return controls * 16 <= start.length() && ascii * 3 > start.length() * 2L;
  }

  /** Encodes a password or PIN without leaving a copy. The caller wipes the result. */
  public static byte[] utf8(char[] text) {
    ByteBuffer buffer = ByteBuffer.allocate(text.length * 3);
    UTF_8
        .newEncoder()
        .onMalformedInput(CodingErrorAction.REPLACE)
        .encode(CharBuffer.wrap(text), buffer, true);
    byte[] bytes = Arrays.copyOf(buffer.array(), buffer.position());
    Arrays.fill(buffer.array(), (byte) 0);
    return bytes;
  }

  /** Returns a file's value in quotes, short and printable, for a message. Never pass a secret. */
  public static String quote(String value) {
    return "\"" + printable(value, 100) + "\"";
  }

  /** Returns the text without control characters, cut to {@code max} characters and "...". */
  public static String printable(String text, int max) {
    String cut = text.length() > max ? text.substring(0, max) + "..." : text;
    return cut.replaceAll("[\\p{Cc}\\p{Cf}\\p{Zl}\\p{Zp}]+", " ");
  }
}
