package org.p15kit.tool.cli.console;

import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.p15kit.tool.common.SafeText;

/** Shows some of a result's JSON fields as columns. A column that is empty is left out. */
public final class TextTable {
  private static final int MAX_WIDTH = 48;

  private final String[] fields;
  private final String[] headings;
  private final int[] widths;

  /** Takes each column as {@code field:Heading}. */
  public TextTable(String... columns) {
    fields = new String[columns.length];
    headings = new String[columns.length];
    widths = new int[columns.length];
    for (int i = 0; i < columns.length; i++) {
      int colon = columns[i].indexOf(':');
      fields[i] = columns[i].substring(0, colon);
      headings[i] = columns[i].substring(colon + 1);
    }
  }

  /** Prints rows. A long table may come in parts; the heading is repeated if a column appears. */
  public void print(Output out, List<JsonObject> rows) throws IOException {
    boolean newColumn = false;
    for (JsonObject row : rows) {
      for (int i = 0; i < fields.length; i++) {
        Object value = row.get(fields[i]);
        if (value != null) {
          newColumn |= widths[i] == 0;
          int width = Math.max(headings[i].length(), Math.min(MAX_WIDTH, text(value).length()));
          widths[i] = Math.max(widths[i], width);
        }
      }
    }
    if (newColumn) {
      printLine(out, headings);
    }
    String[] cells = new String[fields.length];
    for (JsonObject row : rows) {
      for (int i = 0; i < fields.length; i++) {
        cells[i] = text(row.get(fields[i]));
      }
      printLine(out, cells);
    }
  }

  private static String text(@Nullable Object value) {
    if (value instanceof Boolean flag) {
      return flag ? "yes" : "no";
    } else if (value instanceof Enum<?> constant) {
      return Output.word(constant);
    }
    return value == null ? "-" : SafeText.line(value.toString());
  }

  private void printLine(Output out, String[] cells) throws IOException {
    StringBuilder line = new StringBuilder();
    for (int i = 0; i < cells.length; i++) {
      if (widths[i] > 0) {
        line.append(cells[i]).append(" ".repeat(2 + Math.max(0, widths[i] - cells[i].length())));
      }
    }
    out.line(line.toString().stripTrailing());
  }
}
