package org.p15kit.keys.xml.tree;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.Closeable;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamReader;
import org.jspecify.annotations.Nullable;
import org.p15kit.keys.format.ByteSource;
import org.p15kit.keys.format.InputLimits;
import org.p15kit.keys.format.ReadPass;
import org.p15kit.keys.model.Credentials;
import org.p15kit.keys.model.KeyPackageException;
import org.p15kit.keys.model.KeyPackageException.Reason;
import org.p15kit.keys.xml.tree.XmlElement.Attribute;

/** Steps through the outer elements of a document, and reads an inner one whole on request. */
public final class XmlInput implements Closeable {
  private static final int MAX_TREE_ELEMENTS = 250_000;
  private static final int MAX_TREE_CHARS = 16 << 20;

  private final XmlParser parser;
  private char[] text = new char[256];
  private int textEnd;
  private int elements;
  private long characters;

  public XmlInput(ReadPass reading) throws IOException {
    parser = new XmlParser(reading);
  }

  /** Parses an element that {@link CanonicalWriter#toXml} wrote. */
  public static XmlElement parse(String name, String xml) throws IOException {
    ReadPass reading =
        new ReadPass(ByteSource.of(name, xml.getBytes(UTF_8)), Credentials.none(), k -> {});
    try (XmlInput input = new XmlInput(reading)) {
      return input.complete(input.root());
    }
  }

  public XmlParser parser() {
    return parser;
  }

  /** Enters the root, and returns its start tag. */
  public XmlElement root() throws IOException {
    XmlElement root = nextChild();
    if (root == null) {
      throw parser.error(Reason.MALFORMED, "the XML has no element; get a whole copy");
    }
    return root;
  }

  /** Enters the next child of the open element and returns its start tag; at the end, null. */
  public @Nullable XmlElement nextChild() throws IOException {
    while (!parser.rootUnclosed()) {
      int event = parser.next();
      if (event == XMLStreamConstants.START_ELEMENT) {
        return parser.tag();
      } else if (event == XMLStreamConstants.END_ELEMENT
          || event == XMLStreamConstants.END_DOCUMENT) {
        break;
      }
    }
    return null;
  }

  /** Reads the text and children of the element just entered into it, and returns it. */
  public XmlElement complete(XmlElement element) throws IOException {
    elements = 0;
    characters = 0;
    try {
      readContent(element);
    } catch (IOException e) {
      element.wipe();
      throw e;
    }
    return element;
  }

  @Override
  public void close() throws IOException {
    Arrays.fill(text, ' ');
    parser.close();
  }

  private void readContent(XmlElement element) throws IOException {
    checkSize(element);
    int start = textEnd;
    int event = parser.next();
    while (event != XMLStreamConstants.END_ELEMENT) {
      if (event == XMLStreamConstants.START_ELEMENT) {
        readContent(element.add(parser.tag()));
      } else if (event == XMLStreamConstants.CHARACTERS) {
        appendText(parser.current(), start);
      }
      event = parser.next();
    }
    if (textEnd > start) {
      characters += textEnd - start;
      element.setText(Arrays.copyOfRange(text, start, textEnd));
      Arrays.fill(text, start, textEnd, ' ');
      textEnd = start;
    }
  }

  private void checkSize(XmlElement element) throws KeyPackageException {
    List<Attribute> attributes = element.attributes();
    for (int i = 0; i < attributes.size(); i++) {
      characters += attributes.get(i).value().length();
    }
    elements += 1 + attributes.size();
    if (elements > MAX_TREE_ELEMENTS || characters + textEnd > MAX_TREE_CHARS) {
      throw parser.error(
          Reason.OVER_LIMIT,
          "one device holds more than %d elements or %d characters; split it"
              .formatted(MAX_TREE_ELEMENTS, MAX_TREE_CHARS));
    }
  }

  private void appendText(XMLStreamReader reader, int start) throws KeyPackageException {
    if (textEnd == start && reader.isWhiteSpace()) {
      return;
    }
    int length = reader.getTextLength();
    if (textEnd - start + length > InputLimits.TEXT_CHARS) {
      throw parser.error(
          Reason.OVER_LIMIT, "a value has more than " + InputLimits.TEXT_CHARS + " characters");
    }
    if (textEnd + length > text.length) {
      char[] old = text;
      text = Arrays.copyOf(old, 2 * (textEnd + length));
      Arrays.fill(old, ' ');
    }
    System.arraycopy(reader.getTextCharacters(), reader.getTextStart(), text, textEnd, length);
    textEnd += length;
  }
}
