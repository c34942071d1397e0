package org.p15kit.keys.table;

import static java.util.Objects.requireNonNullElse;

import java.text.Normalizer;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.p15kit.keys.format.FormatDefaults;
import org.p15kit.keys.format.ReadPass;
import org.p15kit.keys.model.Credentials.SecretEncoding;
import org.p15kit.keys.model.KeyPackageException;
import org.p15kit.keys.model.KeyPackageException.Reason;

/** The layout of a table whose first row names its columns. */
final class HeaderLayout implements TableLayout {
  private static final Pattern ENCODING = Pattern.compile("hex(?:adecimal)?|b(?:ase)?(16|32|64)");
  private static final Pattern BRACKETED = Pattern.compile("[(\\[][^()\\[\\]]*[)\\]]");
  private static final Pattern UNIT = Pattern.compile("(?:in)?sec(?:ond)?s?$");
  private static final int MAX_NAME_CHARS = 100;
  private static final int MAX_COLUMNS = 1000;

  private final TableRow names;
  private final ReadPass reading;
  private final Map<Column, Integer> positions = new EnumMap<>(Column.class);
  private final Map<Column, Integer> scores = new EnumMap<>(Column.class);
  private final Map<Column, Integer> duplicates = new EnumMap<>(Column.class);
  private final List<Integer> unknown = new ArrayList<>();
  private final boolean ownFormat;
  private final boolean entra;
  private final int lastKnown;
  private final String secretName;

  private HeaderLayout(TableRow names, ReadPass reading) {
    this.names = names;
    this.reading = reading;
    for (int i = 0; i < names.cells().size(); i++) {
      matchColumn(i);
    }
    for (int i = 0; i < names.cells().size(); i++) {
      if (!positions.containsValue(i)) {
        unknown.add(i);
      }
    }
    ownFormat = Column.WRITTEN.stream().allMatch(column -> name(column).equals(column.header()));
    secretName = letters(name(Column.SECRET));
    entra =
        letters(name(Column.USER)).equals("upn")
            && secretName.equals("secretkey")
            && positions.containsKey(Column.SERIAL);
    lastKnown = positions.values().stream().max(Integer::compare).orElse(0);
  }

  /** Returns the layout if the row is a header that names the secret's column, else null. */
  static @Nullable HeaderLayout of(TableRow row, ReadPass reading) {
    if (row.cells().size() > MAX_COLUMNS) {
      return null;
    }
    HeaderLayout header = new HeaderLayout(row, reading);
    Integer score = header.scores.get(Column.SECRET);
    boolean sure =
        score != null
            && (header.knownColumns() > 1 || (score == Column.SURE_MATCH && !row.mayHoldSecret()));
    return sure ? header : null;
  }

  int knownColumns() {
    return positions.size();
  }

  /** Refuses two columns for one attribute. */
  void requireNoDuplicates() throws KeyPackageException {
    if (!duplicates.isEmpty()) {
      Map.Entry<Column, Integer> duplicate = duplicates.entrySet().iterator().next();
      throw reading.error(
          Reason.MALFORMED,
          names.place(),
          "both %s and %s could be the %s; rename or remove one"
              .formatted(
                  TableRow.quote(name(duplicate.getKey())),
                  TableRow.quote(names.cell(duplicate.getValue())),
                  duplicate.getKey().displayName()));
    }
  }

  @Override
  public @Nullable SecretEncoding encoding() {
    SecretEncoding named = encodingIn(name(Column.SECRET));
    return named == null && ownFormat ? SecretEncoding.HEX : named;
  }

  @Override
  public @Nullable SecretEncoding usualEncoding() {
    return entra ? SecretEncoding.BASE32 : null;
  }

  @Override
  public boolean isOwnFormat() {
    return ownFormat;
  }

  @Override
  public FormatDefaults defaults() {
    return ownFormat ? FormatDefaults.STANDARD : FormatDefaults.SEED_LIST;
  }

  /** Returns the encoding that a header or a cell names, else null. */
  static @Nullable SecretEncoding encodingIn(String text) {
    Matcher encoding = ENCODING.matcher(letters(text));
    if (!encoding.find()) {
      return null;
    }
    return switch (requireNonNullElse(encoding.group(1), "16")) {
      case "32" -> SecretEncoding.BASE32;
      case "64" -> SecretEncoding.BASE64;
      default -> SecretEncoding.HEX;
    };
  }

  @Override
  public @Nullable RowFields fields(TableRow row, Consumer<String> warnings)
      throws KeyPackageException {
    if (row.cells().equals(names.cells())) {
      return null; // The header repeats where files were joined.
    } else if (row.isComment()
        && (row.cells().size() != names.cells().size() || (row.filledCells() == 1 && !ownFormat))) {
      TableLayout.warnIfSecretSkipped(row, warnings);
      return null;
    }
    RowFields fields = new RowFields(row, this::isGuessed, reading);
    if (row.cells().stream().skip(names.cells().size()).anyMatch(cell -> !cell.isEmpty())) {
      throw fields.error("it has more cells than the header; put text with separators in quotes");
    }
    for (Map.Entry<Column, Integer> position : positions.entrySet()) {
      fields.put(position.getKey(), row.cell(position.getValue()));
    }
    if (fields.text(Column.SECRET) == null && !ownFormat && !describesKey(fields)) {
      TableLayout.skipRowWithoutSecret(row, fields, warnings);
      return null;
    }
    String type = RowParser.algorithm(fields);
    if (type != null && !ownFormat && TableLayout.isPasswordType(type)) {
      warnings.accept(PASSWORD_SKIPPED);
      return null;
    } else if (type != null && !ownFormat && !RowParser.isKnown(type)) {
      warnings.accept(
          "the type " + TableRow.quote(type) + " is not known, so no codes are computed");
    }
    if (row.cells().size() <= lastKnown) {
      warnings.accept("a row has fewer cells than the header; check that it was not cut short");
    }
    if (entra) {
      // Entra has its users double an apostrophe.
      fields.put(Column.USER, requireNonNullElse(fields.text(Column.USER), "").replace("''", "'"));
    }
    for (int i : unknown) {
      if (!row.cell(i).isEmpty()) {
        String name = names.cell(i).isEmpty() ? "column " + (i + 1) : names.cell(i);
        fields.extra(name, row.cell(i));
        warnings.accept("the column " + TableRow.quote(name) + " is not understood");
      }
    }
    if (row.isComment() && !ownFormat) {
      warnings.accept("a row that starts with # is read as a key");
    }
    if (!ownFormat && type == null) {
      inferType(fields);
    }
    return fields;
  }

  /** Sets the type that the other cells show, if they show one. */
  private void inferType(RowFields fields) throws KeyPackageException {
    String step = fields.text(Column.TIME_STEP);
    boolean timed = step != null && !step.equals("0");
    boolean counted = fields.text(Column.COUNTER) != null;
    String suite = requireNonNullElse(fields.text(Column.SUITE), "").toUpperCase(Locale.ROOT);
    // Either cell may hold the hash.
    Column free = fields.text(Column.TYPE) == null ? Column.TYPE : Column.ALGORITHM;
    if (suite.startsWith("OCRA")) {
      fields.put(free, "ocra");
    } else if (entra || secretName.startsWith("totp")) {
      fields.put(free, "totp");
    } else if (secretName.startsWith("hotp")) {
      fields.put(free, "hotp");
    } else if (timed != counted) {
      fields.put(free, timed ? "totp" : "hotp");
    }
  }

  /** Tells whether a row without a secret is a key, rather than a note or a row of totals. */
  private static boolean describesKey(RowFields fields) {
    return (fields.text(Column.ID) != null || fields.text(Column.SERIAL) != null)
        && (fields.text(Column.REFERENCE) != null || RowParser.algorithm(fields) != null);
  }

  private boolean isGuessed(Column column) {
    return scores.getOrDefault(column, 0) == Column.VAGUE_MATCH;
  }

  private String name(Column column) {
    return names.cell(positions.getOrDefault(column, -1));
  }

  private void matchColumn(int index) {
    String name = names.cell(index);
    if (name.length() > MAX_NAME_CHARS) {
      return;
    }
    String letters = letters(BRACKETED.matcher(name).replaceAll(""));
    for (Column column : Column.values()) {
      int score =
          switch (column) {
            case SECRET -> secretScore(letters);
            case TIME_STEP -> column.matchScore(UNIT.matcher(letters).replaceFirst(""));
            default -> column.matchScore(letters);
          };
      int best = scores.getOrDefault(column, 0);
      if (score > best) {
        scores.put(column, score);
        positions.put(column, index);
        duplicates.remove(column);
      } else if (score > 0 && score == best && column != Column.NAME && column != Column.USER) {
        duplicates.put(column, index);
      }
    }
  }

  /** Also takes "hex seed", "secret in base32" and "base32" alone. */
  private static int secretScore(String letters) {
    String bare = ENCODING.matcher(letters).replaceFirst("");
    if (bare.equals(letters)) {
      return Column.SECRET.matchScore(letters);
    }
    return bare.isEmpty()
        ? Column.VAGUE_MATCH
        : Column.SECRET.matchScore(bare.replaceFirst("^encoded|(in|encoded)$", ""));
  }

  private static String letters(String name) {
    return Normalizer.normalize(name, Normalizer.Form.NFKD)
        .toLowerCase(Locale.ROOT)
        .replaceAll("[^a-z0-9]", "");
  }
}
