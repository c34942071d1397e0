package org.p15kit.pkcs15.syntax;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.p15kit.ber.DerWriter;
import org.p15kit.ber.Tags;
import org.p15kit.ber.Tlv;

/**
 * The elements of a SEQUENCE that have not been read yet. A field is found by its tag, so that an
 * unknown or misplaced element hides no other.
 */
public final class SequenceReader {
  private final String sequenceName;
  private final List<Tlv> elements;
  private final boolean[] consumed;
  private final Set<String> warnings;
  private final List<Integer> optionalTags = new ArrayList<>();
  private int firstUnread;
  private int highestRead;

  SequenceReader(String sequenceName, List<Tlv> elements, Set<String> warnings) {
    this.sequenceName = sequenceName;
    this.elements = elements;
    this.consumed = new boolean[elements.size()];
    this.warnings = warnings;
  }

  public boolean hasNext() {
    return nextIndex() < consumed.length;
  }

  /** Returns the tag of the first unread element, or -1. */
  public int nextTag() {
    return hasNext() ? elements.get(nextIndex()).tag() : -1;
  }

  /** Takes the first unread element, whatever its tag. */
  public Asn1Element next(String name) throws SyntaxException {
    if (!hasNext()) {
      throw missing(name);
    }
    return take(name, nextIndex());
  }

  public Asn1Element required(String name, int tag) throws SyntaxException {
    Asn1Element element = find(name, tag);
    if (element == null) {
      throw missing(name);
    }
    return element;
  }

  /** Takes the first unread element with a tag, or with one that cards use in its place. */
  public @Nullable Asn1Element find(String name, int tag) throws SyntaxException {
    int index = indexOf(tag);
    return index < 0 ? null : unwrap(take(name, index), tag);
  }

  /** Reads an optional field that is unsafe to ignore. A malformed one fails the whole value. */
  public <T> @Nullable T exact(String name, int tag, Asn1Element.Reader<T> reader)
      throws SyntaxException {
    Asn1Element element = find(name, tag);
    if (element == null) {
      return null;
    }
    optionalTags.add(tag);
    return reader.read(element);
  }

  /** Reads an optional field. A malformed one is reported, and stays among the extensions. */
  <T> @Nullable T optional(String name, int tag, Asn1Element.Reader<T> reader) {
    int index = indexOf(tag);
    if (index < 0) {
      return null;
    }
    try {
      T value = reader.read(unwrap(take(name, index), tag));
      optionalTags.add(tag);
      return value;
    } catch (SyntaxException e) {
      consumed[index] = false;
      firstUnread = Math.min(firstUnread, index);
      warnings.add(e.getMessage() + ", so " + name + " was ignored");
      return null;
    }
  }

  /** Reads a field that the standard requires, but only warns if it is missing or malformed. */
  <T> @Nullable T expected(String name, int tag, Asn1Element.Reader<T> reader) {
    if (indexOf(tag) < 0) {
      warnings.add(sequenceName + " has no " + name);
    }
    return optional(name, tag, reader);
  }

  /** Reads an optional SEQUENCE OF; an absent one is empty. */
  <T> List<T> list(String name, int tag, Asn1Element.Reader<T> reader) {
    List<T> values = optional(name, tag, element -> element.list(reader));
    return values == null ? List.of() : values;
  }

  /** Reads a field with a DEFAULT, which DER leaves out. */
  <T> T orDefault(String name, int tag, T defaultValue, Asn1Element.Reader<T> reader)
      throws SyntaxException {
    T value = exact(name, tag, reader);
    if (defaultValue.equals(value)) {
      warnings.add(name + " is encoded although it has its default value");
    }
    return value == null ? defaultValue : value;
  }

  /** Skips the padding elements that may end a directory entry. */
  SequenceReader withoutPadding() {
    for (int i = consumed.length - 1; i >= 0 && elements.get(i).tag() == Entry.PADDING_TAG; i--) {
      consumed[i] = true;
    }
    return this;
  }

  /** Returns the encodings of all unread elements, and reports those that repeat a field. */
  public Bytes extensions() {
    DerWriter rest = new DerWriter();
    for (int i = nextIndex(); i < consumed.length; i++) {
      if (!consumed[i]) {
        Tlv element = elements.get(i);
        rest.raw(element.encoded());
        if (optionalTags.stream().anyMatch(tag -> matchesTag(element.tag(), tag))) {
          warnings.add(sequenceName + " repeats a field with tag " + Tags.hex(element.tag()));
        }
      }
    }
    return Bytes.of(rest.toBytes());
  }

  /** Returns the unread elements of a type that allows no extensions, and reports them. */
  Bytes unexpectedElements() {
    if (hasNext()) {
      warnings.add(sequenceName + " has an unexpected element with tag " + Tags.hex(nextTag()));
    }
    return extensions();
  }

  private int nextIndex() {
    while (firstUnread < consumed.length && consumed[firstUnread]) {
      firstUnread++;
    }
    return firstUnread;
  }

  private int indexOf(int tag) {
    for (int i = nextIndex(); i < consumed.length; i++) {
      if (!consumed[i] && matchesTag(elements.get(i).tag(), tag)) {
        return i;
      }
    }
    return -1;
  }

  private static boolean matchesTag(int actual, int wanted) {
    return actual == wanted
        || isExplicitFormOf(actual, wanted)
        || (wanted == Tags.UTF8_STRING && Tags.isText(actual))
        || (wanted == Tags.GENERALIZED_TIME && actual == Tags.UTC_TIME);
  }

  private static boolean isExplicitFormOf(int actual, int wanted) {
    return (wanted & ~0x1F) == Tags.primitive(0) && actual == Tags.constructed(wanted & 0x1F);
  }

  private static Asn1Element unwrap(Asn1Element element, int wanted) throws SyntaxException {
    if (!isExplicitFormOf(element.tag(), wanted)) {
      return element;
    }
    element.warn("is tagged explicitly instead of implicitly");
    return element.inner();
  }

  private Asn1Element take(String name, int index) {
    consumed[index] = true;
    if (index < highestRead) {
      warnings.add(name + " is out of order");
    }
    highestRead = Math.max(highestRead, index);
    return new Asn1Element(name, elements.get(index), warnings);
  }

  private SyntaxException missing(String name) {
    return new SyntaxException(
        sequenceName.equals(name) ? name + " is empty" : sequenceName + " has no " + name);
  }
}
