package org.p15kit.pkcs15.profile;

import java.util.Map;
import java.util.Set;

/**
 * What one card can do.
 *
 * @param records whether it can create record files
 * @param mechanisms the mechanisms that it computes with keys in its key files
 * @param longestKeys the length in bytes of the longest key for a cipher, or 0 for none, where this
 *     card takes less than {@link CardProfile#takesKey} may promise for its family
 */
public record CardFacts(
    boolean records, Set<Mechanism> mechanisms, Map<Mechanism, Integer> longestKeys) {
  /** Copies the collections. */
  public CardFacts {
    mechanisms = Set.copyOf(mechanisms);
    longestKeys = Map.copyOf(longestKeys);
  }

  /** Describes a card that takes every key that its family takes. */
  public CardFacts(boolean records, Set<Mechanism> mechanisms) {
    this(records, mechanisms, Map.of());
  }
}
