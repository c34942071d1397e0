package org.p15kit.keys.table;

import static java.util.Objects.requireNonNullElse;

import java.text.Normalizer;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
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
final class Header implements Layout {
  private static final Pattern ENCODING = Pattern.compile("hex(?:adecimal)?|b(?:ase)?(16|32|64)");
  private static final Pattern REMARK = Pattern.compile("[(\\[][^()\\[\\]]*[)\\]]");
  private static final Pattern UNIT = Pattern.compile("(?:in)?sec(?:ond)?s?$");
  private static final int MAX_NAME_CHARS = 100;
  private static final int MAX_COLUMNS = 1000;

  private final Row names;
  private final ReadPass reading;
  private final Map<Column, Integer> places = new EnumMap<>(Column.class);
  private final Map<Column, Integer> claims = new EnumMap<>(Column.class);
  private final Map<Column, Integer> rivals = new EnumMap<>(Column.class);
  private final Set<Column> guessed = EnumSet.noneOf(Column.class);
  private final List<Integer> unknown = new ArrayList<>();
  private final boolean ours;
  private final boolean entra;
  private final int lastKnown;
  private final String secretName;

  private Header(Row names, ReadPass reading) {
    this.names = names;
    this.reading = reading;
    for (int i = 0; i < names.cells().size(); i++) {
      place(i);
    }
    for (int i = 0; i < names.cells().size(); i++) {
      if (!places.containsValue(i)) {
        unknown.add(i);
      }
    }
    claims.entrySet().stream()
        .filter(claim -> claim.getValue() == 1)
        .forEach(claim -> guessed.add(claim.getKey()));
    ours = Column.WRITTEN.stream().allMatch(column -> name(column).equals(column.header()));
    secretName = letters(name(Column.SECRET));
    entra =
        letters(name(Column.USER)).equals("upn")
            && secretName.equals("secretkey")
            && places.containsKey(Column.SERIAL);
    lastKnown = places.values().stream().max(Integer::compare).orElse(0);
  }

  /** Returns the layout if the row is a header that names the secret's column, else null. */
  static @Nullable Header of(Row row, ReadPass reading) {
    if (row.cells().size() > MAX_COLUMNS) {
      return null;
    }
    Header header = new Header(row, reading);
    Integer claim = header.claims.get(Column.SECRET);
    boolean sure = claim != null && (header.known() > 1 || (claim > 1 && !row.mayHoldSecret()));
    return sure ? header : null;
  }

  /** Returns how many of the columns are known. */
  int known() {
    return places.size();
  }

  /** Refuses two columns for one attribute. */
  void check() throws KeyPackageException {
    if (!rivals.isEmpty()) {
      Map.Entry<Column, Integer> rival = rivals.entrySet().iterator().next();
      throw reading.error(
          Reason.MALFORMED,
          names.place(),
          "both "
              + Row.quote(name(rival.getKey()))
              + " and "
              + Row.quote(names.cell(rival.getValue()))
              + " could be the "
              + rival.getKey().words()
              + "; rename or remove one");
    }
  }

  @Override
  public @Nullable SecretEncoding encoding() {
    SecretEncoding named = encodingIn(name(Column.SECRET));
    if (named != null) {
      return named;
    }
    return ours ? SecretEncoding.HEX : null;
  }

  @Override
  public @Nullable SecretEncoding usualEncoding() {
    return entra ? SecretEncoding.BASE32 : null;
  }

  @Override
  public boolean isOurs() {
    return ours;
  }

  @Override
  public FormatDefaults convention() {
    return ours ? FormatDefaults.STANDARD : FormatDefaults.SEED_LIST;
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
  public @Nullable Fields fields(Row row, Consumer<String> warnings) throws KeyPackageException {
    if (row.cells().equals(names.cells())) {
      return null; // Files were joined.
    } else if (row.isComment() && (row.cells().size() != width() || (row.filled() == 1 && !ours))) {
      Layout.skipRemark(row, warnings);
      return null;
    }
    Fields fields = new Fields(row, guessed, reading);
    if (row.cells().stream().skip(width()).anyMatch(cell -> !cell.isEmpty())) {
      throw fields.error("it has more cells than the header; put text with separators in quotes");
    }
    for (Map.Entry<Column, Integer> place : places.entrySet()) {
      fields.put(place.getKey(), row.cell(place.getValue()));
    }
    if (fields.text(Column.SECRET) == null && !ours && !describesKey(fields)) {
      Layout.skipKeyless(row, fields, warnings);
      return null;
    }
    String type = KeyRows.algorithm(fields);
    if (type != null && !ours && Layout.skipPassword(type, warnings)) {
      return null;
    } else if (type != null && !ours && !KeyRows.isKnown(type)) {
      warnings.accept("the type " + Row.quote(type) + " is not known, so no codes are computed");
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
        warnings.accept("the column " + Row.quote(name) + " is not understood");
      }
    }
    if (row.isComment() && !ours) {
      warnings.accept("a row that starts with # is read as a key");
    }
    if (!ours && type == null) {
      inferType(fields);
    }
    return fields;
  }

  /** Sets the type that the other cells show, if they show one. */
  private void inferType(Fields fields) throws KeyPackageException {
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

  /** Tells a key that is given without its secret from a note or a row of totals. */
  private static boolean describesKey(Fields fields) {
    return (fields.text(Column.ID) != null || fields.text(Column.SERIAL) != null)
        && (fields.text(Column.REFERENCE) != null || KeyRows.algorithm(fields) != null);
  }

  private int width() {
    return names.cells().size();
  }

  private String name(Column column) {
    return names.cell(places.getOrDefault(column, -1));
  }

  private void place(int index) {
    String name = names.cell(index);
    if (name.length() > MAX_NAME_CHARS) {
      return;
    }
    String letters = letters(REMARK.matcher(name).replaceAll(""));
    for (Column column : Column.values()) {
      int claim =
          switch (column) {
            case SECRET -> secretClaim(letters);
            case TIME_STEP -> column.claim(UNIT.matcher(letters).replaceFirst(""));
            default -> column.claim(letters);
          };
      int best = claims.getOrDefault(column, 0);
      if (claim > best) {
        claims.put(column, claim);
        places.put(column, index);
        rivals.remove(column);
      } else if (claim > 0 && claim == best && column != Column.NAME && column != Column.USER) {
        rivals.put(column, index);
      }
    }
  }

  /** Also takes "hex seed", "secret in base32" and "base32" alone. */
  private static int secretClaim(String letters) {
    String bare = ENCODING.matcher(letters).replaceFirst("");
    if (bare.equals(letters)) {
      return Column.SECRET.claim(letters);
    }
    return bare.isEmpty()
        ? 1
        : Column.SECRET.claim(bare.replaceFirst("^encoded|(in|encoded)$", ""));
  }

  private static String letters(String name) {
    return Normalizer.normalize(name, Normalizer.Form.NFKD)
        .toLowerCase(Locale.ROOT)
        .replaceAll("[^a-z0-9]", "");
  }
}
