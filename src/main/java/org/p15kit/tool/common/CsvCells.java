package org.p15kit.tool.common;

import java.util.regex.Pattern;

/** Escapes CSV cells, so that a spreadsheet shows them as text and runs no formula. */
public final class CsvCells {
  /** A formula also starts after a semicolon, for spreadsheets that split cells there. */
  private static final Pattern FORMULA = Pattern.compile("(^|;)(?=[\\s\"]*[=+\\-@])");

  private static final Pattern GUARDED = Pattern.compile("(^|;)'(?=[\\s\"]*[=+\\-@])");
  private static final Pattern NEEDS_QUOTES = Pattern.compile("[,;\"]");

  private CsvCells() {}

  public static String escape(String text) {
    String safe = FORMULA.matcher(SafeText.line(text)).replaceAll("$1'");
    return NEEDS_QUOTES.matcher(safe).find() ? '"' + safe.replace("\"", "\"\"") + '"' : safe;
  }

  /** Undoes {@link #escape}. */
  public static String unescape(String cell) {
    boolean quoted = cell.length() > 1 && cell.startsWith("\"") && cell.endsWith("\"");
    String safe = quoted ? cell.substring(1, cell.length() - 1).replace("\"\"", "\"") : cell;
    return GUARDED.matcher(safe).replaceAll("$1");
  }
}
