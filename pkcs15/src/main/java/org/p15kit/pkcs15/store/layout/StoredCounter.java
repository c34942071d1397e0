package org.p15kit.pkcs15.store.layout;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.p15kit.pkcs15.card.Patch;

/** A key's counter and number of uses, kept so that a good copy survives any torn write. */
public sealed interface StoredCounter permits CounterCopies, InPlaceCounter {
  /** Returns the event counter, or null if the key has none. */
  @Nullable Long value();

  long uses();

  /** Tells whether the last write was interrupted, so that only one copy is good. */
  boolean isTorn();

  /** Returns the writes that store new values, with offsets from the start of the metadata. */
  List<Patch> advance(@Nullable Long value, long uses);
}
