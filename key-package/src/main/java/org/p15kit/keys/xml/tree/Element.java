package org.p15kit.keys.xml.tree;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import javax.xml.XMLConstants;
import org.jspecify.annotations.Nullable;

/**
 * A small piece of a document, such as one key package. It remembers which children and attributes
 * a reader has taken, so that nothing is passed over unnoticed. No prefix or namespace is "".
 */
public final class Element {
  /** One bit of a long tells whether an attribute has been taken. */
  static final int MAX_ATTRIBUTES = Long.SIZE;

  private static final char[] NO_TEXT = {};

  private final String prefix;
  private final String namespace;
  private final String name;
  private final long nameBit;
  private final int line;
  private List<Attribute> attributes = Collections.emptyList();
  private List<Element> children = Collections.emptyList();
  private char[] text = NO_TEXT;
  private long childNames;
  private long attributesTaken;
  private boolean taken;
  private boolean repeated;

  /** Creates an empty element. */
  public Element(String prefix, String namespace, String name) {
    this(prefix, namespace, name, 0);
  }

  Element(String prefix, String namespace, String name, int line) {
    this.prefix = prefix;
    this.namespace = namespace;
    this.name = name;
    this.line = line;
    nameBit = bit(name);
  }

  public String prefix() {
    return prefix;
  }

  public String namespace() {
    return namespace;
  }

  /** Returns the local name. */
  public String name() {
    return name;
  }

  /** Tells whether this is the local name. Tools that go through an HTML parser lose its case. */
  public boolean is(String wanted) {
    return same(name, wanted);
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

  public List<Element> children() {
    return children;
  }

  /** Returns the text without the white space around it, or null if there is none. */
  public @Nullable String text() {
    return text.length == 0 ? null : nonBlank(new String(text));
  }

  /** Returns the text itself, not a copy. It is an array so that a secret can be wiped. */
  public char[] characters() {
    return text;
  }

  /** Overwrites the text here and below. */
  public void wipe() {
    Arrays.fill(text, ' ');
    children.forEach(Element::wipe);
  }

  /**
   * Takes the attribute that has one of these names in any letter case; null if absent or blank.
   */
  public @Nullable String attribute(String... names) {
    for (String wanted : names) {
      for (int i = 0; i < attributes.size(); i++) {
        Attribute attribute = attributes.get(i);
        if (same(attribute.name, wanted) && isOwn(attribute)) {
          attributesTaken |= 1L << i;
          return nonBlank(attribute.value);
        }
      }
    }
    return null;
  }

  /** Returns the attributes that nobody took, apart from XML's and XML Schema's own. */
  public List<Attribute> attributesLeft() {
    if (Long.bitCount(attributesTaken) == attributes.size()) {
      return List.of();
    }
    return IntStream.range(0, attributes.size())
        .filter(i -> (attributesTaken & 1L << i) == 0)
        .mapToObj(attributes::get)
        .filter(attribute -> !attribute.namespace.startsWith("http://www.w3.org/"))
        .toList();
  }

  /** Takes the child of this name. One from another vocabulary is an extension, not a match. */
  public @Nullable Element take(String childName) {
    long bit = bit(childName);
    return (childNames & bit) == 0 ? null : take(childName, bit);
  }

  private @Nullable Element take(String childName, long bit) {
    Element first = null;
    for (int i = 0; i < children.size(); i++) {
      Element child = children.get(i);
      if (child.nameBit == bit && child.is(childName) && isOwn(child)) {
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
  public @Nullable Element take(String childName, String otherName) {
    Element child = take(childName);
    return child != null ? child : take(otherName);
  }

  /** Takes every child of this name. */
  public List<Element> takeAll(String childName) {
    List<Element> all = new ArrayList<>();
    for (int i = 0; i < children.size(); i++) {
      Element child = children.get(i);
      if (child.is(childName) && isOwn(child)) {
        child.taken = true;
        all.add(child);
      }
    }
    return all;
  }

  /** Returns the children that nobody took. */
  public List<Element> childrenLeft() {
    for (int i = 0; i < children.size(); i++) {
      if (!children.get(i).taken) {
        return children.stream().filter(child -> !child.taken).toList();
      }
    }
    return List.of();
  }

  /** Tells whether this is a second child where {@link #take} expected one. */
  public boolean isRepeated() {
    return repeated;
  }

  /** Returns the first element of this name at any depth below, whatever its namespace. */
  public @Nullable Element find(String wanted) {
    return find(wanted, bit(wanted));
  }

  private @Nullable Element find(String wanted, long bit) {
    for (int i = 0; i < children.size(); i++) {
      Element child = children.get(i);
      Element found = child.nameBit == bit && child.is(wanted) ? child : child.find(wanted, bit);
      if (found != null) {
        return found;
      }
    }
    return null;
  }

  /** Adds an attribute, unless the value is null. Returns this element. */
  public Element set(String attributeName, @Nullable Object value) {
    if (value != null) {
      add(new Attribute("", "", attributeName, value.toString()));
    }
    return this;
  }

  /** Sets the text to an array, which is not copied. Returns this element. */
  public Element setText(char[] characters) {
    text = characters;
    return this;
  }

  /** Adds an empty child in this element's namespace, and returns the child. */
  public Element child(String childName) {
    return add(new Element(prefix, namespace, childName));
  }

  /** Adds a child that holds a value, unless the value is null. Returns this element. */
  public Element put(String childName, @Nullable Object value) {
    if (value != null) {
      // python-pskc fails on an element without any text.
      String content = value.toString();
      child(childName).setText((content.isEmpty() ? " " : content).toCharArray());
    }
    return this;
  }

  /** Adds a child, and returns the child. */
  public Element add(Element child) {
    if (children.isEmpty()) {
      children = new ArrayList<>(4);
    }
    children.add(child);
    childNames |= child.nameBit;
    return child;
  }

  void add(Attribute attribute) {
    if (attributes.isEmpty()) {
      attributes = new ArrayList<>(2);
    }
    attributes.add(attribute);
  }

  /** Adds a child, unless it holds nothing. */
  public void addUnlessEmpty(Element child) {
    if (!child.children.isEmpty()) {
      add(child);
    }
  }

  /** A set of these bits shows at once that most names are not there. It ignores letter case. */
  private static long bit(String name) {
    return 1L << (name.length() * 5 + name.charAt(0) * 2);
  }

  private static boolean same(String name, String other) {
    return name.length() == other.length() && (name.equals(other) || name.equalsIgnoreCase(other));
  }

  private boolean isOwn(Element child) {
    return child.namespace.equals(namespace) || child.namespace.isEmpty() || namespace.isEmpty();
  }

  private boolean isOwn(Attribute attribute) {
    return attribute.namespace.isEmpty()
        || attribute.namespace.equals(namespace)
        || attribute.namespace.equals(XMLConstants.XML_NS_URI);
  }

  private static @Nullable String nonBlank(String value) {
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

  /** Text that was copied from a web page has no-break spaces. */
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
