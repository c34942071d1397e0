package org.p15kit.keys.format;

import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.p15kit.keys.model.SymmetricKey;

/** Gives each key the id that the standards demand: its own, else its serial, else its number. */
public final class WrittenIds {
  private long count;
  private @Nullable String lastSerial;
  private long ofLastSerial;

  public String next(SymmetricKey key) {
    count++;
    String serial = key.device().serial();
    ofLastSerial = Objects.equals(serial, lastSerial) ? ofLastSerial + 1 : 1;
    lastSerial = serial;
    if (key.id() != null) {
      return key.id();
    } else if (serial == null) {
      return Long.toString(count);
    }
    return ofLastSerial == 1 ? serial : serial + "-" + ofLastSerial;
  }
}
