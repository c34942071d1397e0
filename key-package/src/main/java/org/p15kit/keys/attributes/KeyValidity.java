package org.p15kit.keys.attributes;

import java.time.Instant;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.p15kit.keys.model.SymmetricKey;

/** When a key may be used: within its own dates and its device's. Null is no limit. */
public record KeyValidity(@Nullable Instant start, @Nullable Instant end) {
  public static KeyValidity of(SymmetricKey key) {
    Stream<Instant> starts = Stream.of(key.policy().start(), key.device().start());
    Stream<Instant> ends = Stream.of(key.policy().expiry(), key.device().expiry());
    return new KeyValidity(
        starts.filter(Objects::nonNull).max(Instant::compareTo).orElse(null),
        ends.filter(Objects::nonNull).min(Instant::compareTo).orElse(null));
  }

  /** Returns why the key may not be used at some time, or null if it may. */
  public @Nullable String whyInvalidAt(Instant time) {
    if (start != null && time.isBefore(start)) {
      return "is not valid before " + start;
    }
    return end != null && time.isAfter(end) ? "expired at " + end : null;
  }
}
