package org.p15kit.pkcs15.model;

import java.util.List;
import java.util.Map;
import org.p15kit.keys.model.SymmetricKey;

/**
 * What personalising did. Everything in it was read back, or proved by a computation on the card.
 *
 * @param serial the token's serial
 * @param initialised whether the token was initialised first
 * @param keys what happened to each key
 * @param warnings what the operator should know
 * @param attributes what the token holds of each key afterwards, by key id and without the secret;
 *     a key that other software wrote is absent
 */
public record Report(
    String serial,
    boolean initialised,
    List<KeyOutcome> keys,
    List<String> warnings,
    Map<String, SymmetricKey> attributes) {
  /** Copies the lists. */
  public Report {
    keys = List.copyOf(keys);
    warnings = List.copyOf(warnings);
    attributes = Map.copyOf(attributes);
  }

  /** Makes a report without key attributes. */
  public Report(String serial, boolean initialised, List<KeyOutcome> keys, List<String> warnings) {
    this(serial, initialised, keys, warnings, Map.of());
  }
}
