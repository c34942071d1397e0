package org.p15kit.keys.table;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.p15kit.keys.format.InputLimits;
import org.p15kit.keys.format.ReadPass;
import org.p15kit.keys.model.Credentials.SecretEncoding;
import org.p15kit.keys.model.KeyPackageException;
import org.p15kit.keys.model.KeyPackageException.Reason;
import org.p15kit.keys.model.SymmetricKey;

/** Reads a table of keys. Its separator, layout and spellings are found from its content. */
public final class CsvReader {
  private static final List<Character> SEPARATORS = List.of(',', ';', '\t', '|');
  private static final Pattern OWNER_VERSION = Pattern.compile("(?i)#\\s*version:\\s*2");

  /** How far down the table may start. */
  private static final int LEADING_ROWS = 200;

  /**
   * A way to read the table.
   *
   * @param firstLine the line from which rows are keys
   * @param score higher for a better fit; any header beats a shape
   */
  private record Table(char separator, Layout layout, long firstLine, int score) {}

  private final ReadPass reading;
  private @Nullable KeyPackageException fault;
  private @Nullable KeyPackageException quotingFault;
  private boolean splitsIntoCells;

  private CsvReader(ReadPass reading) {
    this.reading = reading;
  }

  /** Reads the file, twice: how its secrets and dates are spelled may show only in its last row. */
  public static void read(ReadPass reading) throws IOException {
    CsvReader reader = new CsvReader(reading);
    Table table = reader.find();
    if (table.layout() instanceof Header header) {
      header.check();
    }
    Survey survey = new Survey(reading);
    reader.forEach(table, false, survey::add);
    SecretEncoding encoding = reading.credentials().secretEncoding();
    encoding = encoding == null ? table.layout().encoding() : encoding;
    encoding = encoding == null ? survey.encoding(table.layout().usualEncoding()) : encoding;
    KeyRows keys = new KeyRows(reading, encoding, survey.dateOrder());
    reader.forEach(table, true, fields -> reader.accept(keys.key(fields), fields, table.layout()));
  }

  private void accept(SymmetricKey key, Fields fields, Layout layout) throws IOException {
    try {
      if (!layout.isOurs()) {
        StraySecrets.check(fields, key);
      }
    } catch (KeyPackageException e) {
      key.wipe();
      throw e;
    }
    reading.key(key, layout.convention());
  }

  private void forEach(Table table, boolean warn, FieldsSink sink) throws IOException {
    try (Rows rows = new Rows(reading, table.separator())) {
      for (Row row = rows.next(); row != null; row = rows.next()) {
        Row current = row;
        Consumer<String> warnings = warn ? text -> reading.warn(text, current.place()) : text -> {};
        if (row.line() >= table.firstLine()) {
          Fields fields = table.layout().fields(row, warnings);
          if (fields != null) {
            sink.accept(fields);
          }
        } else {
          Layout.skipRemark(row, warnings);
        }
      }
    }
  }

  private Table find() throws IOException {
    Table best = null;
    for (char separator : SEPARATORS) {
      List<Row> rows = leadingRows(separator);
      Table table = withHeader(rows, separator);
      table = table == null ? byShape(rows, separator) : table;
      if (table != null && (best == null || table.score() > best.score())) {
        best = table;
      }
    }
    if (best != null) {
      return best;
    }
    // Quotes look wrong under the wrong separator, so they are blamed only if none works.
    fault = fault == null && !splitsIntoCells ? quotingFault : fault;
    throw fault != null
        ? fault
        : reading.error(
            Reason.MALFORMED,
            "it is not a key file of a known format. If it is a table, give it a header with the"
                + " columns serial and secret");
  }

  private List<Row> leadingRows(char separator) throws IOException {
    List<Row> leading = new ArrayList<>();
    try (Rows rows = new Rows(reading, separator)) {
      long cells = 0;
      for (Row row = rows.next(); row != null; row = rows.next()) {
        leading.add(row);
        cells += row.cells().size() + row.cells().stream().mapToLong(String::length).sum();
        if (leading.size() == LEADING_ROWS || cells > InputLimits.TEXT_CHARS) {
          break;
        }
      }
      splitsIntoCells |= leading.stream().anyMatch(row -> row.cells().size() > 1);
    } catch (KeyPackageException e) {
      quotingFault = quotingFault == null ? e : quotingFault;
    }
    return leading;
  }

  private @Nullable Table withHeader(List<Row> rows, char separator) {
    Table best = null;
    for (Row row : rows) {
      Header header = Header.of(row, reading);
      // A comment above rows without a header may list their columns, not always all of them.
      boolean remark = row.isComment() && row.cell(0).length() > 1;
      if (header != null && !(remark && byShape(rows, separator) != null)) {
        int score = 2 * LEADING_ROWS + header.known();
        best =
            best != null && best.score() >= score
                ? best
                : new Table(separator, header, row.line(), score);
      } else if (best != null && row.mayHoldSecret()) {
        break;
      }
    }
    return best;
  }

  private @Nullable Table byShape(List<Row> rows, char separator) {
    boolean withOwner = false;
    Row above = null;
    for (int i = 0; i < rows.size(); i++) {
      Row row = rows.get(i);
      withOwner |= OWNER_VERSION.matcher(row.cell(0)).matches();
      Headerless layout = Headerless.of(row, withOwner, reading);
      if (layout == null) {
        above = row.isComment() ? above : row;
      } else if (above != null && above.filled() >= Math.max(2, row.filled())) {
        fault =
            reading.error(
                Reason.MALFORMED,
                above.place(),
                "it is neither a key nor a header that names the secret's column; mend it, or name"
                    + " the columns serial and secret");
        return null;
      } else {
        // A damaged row above the first good one must not pass for a title.
        long first = firstLine(rows.subList(0, i), row.line());
        return new Table(separator, layout, first, LEADING_ROWS - i);
      }
    }
    return null;
  }

  private static long firstLine(List<Row> above, long otherwise) {
    return above.stream()
        .filter(row -> row.filled() > 1 && row.mayHoldSecret())
        .mapToLong(Row::line)
        .findFirst()
        .orElse(otherwise);
  }

  private interface FieldsSink {
    void accept(Fields fields) throws IOException;
  }
}
