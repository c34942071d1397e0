package org.p15kit.keys.format;

import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.Month;
import java.time.ZoneOffset;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.p15kit.keys.model.Credentials.DateOrder;
import org.p15kit.keys.model.KeyPackageException;
import org.p15kit.keys.model.KeyPackageException.Option;
import org.p15kit.keys.model.KeyPackageException.Reason;
import org.p15kit.keys.text.FileText;

/** Reads dates as standards, people and spreadsheets spell them. No zone means UTC. */
public final class Dates {
  private static final Pattern TIME =
      Pattern.compile(
          "(?:t|,? (?:at )?)(\\d{1,2}):(\\d\\d)(?::(\\d\\d)(?:[.,](\\d{1,9})\\d*)?)? ?([ap]m)?"
              + " ?(?:z|utc|gmt)?([+-]\\d\\d(?::?\\d\\d)?)?$");
  private static final Pattern COMPACT =
      Pattern.compile("(\\d{4})(\\d\\d)(\\d\\d)(?:t?(\\d\\d)(\\d\\d)(\\d\\d))?(z|[+-]\\d{4})?");
  private static final Pattern DATE =
      Pattern.compile(
          "(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*,? )?(\\d{1,4}|[a-z]{3,9})(?:st|nd|rd|th)?"
              + "[-/., ]+(\\d{1,2}|[a-z]{3,9})(?:st|nd|rd|th)?[-/., ]+(\\d{1,4})[z.]?");
  private static final int MAX_LENGTH = 80;

  private Dates() {}

  /**
   * Parses a date, with or without a time. Where day and month could be swapped, the user must have
   * given their order.
   *
   * @param place where the text is in the file, for messages
   */
  public static Instant parse(String text, ReadPass reading, String place)
      throws KeyPackageException {
    return parse(text, reading.credentials().dateOrder(), reading, place);
  }

  /** Parses a date whose order of day and month may be known from elsewhere in the file. */
  public static Instant parse(
      String text, @Nullable DateOrder order, ReadPass reading, String place)
      throws KeyPackageException {
    Instant dayFirst = order == DateOrder.MONTH_FIRST ? null : parse(text, DateOrder.DAY_FIRST);
    Instant monthFirst = order == DateOrder.DAY_FIRST ? null : parse(text, DateOrder.MONTH_FIRST);
    if (dayFirst != null && monthFirst != null && !dayFirst.equals(monthFirst)) {
      throw reading.needs(
          Option.DATE_ORDER,
          place,
          "in the date %s the day or the month could be first; say which"
              .formatted(FileText.quote(text)));
    }
    Instant date = dayFirst != null ? dayFirst : monthFirst;
    if (date == null) {
      throw reading.error(
          Reason.MALFORMED, place, FileText.quote(text) + " is not a date; write it as 2030-12-31");
    }
    return date;
  }

  /** Returns the date, or null if there is none. The order is for the 01/02/2030 form. */
  public static @Nullable Instant parse(String text, DateOrder order) {
    if (text.length() > MAX_LENGTH) {
      return null;
    }
    String clean = text.toLowerCase(Locale.ROOT).replaceAll("[\\s\\h]+", " ").strip();
    Matcher compact = COMPACT.matcher(clean);
    if (compact.matches()) {
      clean = compact.replaceFirst(compact.group(4) == null ? "$1-$2-$3" : "$1-$2-$3t$4:$5:$6$7");
    }
    try {
      Matcher time = TIME.matcher(clean);
      boolean timed = time.find();
      LocalDate date = date(timed ? clean.substring(0, time.start()) : clean, order);
      if (date == null) {
        return null;
      }
      return timed ? at(date, time) : date.atStartOfDay().toInstant(ZoneOffset.UTC);
    } catch (DateTimeException e) {
      return null;
    }
  }

  private static @Nullable LocalDate date(String text, DateOrder order) {
    Matcher parts = DATE.matcher(text);
    if (!parts.matches()) {
      return null;
    }
    String first = parts.group(1);
    String second = parts.group(2);
    String third = parts.group(3);
    if (first.length() == 4 && !isWord(first)) {
      return LocalDate.of(number(first), month(second), number(third));
    }
    if (third.length() != 2 && third.length() != 4) {
      return null;
    }
    // Keys are not older than 1970.
    int year = number(third) + (third.length() == 4 ? 0 : number(third) < 70 ? 2000 : 1900);
    boolean monthFirst = isWord(first) || (!isWord(second) && order == DateOrder.MONTH_FIRST);
    return LocalDate.of(
        year, month(monthFirst ? first : second), number(monthFirst ? second : first));
  }

  private static Instant at(LocalDate date, Matcher time) {
    int hour = number(time.group(1));
    if (time.group(5) != null && hour <= 12) {
      hour = hour % 12 + (time.group(5).equals("pm") ? 12 : 0);
    }
    int second = time.group(3) == null ? 0 : number(time.group(3));
    int nano = time.group(4) == null ? 0 : number((time.group(4) + "00000000").substring(0, 9));
    ZoneOffset zone = time.group(6) == null ? ZoneOffset.UTC : ZoneOffset.of(time.group(6));
    // XML Schema allows 24:00:00 for the end of a day.
    LocalTime clock = LocalTime.of(hour == 24 ? 0 : hour, number(time.group(2)), second, nano);
    return date.plusDays(hour == 24 ? 1 : 0).atTime(clock).toInstant(zone);
  }

  private static int month(String text) {
    for (Month month : Month.values()) {
      if (month.name().toLowerCase(Locale.ROOT).startsWith(text)) {
        return month.getValue();
      }
    }
    return number(text);
  }

  private static int number(String text) {
    if (isWord(text)) {
      throw new DateTimeException("not a number");
    }
    return Integer.parseInt(text);
  }

  private static boolean isWord(String text) {
    return Character.isLetter(text.charAt(0));
  }
}
