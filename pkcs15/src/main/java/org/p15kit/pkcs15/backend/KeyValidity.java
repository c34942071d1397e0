package org.p15kit.pkcs15.backend;

import java.time.Instant;
import org.jspecify.annotations.Nullable;
import org.p15kit.keys.model.SymmetricKey;

/** When a key may be used: within its own dates and its device's. Null is no limit. */
public record KeyValidity(@Nullable Instant start, @Nullable Instant end) {
  public static KeyValidity of(SymmetricKey key) {
    return new KeyValidity(
        pick(key.policy().start(), key.device().start(), true),
        pick(key.policy().expiry(), key.device().expiry(), false));
  }

  /** Returns why the key may not be used at some time, or null if it may. */
  public @Nullable String obstacle(Instant time) {
    if (start != null && time.isBefore(start)) {
      return "is not valid before " + start;
    }
    return end != null && time.isAfter(end) ? "expired at " + end : null;
  }

  private static @Nullable Instant pick(
      @Nullable Instant one, @Nullable Instant other, boolean later) {
    if (one == null || other == null) {
      return one == null ? other : one;
    }
    return one.isAfter(other) == later ? one : other;
  }
}
