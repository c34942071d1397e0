package org.p15kit.pkcs15.syntax;

import java.nio.charset.StandardCharsets;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import org.p15kit.ber.Der;

/** A time as the card spells it, which need not be a valid one. */
public record GeneralizedTime(String text) implements LastUpdate {
  /** The number of characters in a time that is given in whole seconds of UTC. */
  public static final int LENGTH = 15;

  /** The standard's lastPinChange for a PIN that was never changed. */
  private static final String NEVER = "000000000000Z";

  /** Returns a time in whole seconds of UTC, held within the years 0 to 9999. */
  public static GeneralizedTime of(Instant instant) {
    long second = Math.max(-62_167_219_200L, Math.min(253_402_300_799L, instant.getEpochSecond()));
    LocalDateTime time = LocalDateTime.ofEpochSecond(second, 0, ZoneOffset.UTC);
    return new GeneralizedTime(
        DateTimeFormatter.ofPattern("uuuuMMddHHmmss'Z'", Locale.ROOT).format(time));
  }

  /** Returns the time in whole seconds, or null if the text is none. Local time is taken as UTC. */
  public @Nullable Instant instant() {
    int digits = digitsEnd(0);
    if (digits != 10 && digits != 12 && digits != 14) {
      return null;
    }
    int end = digits;
    if (text.startsWith(".", end) || text.startsWith(",", end)) {
      end = digitsEnd(end + 1);
    }
    try {
      return LocalDateTime.of(
              100 * pair(0) + pair(2),
              pair(4),
              pair(6),
              pair(8),
              digits > 10 ? pair(10) : 0,
              digits > 12 ? pair(12) : 0)
          .toInstant(end == text.length() ? ZoneOffset.UTC : ZoneOffset.of(text.substring(end)));
    } catch (DateTimeException e) {
      return null;
    }
  }

  private int digitsEnd(int from) {
    int at = from;
    while (at < text.length() && text.charAt(at) >= '0' && text.charAt(at) <= '9') {
      at++;
    }
    return at;
  }

  private int pair(int at) {
    return Integer.parseInt(text, at, at + 2, 10);
  }

  static GeneralizedTime read(Asn1Element element) {
    String text = element.text();
    if (element.tag() == Tags.UTC_TIME) {
      element.warn("is a UTCTime instead of a GeneralizedTime");
      text = (text.compareTo("50") < 0 ? "20" : "19") + text;
    }
    GeneralizedTime time = new GeneralizedTime(text);
    if (!text.equals(NEVER)) {
      if (time.instant() == null) {
        element.warn("is not a valid time");
      } else if (text.length() < LENGTH || !text.endsWith("Z")) {
        element.warn("is not given in seconds of UTC");
      }
    }
    return time;
  }

  @Override
  public byte[] encode() {
    return Der.encode(Tags.GENERALIZED_TIME, text.getBytes(StandardCharsets.UTF_8));
  }
}
