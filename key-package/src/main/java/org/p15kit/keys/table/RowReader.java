package org.p15kit.keys.table;

import static java.util.Objects.requireNonNull;

import java.io.Closeable;
import java.io.FilterReader;
import java.io.IOException;
import java.io.Reader;
import java.io.UncheckedIOException;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import org.apache.commons.csv.CSVException;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;
import org.jspecify.annotations.Nullable;
import org.p15kit.keys.format.InputLimits;
import org.p15kit.keys.format.ReadPass;
import org.p15kit.keys.model.KeyPackageException.Reason;
import org.p15kit.keys.text.FileText;

/** Splits a text file into rows, and skips the empty ones. */
final class RowReader implements Closeable {
  /** No-break and zero-width spaces, byte-order marks of joined files, and the like. */
  private static final String INVISIBLE = "\u00A0\u2007\u202F\u200B\uFEFF\u001A\0";

  private final ReadPass reading;
  private final RowLengthLimit in;
  private final CSVFormat format;
  private final CSVParser parser;
  private final Iterator<CSVRecord> records;
  private long line;
  private boolean rowsAreQuoted;

  RowReader(ReadPass reading, char separator) throws IOException {
    this.reading = reading;
    in =
        new RowLengthLimit(
            FileText.reader(reading.source().open(), reading.credentials().charset()));
    format =
        CSVFormat.RFC4180.builder().setDelimiter(separator).setIgnoreSurroundingSpaces(true).get();
    parser = format.parse(in);
    records = parser.iterator();
  }

  /** Returns the next row that is not empty, or null at the end. */
  @Nullable TableRow next() throws IOException {
    try {
      while (true) {
        line = parser.getCurrentLineNumber() + 1;
        in.charsRead = 0;
        if (!records.hasNext()) {
          return null;
        }
        TableRow row = row(records.next());
        if (row.filledCells() > 0) {
          return splitIfQuotedWhole(row);
        }
      }
    } catch (UncheckedIOException e) {
      if (e.getCause() instanceof CSVException) {
        throw reading.error(
            Reason.MALFORMED,
            "line " + line,
            "a quotation mark is not closed, or text follows it; mend the line");
      }
      throw requireNonNull(e.getCause());
    }
  }

  private TableRow row(CSVRecord record) {
    List<String> cells = new ArrayList<>();
    for (String cell : record.values()) {
      cells.add(clean(cell));
    }
    return new TableRow(line, cells);
  }

  /** A spreadsheet that expected another separator saves each row as one quoted cell. */
  private TableRow splitIfQuotedWhole(TableRow row) throws IOException {
    if (row.filledCells() > 1 || !row.cell(0).contains(format.getDelimiterString())) {
      return row;
    }
    TableRow inner;
    try (CSVParser cells = CSVParser.parse(row.cell(0), format)) {
      List<CSVRecord> all = cells.getRecords();
      inner = all.size() == 1 ? row(all.get(0)) : row;
    } catch (UncheckedIOException notARow) {
      return row;
    }
    // Otherwise it is a title or a note.
    rowsAreQuoted |= HeaderLayout.of(inner, reading) != null;
    return rowsAreQuoted || (row.cells().size() == 1 && inner.mayHoldSecret()) ? inner : row;
  }

  private static String clean(String cell) {
    int start = 0;
    int end = cell.length();
    while (start < end && isBlank(cell.charAt(start))) {
      start++;
    }
    while (start < end && isBlank(cell.charAt(end - 1))) {
      end--;
    }
    String text = FormulaEscaping.unescape(cell.substring(start, end));
    for (int i = 0; i < text.length(); i++) {
      if (text.charAt(i) > '~') {
        return Normalizer.normalize(text, Normalizer.Form.NFC);
      }
    }
    return text;
  }

  private static boolean isBlank(char c) {
    return Character.isWhitespace(c) || INVISIBLE.indexOf(c) >= 0;
  }

  @Override
  public void close() throws IOException {
    parser.close();
  }

  /** Stops a row that never ends, such as one with an unclosed quotation mark. */
  private final class RowLengthLimit extends FilterReader {
    private long charsRead;

    RowLengthLimit(Reader in) {
      super(in);
    }

    @Override
    public int read(char[] target, int offset, int length) throws IOException {
      if (charsRead > InputLimits.TEXT_CHARS) {
        throw reading.error(
            Reason.OVER_LIMIT,
            "line " + line,
            "a row is longer than %s characters; check its quotation marks"
                .formatted(InputLimits.TEXT_CHARS));
      }
      int count = super.read(target, offset, length);
      charsRead += count;
      return count;
    }
  }
}
