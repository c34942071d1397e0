package org.p15kit.pkcs15.model;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a token holds.
 *
 * @param serial the serial number: its text if it is text, else hex
 * @param label the token's label
 * @param manufacturer who made or initialised it
 * @param family the kind of card, or that it is a soft token
 * @param readOnly whether the token declares itself read-only
 * @param space used and free space, or null if the token does not track it
 * @param keys the secret keys
 * @param pins the PINs
 * @param objects every object, keys and PINs included
 * @param warnings where the token departs from the standard, and each entry that cannot be read
 */
public record Contents(
    String serial,
    @Nullable String label,
    @Nullable String manufacturer,
    String family,
    boolean readOnly,
    @Nullable Space space,
    List<StoredKey> keys,
    List<PinInfo> pins,
    List<StoredObject> objects,
    List<String> warnings) {
  /** Copies the lists. */
  public Contents {
    keys = List.copyOf(keys);
    pins = List.copyOf(pins);
    objects = List.copyOf(objects);
    warnings = List.copyOf(warnings);
  }
}
