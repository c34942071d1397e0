package org.p15kit.tool.cli.console;

import java.io.IOException;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.p15kit.tool.common.SafeText;

/** Shows some of a result's JSON fields as columns. A column that is empty is left out. */
public final class TextTable {
  private static final int MAX_WIDTH = 48;

  private final List<String> fields;
  private final List<String> headings;
  private final int[] widths;

  /** Takes each column as {@code field:Heading}. */
  public TextTable(String... columns) {
    fields = Stream.of(columns).map(column -> column.split(":", 2)[0]).toList();
    headings = Stream.of(columns).map(column -> column.split(":", 2)[1]).toList();
    widths = new int[columns.length];
  }

  /** Prints rows. A long table may come in parts; the heading is repeated if a column appears. */
  public void print(Output out, List<JsonObject> rows) throws IOException {
    boolean newColumn = false;
    for (JsonObject row : rows) {
      for (int i = 0; i < widths.length; i++) {
        Object value = row.get(fields.get(i));
        if (value != null) {
          newColumn |= widths[i] == 0;
          int width = Math.max(headings.get(i).length(), Math.min(MAX_WIDTH, text(value).length()));
          widths[i] = Math.max(widths[i], width);
        }
      }
    }
    if (newColumn) {
      printLine(out, headings);
    }
    for (JsonObject row : rows) {
      printLine(out, fields.stream().map(field -> text(row.get(field))).toList());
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

  private void printLine(Output out, List<String> cells) throws IOException {
    StringBuilder line = new StringBuilder();
    for (int i = 0; i < widths.length; i++) {
      if (widths[i] > 0) {
        String cell = cells.get(i);
        line.append(cell).append(" ".repeat(2 + Math.max(0, widths[i] - cell.length())));
      }
    }
    out.line(line.toString().stripTrailing());
  }
}
