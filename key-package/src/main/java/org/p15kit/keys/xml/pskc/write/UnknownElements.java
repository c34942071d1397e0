package org.p15kit.keys.xml.pskc.write;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.p15kit.keys.format.Losses;
import org.p15kit.keys.model.SymmetricKey;
import org.p15kit.keys.model.UnknownAttribute;
import org.p15kit.keys.model.UnknownAttribute.Syntax;
import org.p15kit.keys.xml.tree.XmlElement;
import org.p15kit.keys.xml.tree.XmlInput;

/** The unknown attributes of one key or device: each is written back, or reported as lost. */
final class UnknownElements {
  private final List<UnknownAttribute> unwritten;
  private final String namespace;

  /** Starts with all of the attributes, for a file whose own elements have this namespace. */
  UnknownElements(List<UnknownAttribute> attributes, String namespace) {
    this.unwritten = attributes.isEmpty() ? List.of() : new ArrayList<>(attributes);
    this.namespace = namespace;
  }

  /** Puts back the format's own elements that were kept under this name. */
  void restore(String name, XmlElement parent) throws IOException {
    restore(name, parent, true);
  }

  /** Puts back the elements of other namespaces that were kept under this path. */
  void restoreForeign(String path, XmlElement parent) throws IOException {
    restore(path, parent, false);
  }

  void reportLost(SymmetricKey key, Losses losses) {
    losses.addAll(key, unwritten);
  }

  private void restore(String path, XmlElement parent, boolean own) throws IOException {
    if (unwritten.isEmpty()) {
      return;
    }
    List<UnknownAttribute> others = new ArrayList<>();
    for (UnknownAttribute attribute : unwritten) {
      String name = attribute.name();
      boolean here =
          attribute.syntax() == Syntax.XML && (own ? name.equals(path) : name.startsWith(path));
      XmlElement element = here ? XmlInput.parse("the attribute " + name, attribute.value()) : null;
      if (element != null && fits(element, name, own)) {
        parent.add(element);
      } else {
        others.add(attribute);
      }
    }
    unwritten.clear();
    unwritten.addAll(others);
  }

  private boolean fits(XmlElement element, String name, boolean own) {
    return name.substring(name.indexOf('/') + 1).equals(element.name())
        && !element.namespace().isEmpty()
        && element.namespace().equals(namespace) == own;
  }
}
