package org.p15kit.pkcs15.store.directory;

import org.jspecify.annotations.Nullable;
import org.p15kit.pkcs15.card.Region;
import org.p15kit.pkcs15.objects.ObjectNames;
import org.p15kit.pkcs15.syntax.Pkcs15Object;

/**
 * Bytes that something on the card uses.
 *
 * @param owner the object whose value lies there, or null for one of the standard's own files
 */
public record UsedRegion(Region region, @Nullable Pkcs15Object owner) {
  /** Returns a phrase that names the owner in a message. */
  public String name() {
    return owner == null ? "a directory" : ObjectNames.of(owner);
  }
}
