package org.p15kit.keys.table;

import java.util.regex.Pattern;

/**
 * Keeps text from being run by a spreadsheet, reversibly. An apostrophe goes before whatever would
 * start a formula, also where a spreadsheet that expects another separator would start a cell.
 */
final class FormulaEscaping {
  private static final String CELL_START = "(?:^|(?<=[;\\t\\r\\n]))";
  private static final String FORMULA = "(?=[ \\u00A0'\"]*+[-+=@\\uFF0D\\uFF0B\\uFF1D\\uFF20])";
  private static final Pattern UNESCAPED = Pattern.compile(CELL_START + FORMULA);
  private static final Pattern ESCAPE = Pattern.compile(CELL_START + "'" + FORMULA);

  private FormulaEscaping() {}

  static String escape(String text) {
    return UNESCAPED.matcher(text).replaceAll("'");
  }

  /** Undoes {@link #escape}, and the idiom ="007" that keeps leading zeros in a spreadsheet. */
  static String unescape(String cell) {
    if (cell.startsWith("=\"") && cell.indexOf('"', 2) == cell.length() - 1) {
      return cell.substring(2, cell.length() - 1);
    }
    return cell.indexOf('\'') < 0 ? cell : ESCAPE.matcher(cell).replaceAll("");
  }
}
