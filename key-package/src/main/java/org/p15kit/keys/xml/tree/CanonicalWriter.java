package org.p15kit.keys.xml.tree;

import java.io.CharConversionException;
import java.io.IOException;
import java.io.StringWriter;
import java.io.Writer;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import javax.xml.XMLConstants;
import org.p15kit.keys.xml.tree.XmlElement.Attribute;

/**
 * Writes XML in the form of Canonical XML 1.0, so that a file can be signed as it is written, and a
 * signature checked without holding the document in memory.
 */
public final class CanonicalWriter {
  private static final Comparator<Attribute> ORDER =
      Comparator.comparing(Attribute::namespace).thenComparing(Attribute::name);

  private final Writer out;
  private final StringBuilder buffer = new StringBuilder();
  private final Deque<OpenTag> open = new ArrayDeque<>();
  private Map<String, String> declared = Map.of("", "", "xml", XMLConstants.XML_NS_URI);

  public CanonicalWriter(Writer out) {
    this.out = out;
  }

  /** Returns an element as self-contained XML, which is its exclusive canonical form. */
  public static String toXml(XmlElement element) throws IOException {
    StringWriter xml = new StringWriter();
    CanonicalWriter writer = new CanonicalWriter(xml);
    writer.write(element, false);
    writer.flush();
    return xml.toString();
  }

  /** Writes a whole element; if asked, on a new line and with its children indented. */
  public void write(XmlElement element, boolean indent) throws IOException {
    if (indent) {
      newLine(open.size());
    }
    start(element, Map.of());
    char[] text = element.characters();
    text(text, 0, text.length);
    boolean indentChildren = indent && text.length == 0 && !element.children().isEmpty();
    for (XmlElement child : element.children()) {
      write(child, indentChildren);
    }
    if (indentChildren) {
      newLine(open.size() - 1);
    }
    end();
  }

  /** Starts a line, indented by so many levels. */
  public void newLine(int depth) {
    buffer.append('\n');
    for (int i = 0; i < depth; i++) {
      buffer.append("  ");
    }
  }

  /**
   * Writes a start tag. It declares the namespaces that it uses, and the given ones, unless an
   * ancestor has.
   */
  public void start(XmlElement tag, Map<String, String> namespaces) throws IOException {
    Map<String, String> undeclared = new TreeMap<>();
    namespaces.forEach((prefix, uri) -> require(prefix, uri, undeclared));
    require(tag.prefix(), tag.namespace(), undeclared);
    List<Attribute> attributes = tag.attributes();
    for (Attribute attribute : attributes) {
      if (!attribute.prefix().isEmpty()) {
        require(attribute.prefix(), attribute.namespace(), undeclared);
      }
    }
    String name = tag.qualifiedName();
    open.push(new OpenTag(name, declared));
    buffer.append('<').append(name);
    if (!undeclared.isEmpty()) {
      declared = new HashMap<>(declared);
      declared.putAll(undeclared);
      for (Map.Entry<String, String> entry : undeclared.entrySet()) {
        attribute(entry.getKey().isEmpty() ? "xmlns" : "xmlns:" + entry.getKey(), entry.getValue());
      }
    }
    if (attributes.size() > 1) {
      attributes = new ArrayList<>(attributes);
      attributes.sort(ORDER);
    }
    for (Attribute attribute : attributes) {
      attribute(attribute.qualifiedName(), attribute.value());
    }
    buffer.append('>');
  }

  /**
   * Writes text.
   *
   * @throws CharConversionException at a control character, which XML cannot hold
   */
  public void text(char[] text, int start, int length) throws IOException {
    for (int i = start; i < start + length; i++) {
      char c = text[i];
      switch (c) {
        case '>' -> buffer.append("&gt;");
        case '\t', '\n' -> buffer.append(c);
        default -> escape(c);
      }
    }
    drainIfFull();
  }

  public void instruction(String target, String data) throws IOException {
    buffer.append("<?").append(target).append(data.isEmpty() ? "" : " " + data).append("?>");
    drainIfFull();
  }

  /** Writes the end tag of the open element. */
  public void end() throws IOException {
    OpenTag element = open.pop();
    declared = element.outer;
    buffer.append("</").append(element.name).append('>');
    drainIfFull();
  }

  /** Writes out what is buffered. */
  public void flush() throws IOException {
    drain();
    out.flush();
  }

  private void require(String prefix, String uri, Map<String, String> undeclared) {
    if (!uri.equals(declared.get(prefix))) {
      undeclared.put(prefix, uri);
    }
  }

  private void attribute(String name, String value) throws CharConversionException {
    buffer.append(' ').append(name).append("=\"");
    for (int i = 0; i < value.length(); i++) {
      char c = value.charAt(i);
      switch (c) {
        case '"' -> buffer.append("&quot;");
        case '\t' -> buffer.append("&#x9;");
        case '\n' -> buffer.append("&#xA;");
        default -> escape(c);
      }
    }
    buffer.append('"');
  }

  private void escape(char c) throws CharConversionException {
    switch (c) {
      case '&' -> buffer.append("&amp;");
      case '<' -> buffer.append("&lt;");
      case '\r' -> buffer.append("&#xD;");
      default -> {
        if (c < ' ' || c >= 0xFFFE) {
          throw new CharConversionException("U+%04X".formatted((int) c));
        }
        buffer.append(c);
      }
    }
  }

  private void drainIfFull() throws IOException {
    if (buffer.length() > 8000) {
      drain();
    }
  }

  private void drain() throws IOException {
    out.append(buffer);
    buffer.setLength(0);
  }

  private record OpenTag(String name, Map<String, String> outer) {}
}
