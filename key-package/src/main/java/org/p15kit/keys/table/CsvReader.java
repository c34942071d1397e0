package org.p15kit.keys.table;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import org.apache.commons.io.function.IOConsumer;
import org.jspecify.annotations.Nullable;
import org.p15kit.keys.format.InputLimits;
import org.p15kit.keys.format.ReadPass;
import org.p15kit.keys.model.Credentials.SecretEncoding;
import org.p15kit.keys.model.KeyPackageException;
import org.p15kit.keys.model.KeyPackageException.Reason;
import org.p15kit.keys.model.SymmetricKey;

/** Reads a table of keys. Its separator, layout and notations are detected from its content. */
public final class CsvReader {
  private static final List<Character> SEPARATORS = List.of(',', ';', '\t', '|');
  private static final Pattern OWNER_VERSION = Pattern.compile("(?i)#\\s*version:\\s*2");

  /** How far down the table may start. */
  private static final int LEADING_ROWS = 200;

  /**
   * A separator and a layout that fit the table.
   *
   * @param firstLine the line from which rows are keys
   * @param score higher for a better fit; a header always scores higher than a layout without one
   */
  private record Candidate(char separator, TableLayout layout, long firstLine, int score) {}

  private final ReadPass reading;
  private @Nullable KeyPackageException headerError;
  private @Nullable KeyPackageException quotingError;
  private boolean splitsIntoCells;

  private CsvReader(ReadPass reading) {
    this.reading = reading;
  }

  /** Reads the file twice, as the notation of secrets and dates may show only in its last row. */
  public static void read(ReadPass reading) throws IOException {
    CsvReader reader = new CsvReader(reading);
    Candidate table = reader.detectLayout();
    if (table.layout() instanceof HeaderLayout header) {
      header.requireNoDuplicates();
    }
    NotationDetector notation = new NotationDetector(reading);
    reader.forEach(table, false, notation::add);
    SecretEncoding encoding = reading.credentials().secretEncoding();
    encoding = encoding == null ? table.layout().encoding() : encoding;
    encoding = encoding == null ? notation.encoding(table.layout().usualEncoding()) : encoding;
    RowParser keys = new RowParser(reading, encoding, notation.dateOrder());
    reader.forEach(table, true, fields -> reader.accept(keys.key(fields), fields, table.layout()));
  }

  private void accept(SymmetricKey key, RowFields fields, TableLayout layout) throws IOException {
    try {
      if (!layout.isOwnFormat()) {
        MisplacedSecrets.check(fields, key);
      }
    } catch (KeyPackageException e) {
      key.wipe();
      throw e;
    }
    reading.key(key, layout.defaults());
  }

  private void forEach(Candidate table, boolean warn, IOConsumer<RowFields> sink)
      throws IOException {
    try (RowReader rows = new RowReader(reading, table.separator())) {
      for (TableRow row = rows.next(); row != null; row = rows.next()) {
        TableRow current = row;
        Consumer<String> warnings = warn ? text -> reading.warn(text, current.place()) : text -> {};
        if (row.line() >= table.firstLine()) {
          RowFields fields = table.layout().fields(row, warnings);
          if (fields != null) {
            sink.accept(fields);
          }
        } else {
          TableLayout.warnIfSecretSkipped(row, warnings);
        }
      }
    }
  }

  private Candidate detectLayout() throws IOException {
    Candidate best = null;
    for (char separator : SEPARATORS) {
      List<TableRow> rows = leadingRows(separator);
      Candidate table = withHeader(rows, separator);
      table = table == null ? withoutHeader(rows, separator) : table;
      if (table != null && (best == null || table.score() > best.score())) {
        best = table;
      }
    }
    if (best != null) {
      return best;
    }
    // Quotes look wrong under the wrong separator, so report them only if no separator works.
    headerError = headerError == null && !splitsIntoCells ? quotingError : headerError;
    throw headerError != null
        ? headerError
        : reading.error(
            Reason.MALFORMED,
            "it is not a key file of a known format. If it is a table, give it a header with the"
                + " columns serial and secret");
  }

  private List<TableRow> leadingRows(char separator) throws IOException {
    List<TableRow> leading = new ArrayList<>();
    try (RowReader rows = new RowReader(reading, separator)) {
      long cells = 0;
      for (TableRow row = rows.next(); row != null; row = rows.next()) {
        leading.add(row);
        cells += row.cells().size() + row.cells().stream().mapToLong(String::length).sum();
        if (leading.size() == LEADING_ROWS || cells > InputLimits.TEXT_CHARS) {
          break;
        }
      }
      splitsIntoCells |= leading.stream().anyMatch(row -> row.cells().size() > 1);
    } catch (KeyPackageException e) {
      quotingError = quotingError == null ? e : quotingError;
    }
    return leading;
  }

  private @Nullable Candidate withHeader(List<TableRow> rows, char separator) {
    Candidate best = null;
    for (TableRow row : rows) {
      HeaderLayout header = HeaderLayout.of(row, reading);
      // A comment above rows without a header may list their columns, not always all of them.
      boolean comment = row.isComment() && row.cell(0).length() > 1;
      if (header != null && !(comment && withoutHeader(rows, separator) != null)) {
        int score = 2 * LEADING_ROWS + header.knownColumns();
        best =
            best != null && best.score() >= score
                ? best
                : new Candidate(separator, header, row.line(), score);
      } else if (best != null && row.mayHoldSecret()) {
        break;
      }
    }
    return best;
  }

  private @Nullable Candidate withoutHeader(List<TableRow> rows, char separator) {
    boolean withOwner = false;
    TableRow above = null;
    for (int i = 0; i < rows.size(); i++) {
      TableRow row = rows.get(i);
      withOwner |= OWNER_VERSION.matcher(row.cell(0)).matches();
      HeaderlessLayout layout = HeaderlessLayout.of(row, withOwner, reading);
      if (layout == null) {
        above = row.isComment() ? above : row;
      } else if (above != null && above.filledCells() >= Math.max(2, row.filledCells())) {
        headerError =
            reading.error(
                Reason.MALFORMED,
                above.place(),
                "it is neither a key nor a header that names the secret's column; mend it, or name"
                    + " the columns serial and secret");
        return null;
      } else {
        // A damaged row above the first good one must not pass for a title.
        long first = firstLine(rows.subList(0, i), row.line());
        return new Candidate(separator, layout, first, LEADING_ROWS - i);
      }
    }
    return null;
  }

  private static long firstLine(List<TableRow> above, long otherwise) {
    return above.stream()
        .filter(row -> row.filledCells() > 1 && row.mayHoldSecret())
        .mapToLong(TableRow::line)
        .findFirst()
        .orElse(otherwise);
  }
}
