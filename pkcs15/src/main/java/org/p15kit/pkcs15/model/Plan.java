package org.p15kit.pkcs15.model;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.p15kit.keys.model.SymmetricKey;

/**
 * What personalising would do. Making a plan changes nothing.
 *
 * @param serial the token's serial, or the one that a blank card would get
 * @param initialises whether the token is initialised first
 * @param keys what happens to each key
 * @param writes every write, in order
 * @param bytesNeeded the bytes that the new values take
 * @param bytesFree the bytes free before, or null if the token does not track free space
 * @param warnings what the operator should know
 * @param attributes what the token holds of each key afterwards, by key id and without the secret;
 *     a key that other software wrote is absent
 */
public record Plan(
    String serial,
    boolean initialises,
    List<KeyOutcome> keys,
    List<Write> writes,
    int bytesNeeded,
    @Nullable Integer bytesFree,
    List<String> warnings,
    Map<String, SymmetricKey> attributes) {
  /** Copies the lists. */
  public Plan {
    keys = List.copyOf(keys);
    writes = List.copyOf(writes);
    warnings = List.copyOf(warnings);
    attributes = Map.copyOf(attributes);
  }

  /** Makes a plan without key attributes. */
  public Plan(
      String serial,
      boolean initialises,
      List<KeyOutcome> keys,
      List<Write> writes,
      int bytesNeeded,
      @Nullable Integer bytesFree,
      List<String> warnings) {
    this(serial, initialises, keys, writes, bytesNeeded, bytesFree, warnings, Map.of());
  }

  /**
   * One change to the token's memory.
   *
   * @param file the file that changes
   * @param purpose why, in a few words
   * @param bytes how many bytes are written or set aside
   */
  public record Write(String file, String purpose, int bytes) {}
}
