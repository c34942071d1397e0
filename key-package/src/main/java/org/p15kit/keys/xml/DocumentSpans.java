package org.p15kit.keys.xml;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import org.apache.commons.io.input.BoundedInputStream;
import org.p15kit.keys.format.ByteSource;
import org.p15kit.keys.text.FileText;

/** Finds the XML documents in a file that a tool has appended to, or has put a banner before. */
final class DocumentSpans {
  static final String DECLARATION = "\\?xml";
  static final String CONTAINER = "(?:[\\w.-]++:)?(?:Key|Secret)Container";

  private static final Pattern IS_DECLARATION = Pattern.compile(DECLARATION);
  private static final Pattern IS_CONTAINER = Pattern.compile(CONTAINER, Pattern.CASE_INSENSITIVE);
  private static final int MAX_NAME_CHARS = 80;

  record Span(ByteSource source, int linesBefore) {}

  private final ByteSource file;
  private final List<Span> spans = new ArrayList<>();
  private long start;
  private int linesBefore;
  private boolean hasContainer;

  private DocumentSpans(ByteSource file, boolean hasBanner) {
    this.file = file;
    start = hasBanner ? -1 : 0;
  }

  /** Returns up to so many documents. The last one runs to the end of the file. */
  static List<Span> find(ByteSource file, boolean hasBanner, int maxDocuments) throws IOException {
    Charset marked;
    try (InputStream in = file.open()) {
      marked = FileText.markedCharset(in.readNBytes(4));
    }
    boolean wide = UTF_16BE.equals(marked) || UTF_16LE.equals(marked);
    // Markup is ASCII in other encodings, so a character of Latin-1 stands for each byte.
    Charset units = marked != null && wide ? marked : ISO_8859_1;
    try (Reader in = new BufferedReader(new InputStreamReader(file.open(), units))) {
      DocumentSpans finder = new DocumentSpans(file, hasBanner);
      finder.scan(in, wide ? 2 : 1, maxDocuments);
      return finder.spans;
    }
  }

  private void scan(Reader in, int width, int maxDocuments) throws IOException {
    StringBuilder name = new StringBuilder();
    long position = 0;
    long tagStart = -1;
    long lastTagEnd = 0;
    int lines = 0;
    for (int c = in.read(); c >= 0; c = in.read(), position += width) {
      if (c == '<') {
        tagStart = position;
        name.setLength(0);
      } else if (tagStart >= 0 && c > ' ' && c != '>' && name.length() < MAX_NAME_CHARS) {
        name.append((char) c);
      } else if (tagStart >= 0) {
        visitTag(name, tagStart, lastTagEnd, lines);
        tagStart = -1;
        if (start >= 0 && spans.size() == maxDocuments - 1) {
          break;
        }
      }
      lastTagEnd = c == '>' ? position + width : lastTagEnd;
      lines += c == '\n' ? 1 : 0;
    }
    spans.add(new Span(start < 0 ? file : slice(start, file.size()), linesBefore));
  }

  private void visitTag(CharSequence name, long position, long lastTagEnd, int lines) {
    boolean container = IS_CONTAINER.matcher(name).matches();
    if ((container || IS_DECLARATION.matcher(name).matches()) && (hasContainer || start < 0)) {
      if (start >= 0) {
        spans.add(new Span(slice(start, Math.max(start, lastTagEnd)), linesBefore));
      }
      start = position;
      linesBefore = lines;
      hasContainer = false;
    }
    hasContainer |= container;
  }

  private ByteSource slice(long from, long to) {
    return new ByteSource(
        file.name(),
        to - from,
        () -> {
          InputStream in = file.open();
          in.skipNBytes(from);
          return BoundedInputStream.builder().setInputStream(in).setMaxCount(to - from).get();
        });
  }
}
