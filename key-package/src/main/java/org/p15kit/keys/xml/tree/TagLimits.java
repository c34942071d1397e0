package org.p15kit.keys.xml.tree;

import java.util.HashSet;
import java.util.Set;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamReader;
import org.jspecify.annotations.Nullable;
import org.p15kit.keys.format.InputLimits;

/** The bounds on the markup of one document, which keep the parser's memory small. */
final class TagLimits {
  private static final int MAX_PREFIXES = 64;
  private static final int MAX_NAME_CHARS = 100_000;

  /** The parser remembers every name that it meets. */
  private final Set<String> names = new HashSet<>();

  private long nameChars;

  /** Describes the limit that the current start tag or instruction exceeds; null if none. */
  @Nullable String exceeded(XMLStreamReader at, int depth, int prefixes) {
    if (at.getEventType() == XMLStreamConstants.PROCESSING_INSTRUCTION) {
      countName(at.getPITarget());
    } else if (depth > InputLimits.NESTING) {
      return "elements nest more than " + InputLimits.NESTING + " deep";
    } else if (prefixes > MAX_PREFIXES) {
      return "more than " + MAX_PREFIXES + " namespaces are declared";
    } else if (at.getAttributeCount() > XmlElement.MAX_ATTRIBUTES) {
      return "an element has more than " + XmlElement.MAX_ATTRIBUTES + " attributes";
    } else {
      countName(at.getLocalName());
      for (int i = 0; i < at.getAttributeCount(); i++) {
        countName(at.getAttributeLocalName(i));
      }
      for (int i = 0; i < at.getNamespaceCount(); i++) {
        countName(at.getNamespacePrefix(i));
      }
    }
    return nameChars > MAX_NAME_CHARS
        ? "the distinct names have more than " + MAX_NAME_CHARS + " characters in all"
        : null;
  }

  private void countName(@Nullable String name) {
    if (name != null && !names.contains(name)) {
      names.add(name);
      nameChars += name.length();
    }
  }
}
