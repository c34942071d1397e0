package org.p15kit.keys.table;

import java.util.Collections;
import java.util.List;
import java.util.regex.Pattern;
import org.p15kit.keys.text.FileText;

/**
 * The cells of one row, trimmed.
 *
 * @param line the line that the row starts on
 */
record TableRow(long line, List<String> cells) {
  /** Long enough for a secret in hex or base32, and not a mere word. */
  private static final Pattern SECRET_LIKE =
      Pattern.compile("(?<![A-Za-z0-9])(?=[A-Za-z]*+[0-9]|[A-Z]{16})[A-Za-z0-9]{16}");

  /** Returns a cell; empty if the row is shorter or the index is negative. */
  String cell(int index) {
    return index >= 0 && index < cells.size() ? cells.get(index) : "";
  }

  String place() {
    return "line " + line;
  }

  int filledCells() {
    return cells.size() - Collections.frequency(cells, "");
  }

  boolean isComment() {
    return cell(0).startsWith("#") || cell(0).startsWith("```");
  }

  boolean mayHoldSecret() {
    return cells.stream().anyMatch(TableRow::mayBeSecret);
  }

  static boolean mayBeSecret(String cell) {
    return SECRET_LIKE.matcher(cell).find();
  }

  /** Quotes a cell for a message, unless it could be a secret that slipped into another column. */
  static String quote(String cell) {
    return mayBeSecret(cell) ? "a long value" : FileText.quote(cell);
  }
}
