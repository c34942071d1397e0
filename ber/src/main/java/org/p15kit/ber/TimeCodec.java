package org.p15kit.ber;

import java.time.DateTimeException;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Converts between instants and the text of a GeneralizedTime. No zone means UTC. */
public final class TimeCodec {
  /** Year, month, day, hour; then perhaps minute, second, fraction and zone. */
  private static final Pattern TIME =
      Pattern.compile(
          "(\\d{4})(\\d\\d)(\\d\\d)(\\d\\d)(?:(\\d\\d)(\\d\\d)?)?(?:[.,](\\d*+))?(Z|[+-].*+)?");

  private static final Pattern EXACT =
      Pattern.compile("\\d{12}(?:\\d\\d(?:[.,]\\d++)?)?(?:Z|[+-]\\d{4})?");
  private static final int HOUR = 4;
  private static final int FRACTION = 7;
  private static final int ZONE = 8;

  /** The bounds of a four-digit year. */
  private static final long FIRST_SECOND = -62_167_219_200L;

  private static final long LAST_SECOND = 253_402_300_799L;

  private TimeCodec() {}

  /** Spells a time as DER does (X.690, 11.7), held within the years 0 to 9999. */
  public static String format(Instant time) {
    long second = Math.max(FIRST_SECOND, Math.min(LAST_SECOND, time.getEpochSecond()));
    String iso = Instant.ofEpochSecond(second, time.getNano()).toString();
    String text = iso.replace("-", "").replace("T", "").replace(":", "");
    return text.contains(".") ? text.replaceFirst("0*Z", "Z") : text;
  }

  /** Returns a time that gives at least the hour, without its fraction; null if it is invalid. */
  public static @Nullable Instant parseSeconds(String text) {
    Matcher parts = TIME.matcher(text);
    return parts.matches() ? wholeSeconds(parts, number(parts, HOUR)) : null;
  }

  /**
   * Returns a time that gives at least the minute, with its fraction of a second; null if it is
   * invalid. The hour 24 is the start of the next day, as in ISO 8601.
   */
  static @Nullable Instant parseExact(String text) {
    Matcher parts = TIME.matcher(text);
    if (!EXACT.matcher(text).matches() || !parts.matches()) {
      return null;
    }
    int hour = number(parts, HOUR);
    Instant time = wholeSeconds(parts, hour == 24 ? 0 : hour);
    String fraction = parts.group(FRACTION);
    int nanos = fraction == null ? 0 : Integer.parseInt(fraction + "00000000", 0, 9, 10);
    return time == null ? null : time.plus(Duration.ofDays(hour == 24 ? 1 : 0)).plusNanos(nanos);
  }

  private static @Nullable Instant wholeSeconds(Matcher parts, int hour) {
    String zone = parts.group(ZONE);
    try {
      return LocalDate.of(number(parts, 1), number(parts, 2), number(parts, 3))
          .atTime(hour, number(parts, HOUR + 1), number(parts, HOUR + 2))
          .toInstant(zone == null ? ZoneOffset.UTC : ZoneOffset.of(zone));
    } catch (DateTimeException e) {
      return null;
    }
  }

  private static int number(Matcher parts, int group) {
    String digits = parts.group(group);
    return digits == null ? 0 : Integer.parseInt(digits);
  }
}
