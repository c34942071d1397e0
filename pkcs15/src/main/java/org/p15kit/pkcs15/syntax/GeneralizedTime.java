package org.p15kit.pkcs15.syntax;

import java.time.Instant;
import java.time.temporal.ChronoUnit;
import org.jspecify.annotations.Nullable;
import org.p15kit.ber.DerWriter;
import org.p15kit.ber.Tags;
import org.p15kit.ber.TimeCodec;

/** A time as the card spells it, which need not be a valid one. */
public record GeneralizedTime(String text) implements LastUpdate {
  /** The number of characters in a time that is given in whole seconds of UTC. */
  public static final int LENGTH = 15;

  /** The standard's lastPinChange for a PIN that was never changed. */
  private static final String NEVER = "000000000000Z";

  /** Returns a time in whole seconds of UTC, held within the years 0 to 9999. */
  public static GeneralizedTime of(Instant instant) {
    return new GeneralizedTime(TimeCodec.format(instant.truncatedTo(ChronoUnit.SECONDS)));
  }

  /** Returns the time in whole seconds, or null if it is invalid. Local time counts as UTC. */
  public @Nullable Instant instant() {
    return TimeCodec.parseSeconds(text);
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
    return new DerWriter().text(Tags.GENERALIZED_TIME, text).toBytes();
  }
}
