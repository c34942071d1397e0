package org.p15kit.keys.table;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import java.math.BigDecimal;
import java.nio.charset.Charset;
import java.text.Normalizer;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.p15kit.keys.format.Dates;
import org.p15kit.keys.format.ReadPass;
import org.p15kit.keys.model.Credentials.DateOrder;
import org.p15kit.keys.model.Encoding;
import org.p15kit.keys.model.KeyPackageException;
import org.p15kit.keys.model.KeyPackageException.Option;
import org.p15kit.keys.model.KeyPackageException.Reason;
import org.p15kit.keys.model.UnknownAttribute;
import org.p15kit.keys.model.UnknownAttribute.Syntax;
import org.p15kit.keys.text.FileText;

/** The text of one key's attributes, and its conversion to values. An empty cell is absent. */
final class RowFields {
  private static final Pattern GROUPED =
      Pattern.compile("[-+]?[1-9]\\d{0,2}([,.' ])(?!000$)\\d{3}(?:\\1\\d{3})*");
  private static final Pattern DECIMAL =
      Pattern.compile("[-+]?\\d+(?:[.,](?!000$)\\d+)?(?:[eE][-+]?\\d\\d?)?");
  private static final Pattern SECONDS = Pattern.compile("(?i) ?s(?:ec(?:ond)?s?)?$");
  private static final Pattern ROUNDED = Pattern.compile("\\d(?:[.,]\\d+)?[eE]\\+\\d\\d");
  private static final int MAX_NUMBER_CHARS = 40;
  private static final int SAFE_DIGITS = 18;

  private final TableRow row;
  private final Predicate<Column> guessed;
  private final ReadPass reading;
  private final Map<Column, String> values = new EnumMap<>(Column.class);
  private final List<UnknownAttribute> extras = new ArrayList<>();

  /** The guessed columns are those identified only by their position or by a vague header. */
  RowFields(TableRow row, Predicate<Column> guessed, ReadPass reading) {
    this.row = row;
    this.guessed = guessed;
    this.reading = reading;
  }

  RowFields put(Column column, String text) throws KeyPackageException {
    if (!text.isEmpty()) {
      values.put(column, requireDecoded(text));
    }
    return this;
  }

  /** Keeps a value that the model has no place for. */
  RowFields extra(String name, String text) throws KeyPackageException {
    if (!text.isEmpty()) {
      extras.add(new UnknownAttribute(Syntax.TEXT, requireDecoded(name), requireDecoded(text)));
    }
    return this;
  }

  List<UnknownAttribute> extras() {
    return extras;
  }

  boolean isGuessed(Column column) {
    return guessed.test(column);
  }

  String place() {
    return row.place();
  }

  @Nullable String text(Column column) {
    return values.get(column);
  }

  /** Returns the text, but refuses digits that a spreadsheet has rounded, such as 1.23457E+11. */
  @Nullable String unroundedText(Column column) throws KeyPackageException {
    String text = values.get(column);
    if (text != null && text.indexOf('+') > 0 && ROUNDED.matcher(text).matches()) {
      throw error(
          "a spreadsheet has rounded the "
              + column.displayName()
              + " as if it were a number; use the original file, or import the column as text");
    }
    return text;
  }

  /** Returns the text in NFKC, so with no full-width forms, and without a final full stop. */
  @Nullable String keyword(Column column) {
    String text = values.get(column);
    if (text == null) {
      return null;
    }
    String plain = Normalizer.normalize(text, Normalizer.Form.NFKC);
    return plain.endsWith(".") ? plain.substring(0, plain.length() - 1) : plain;
  }

  @Nullable Long number(Column column, long min, long max) throws KeyPackageException {
    String text = keyword(column);
    if (text == null) {
      return null;
    }
    Long value =
        isPlainNumber(text)
            ? Long.valueOf(text)
            : wholeNumber(
                column == Column.TIME_STEP ? SECONDS.matcher(text).replaceFirst("") : text);
    if (value == null || value < min || value > max) {
      String range = value == null ? "" : " from " + min + " to " + max;
      throw invalidCell(column, "a whole number" + range + ", in plain digits");
    }
    return value;
  }

  boolean flag(Column column) throws KeyPackageException {
    return switch (requireNonNullElse(keyword(column), "no").toLowerCase(Locale.ROOT)) {
      case "true", "yes", "y", "1" -> true;
      case "false", "no", "n", "0" -> false;
      default -> throw invalidCell(column, "true or false");
    };
  }

  Encoding encoding(Column column) throws KeyPackageException {
    Encoding encoding = Encoding.fromText(requireNonNullElse(keyword(column), "decimal"));
    if (encoding == null) {
      throw invalidCell(column, "one of " + Arrays.toString(Encoding.values()));
    }
    return encoding;
  }

  @Nullable Instant date(Column column, @Nullable DateOrder order) throws KeyPackageException {
    String text = values.get(column);
    if (text != null
        && TableRow.mayBeSecret(text)
        && Dates.parse(text, DateOrder.DAY_FIRST) == null) {
      throw invalidCell(column, "a date such as 2030-12-31");
    }
    return text == null ? null : Dates.parse(text, order, reading, place());
  }

  KeyPackageException invalidCell(Column column, String wanted) {
    String given = TableRow.quote(requireNonNullElse(values.get(column), ""));
    return error("the " + column.displayName() + " cell holds " + given + "; it must be " + wanted);
  }

  KeyPackageException error(String text) {
    return reading.error(Reason.MALFORMED, place(), text);
  }

  private String requireDecoded(String text) throws KeyPackageException {
    if (text.indexOf(FileText.UNDECODED) >= 0) {
      Charset tried = requireNonNullElse(reading.credentials().charset(), UTF_8);
      throw reading.needs(
          Option.CHARSET,
          place(),
          "the text is not "
              + tried
              + "; save the file as UTF-8, or name its encoding, such as windows-1252");
    }
    return text;
  }

  private static boolean isPlainNumber(String text) {
    for (int i = 0; i < text.length(); i++) {
      if (text.charAt(i) < '0' || text.charAt(i) > '9') {
        return false;
      }
    }
    return !text.isEmpty() && text.length() <= SAFE_DIGITS;
  }

  /** Reads 12345, 12,345, 12345.0 and 1.2345E+4. Not 12.000, which may be 12 or 12000. */
  private static @Nullable Long wholeNumber(String text) {
    if (text.length() > MAX_NUMBER_CHARS) {
      return null;
    }
    String plain = GROUPED.matcher(text).matches() ? text.replaceAll("[,.' ]", "") : text;
    if (!DECIMAL.matcher(plain).matches()) {
      return null;
    }
    try {
      BigDecimal number = new BigDecimal(plain.replace(',', '.'));
      long value = number.longValueExact();
      // An exponent beyond the digits stands for digits that a spreadsheet has dropped.
      return number.scale() < 0 && Math.abs(value) >= 1000 ? null : value;
    } catch (ArithmeticException e) {
      return null;
    }
  }
}
