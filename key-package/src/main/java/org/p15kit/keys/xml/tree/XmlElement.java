package org.p15kit.keys.xml.tree;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import javax.xml.XMLConstants;
import org.jspecify.annotations.Nullable;

/**
 * An element with its attributes, text and children, such as one key package. To "take" a child or
 * an attribute is to look it up and mark it as read, so that a reader can report all that it did
 * not understand. An absent prefix or namespace is "".
 */
public final class XmlElement {
  /** One bit of a long tells whether an attribute has been taken. */
  static final int MAX_ATTRIBUTES = Long.SIZE;

  private static final char[] NO_TEXT = {};

  private final String prefix;
  private final String namespace;
  private final String name;
  private final long nameBit;
  private final int line;
  private List<Attribute> attributes = Collections.emptyList();
  private List<XmlElement> children = Collections.emptyList();
  private char[] text = NO_TEXT;
  private long childNameBits;
  private long attributesTaken;
  private boolean taken;
  private boolean repeated;

  public XmlElement(String prefix, String namespace, String name) {
    this(prefix, namespace, name, 0);
  }

  XmlElement(String prefix, String namespace, String name, int line) {
    this.prefix = prefix;
    this.namespace = namespace;
    this.name = name;
    this.line = line;
    nameBit = hashBit(name);
  }

  public String prefix() {
    return prefix;
  }

  public String namespace() {
    return namespace;
  }

  public String name() {
    return name;
  }

  /** Tells whether this is the local name. Case is ignored, as some tools lose it. */
  public boolean is(String wanted) {
    return name.equalsIgnoreCase(wanted);
  }

  public String qualifiedName() {
    return prefix.isEmpty() ? name : prefix + ':' + name;
  }

  public int line() {
    return line;
  }

  public List<Attribute> attributes() {
    return attributes;
  }

  public List<XmlElement> children() {
    return children;
  }

  /** Returns the text without the white space around it, or null if there is none. */
  public @Nullable String text() {
    return text.length == 0 ? null : trimToNull(new String(text));
  }

  /** Returns the text itself, not a copy. It is an array so that a secret can be wiped. */
  public char[] characters() {
    return text;
  }

  /** Overwrites the text of this element and its descendants. */
  public void wipe() {
    Arrays.fill(text, ' ');
    children.forEach(XmlElement::wipe);
  }

  /** Takes the attribute with one of these names, in any case; null if absent or blank. */
  public @Nullable String attribute(String... names) {
    for (String wanted : names) {
      for (int i = 0; i < attributes.size(); i++) {
        Attribute attribute = attributes.get(i);
        if (attribute.name.equalsIgnoreCase(wanted) && inOwnNamespace(attribute)) {
          attributesTaken |= 1L << i;
          return trimToNull(attribute.value);
        }
      }
    }
    return null;
  }

  /** Returns the attributes not taken, apart from those of XML and XML Schema. */
  public List<Attribute> unreadAttributes() {
    if (Long.bitCount(attributesTaken) == attributes.size()) {
      return List.of();
    }
    return IntStream.range(0, attributes.size())
        .filter(i -> (attributesTaken & 1L << i) == 0)
        .mapToObj(attributes::get)
        .filter(attribute -> !attribute.namespace.startsWith("http://www.w3.org/"))
        .toList();
  }

  /** Takes the child of this name. One in another namespace is an extension, and no match. */
  public @Nullable XmlElement take(String childName) {
    long bit = hashBit(childName);
    if ((childNameBits & bit) == 0) {
      return null;
    }
    XmlElement first = null;
    for (int i = 0; i < children.size(); i++) {
      XmlElement child = children.get(i);
      if (child.nameBit == bit && child.is(childName) && inOwnNamespace(child)) {
        if (first == null) {
          first = child;
          child.taken = true;
        } else {
          child.repeated = true;
        }
      }
    }
    return first;
  }

  /** Takes the child that has the first name, or failing that the second. */
  public @Nullable XmlElement take(String childName, String otherName) {
    XmlElement child = take(childName);
    return child != null ? child : take(otherName);
  }

  public List<XmlElement> takeAll(String childName) {
    long bit = hashBit(childName);
    List<XmlElement> all = new ArrayList<>();
    for (int i = 0; i < children.size(); i++) {
      XmlElement child = children.get(i);
      if (child.nameBit == bit && child.is(childName) && inOwnNamespace(child)) {
        child.taken = true;
        all.add(child);
      }
    }
    return all;
  }

  public List<XmlElement> unreadChildren() {
    for (int i = 0; i < children.size(); i++) {
      if (!children.get(i).taken) {
        return children.stream().filter(child -> !child.taken).toList();
      }
    }
    return List.of();
  }

  /** Tells whether this is a further child of a name that {@link #take} expected once. */
  public boolean isRepeated() {
    return repeated;
  }

  /** Returns the first element of this name at any depth below, whatever its namespace. */
  public @Nullable XmlElement find(String wanted) {
    for (int i = 0; i < children.size(); i++) {
      XmlElement child = children.get(i);
      XmlElement found = child.is(wanted) ? child : child.find(wanted);
      if (found != null) {
        return found;
      }
    }
    return null;
  }

  /** Adds an attribute, unless the value is null. Returns this element. */
  public XmlElement set(String attributeName, @Nullable Object value) {
    if (value != null) {
      add(new Attribute("", "", attributeName, value.toString()));
    }
    return this;
  }

  /** Sets the text to an array, which is not copied. Returns this element. */
  public XmlElement setText(char[] characters) {
    text = characters;
    return this;
  }

  /** Adds an empty child in this element's namespace, and returns the child. */
  public XmlElement child(String childName) {
    return add(new XmlElement(prefix, namespace, childName));
  }

  /** Adds a child that holds a value, unless the value is null. Returns this element. */
  public XmlElement put(String childName, @Nullable Object value) {
    if (value != null) {
      // python-pskc fails on an element without any text.
      String content = value.toString();
      child(childName).setText((content.isEmpty() ? " " : content).toCharArray());
    }
    return this;
  }

  public XmlElement add(XmlElement child) {
    if (children.isEmpty()) {
      children = new ArrayList<>(4);
    }
    children.add(child);
    childNameBits |= child.nameBit;
    return child;
  }

  void add(Attribute attribute) {
    if (attributes.isEmpty()) {
      attributes = new ArrayList<>(2);
    }
    attributes.add(attribute);
  }

  public void addUnlessEmpty(XmlElement child) {
    if (!child.children.isEmpty()) {
      add(child);
    }
  }

  /** Hashes a name to one bit of 64, ignoring case, so most absent children need no search. */
  private static long hashBit(String name) {
    return 1L << (name.length() * 5 + name.charAt(0) * 2);
  }

  private boolean inOwnNamespace(XmlElement child) {
    return child.namespace.equals(namespace) || child.namespace.isEmpty() || namespace.isEmpty();
  }

  private boolean inOwnNamespace(Attribute attribute) {
    return attribute.namespace.isEmpty()
        || attribute.namespace.equals(namespace)
        || attribute.namespace.equals(XMLConstants.XML_NS_URI);
  }

  private static @Nullable String trimToNull(String value) {
    int start = 0;
    int end = value.length();
    while (start < end && isBlank(value.charAt(start))) {
      start++;
    }
    while (start < end && isBlank(value.charAt(end - 1))) {
      end--;
    }
    return start == end ? null : value.substring(start, end);
  }

  /** Counts the no-break space, which text copied from a web page has. */
  static boolean isBlank(char c) {
    return c <= ' ' || c == '\u00A0';
  }

  /** An attribute other than a namespace declaration. */
  public record Attribute(String prefix, String namespace, String name, String value) {
    public String qualifiedName() {
      return prefix.isEmpty() ? name : prefix + ':' + name;
    }
  }
}
