package org.p15kit.keys.format;

import java.util.Collection;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.p15kit.keys.attributes.KeyConventions;
import org.p15kit.keys.model.SymmetricKey;
import org.p15kit.keys.model.UnknownAttribute;

/** What a writer could not write, and what it wrote although a standard forbids it. */
public final class Losses {
  private final MessageList lost = new MessageList();
  private final MessageList warnings = new MessageList();

  /** Notes that an attribute of a key, named in plain words such as "PIN policy", is left out. */
  public void add(SymmetricKey key, String attribute) {
    explain(key, "not written: " + attribute);
  }

  /** Notes that an attribute is left out, if the key has a value for it. */
  public void addIfSet(SymmetricKey key, @Nullable Object value, String attribute) {
    if (value != null && !(value instanceof Collection<?> values && values.isEmpty())) {
      add(key, attribute);
    }
  }

  public void addAll(SymmetricKey key, List<UnknownAttribute> attributes) {
    attributes.forEach(attribute -> add(key, "the attribute " + attribute.name()));
  }

  /** Notes a loss that is described by a whole sentence. */
  public void explain(SymmetricKey key, String sentence) {
    lost.add(sentence, KeyConventions.describe(key));
  }

  /** Notes that a key is written whole, but in a form that other readers may refuse. */
  public void warn(SymmetricKey key, String sentence) {
    warnings.add(sentence, KeyConventions.describe(key));
  }

  /** Returns one line for each loss, with the keys that it concerns. */
  public List<String> lines() {
    return lost.lines();
  }

  /** Returns one line for each warning, with the keys that it concerns. */
  public List<String> warnings() {
    return warnings.lines();
  }
}
