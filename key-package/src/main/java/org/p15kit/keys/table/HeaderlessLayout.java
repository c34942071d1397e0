package org.p15kit.keys.table;

import static java.util.Objects.requireNonNullElse;

import java.util.Locale;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.p15kit.keys.attributes.KeyConventions;
import org.p15kit.keys.format.FormatDefaults;
import org.p15kit.keys.format.ReadPass;
import org.p15kit.keys.model.Algorithm;
import org.p15kit.keys.model.Credentials;
import org.p15kit.keys.model.Credentials.SecretEncoding;
import org.p15kit.keys.model.KeyPackageException;

/** The layouts without a header, which are recognised by what their cells look like. */
record HeaderlessLayout(Kind kind, ReadPass reading) implements TableLayout {
  private static final Pattern SEED =
      Pattern.compile("(?:0x)?\\p{XDigit}{4,}+|[A-Za-z2-7]{16,}+=*+");
  private static final Pattern OATH_TYPE = Pattern.compile("(?i)|[htm]otp|ocra|yubikey|tan|pw");
  private static final Pattern YUBICO_MODE =
      Pattern.compile(
          "(?i)yubico.otp|oath-hotp|logging.start|(static.password|challenge-resp).*"
              + "|configuration.(update|swap)|unknown.programming.mode");
  private static final Pattern YUBICO_KEY = Pattern.compile("\\p{XDigit}{32}(\\p{XDigit}{8})?");
  private static final Pattern MODHEX = Pattern.compile("(?i)[cbdefghijklnrtuv]*+|\\d{12}");

  /** The user, resolver and realm that privacyIDEA's version 2 puts first. */
  private static final int OWNER_CELLS = 3;

  /** The cells of an OATH or multiOTP row that have a meaning. */
  private static final int KNOWN_CELLS = 6;

  enum Kind {
    OATH,
    OATH_WITH_OWNER,
    MULTIOTP,
    YUBICO
  }

  /** Returns the layout that this row has, else null. */
  static @Nullable HeaderlessLayout of(TableRow row, boolean withOwner, ReadPass reading) {
    Kind kind = null;
    if (withOwner) {
      kind = isOath(row, OWNER_CELLS) ? Kind.OATH_WITH_OWNER : null;
    } else if (isYubicoLog(row) || isYubicoList(row)) {
      kind = Kind.YUBICO;
    } else if (isMultiOtp(row)) {
      kind = Kind.MULTIOTP;
    } else if (isOath(row, 0)) {
      kind = Kind.OATH;
    }
    return kind == null || row.isComment() ? null : new HeaderlessLayout(kind, reading);
  }

  private static boolean isOath(TableRow row, int first) {
    String type = row.cell(first + 2);
    return (SEED.matcher(row.cell(first + 1)).matches() && isType(type))
        || TableLayout.isPasswordType(type);
  }

  private static boolean isMultiOtp(TableRow row) {
    return !row.cell(2).isEmpty() && isType(row.cell(2)) && SEED.matcher(row.cell(3)).matches();
  }

  private static boolean isType(String cell) {
    return OATH_TYPE.matcher(cell).matches() || Algorithm.classify(cell) != Algorithm.OTHER;
  }

  private static boolean isYubicoLog(TableRow row) {
    return row.filledCells() > 1 && YUBICO_MODE.matcher(row.cell(0)).matches();
  }

  private static boolean isYubicoList(TableRow row) {
    return MODHEX.matcher(row.cell(1)).matches()
        && YUBICO_KEY.matcher(row.cell(3)).matches()
        && row.cell(5).contains(":");
  }

  @Override
  public @Nullable SecretEncoding encoding() {
    return kind == Kind.YUBICO ? SecretEncoding.HEX : null;
  }

  @Override
  public FormatDefaults defaults() {
    return switch (kind) {
      case OATH, OATH_WITH_OWNER -> FormatDefaults.SERVER_LIST;
      case MULTIOTP -> FormatDefaults.SEED_LIST;
      case YUBICO -> FormatDefaults.YUBICO;
    };
  }

  @Override
  public @Nullable RowFields fields(TableRow row, Consumer<String> warnings)
      throws KeyPackageException {
    int first = kind == Kind.OATH_WITH_OWNER ? OWNER_CELLS : 0;
    if (row.isComment()) {
      TableLayout.warnIfSecretSkipped(row, warnings);
      return null;
    } else if (TableLayout.isPasswordType(row.cell(first + 2))) {
      warnings.accept(PASSWORD_SKIPPED);
      return null;
    }
    RowFields fields = new RowFields(row, column -> true, reading);
    switch (kind) {
      case OATH -> readOath(row, first, fields, warnings);
      case OATH_WITH_OWNER -> {
        fields.put(Column.USER, row.cell(0));
        fields.extra("resolver", row.cell(1)).extra("realm", row.cell(2));
        readOath(row, first, fields, warnings);
      }
      case MULTIOTP -> {
        fields.put(Column.SERIAL, row.cell(0)).put(Column.MANUFACTURER, row.cell(1));
        fields.put(Column.TYPE, row.cell(2)).put(Column.SECRET, row.cell(3));
        fields.put(Column.DIGITS, row.cell(4));
        fields.put(isHotp(row.cell(2)) ? Column.COUNTER : Column.TIME_STEP, row.cell(5));
      }
      case YUBICO -> {
        if (!readYubico(row, fields, warnings)) {
          return null;
        }
      }
    }
    if (fields.text(Column.SECRET) == null) {
      TableLayout.skipRowWithoutSecret(row, fields, warnings);
      return null;
    }
    for (int i = first + KNOWN_CELLS; kind != Kind.YUBICO && i < row.cells().size(); i++) {
      if (!row.cell(i).isEmpty()) {
        fields.extra("column " + (i + 1), row.cell(i));
        warnings.accept("column " + (i + 1) + " is not understood");
      }
    }
    return fields;
  }

  /** Other tools put the time step or the counter where this layout has the digits. */
  private static void requireCodeLength(RowFields fields) throws KeyPackageException {
    Long digits = fields.number(Column.DIGITS, 0, Long.MAX_VALUE);
    if (digits != null && (digits < Credentials.MIN_DIGITS || digits > Credentials.MAX_DIGITS)) {
      throw fields.error(
          "the columns are in doubt, as codes would have %s digits; add a header that names them"
              .formatted(digits));
    }
  }

  private void readOath(TableRow row, int first, RowFields fields, Consumer<String> warnings)
      throws KeyPackageException {
    String fifth = row.cell(first + 4);
    String hash = row.cell(first + 5);
    fields.put(Column.SERIAL, row.cell(first)).put(Column.SECRET, row.cell(first + 1));
    fields.put(Column.TYPE, row.cell(first + 2)).put(Column.SUITE, hash);
    // The type decides what the fifth cell is, also where it will only be assumed.
    Algorithm assumed = requireNonNullElse(reading.credentials().assumedType(), Algorithm.HOTP);
    String type = requireNonNullElse(fields.keyword(Column.TYPE), assumed.text());
    if (!isType(type)) {
      throw fields.invalidCell(Column.TYPE, "hotp, totp or ocra");
    }
    boolean ocra = Algorithm.classify(type) == Algorithm.OCRA;
    fields.put(ocra ? Column.SUITE : Column.DIGITS, row.cell(first + 3));
    if (KeyConventions.isHotpOrTotp(Algorithm.classify(type))) {
      requireCodeLength(fields);
    }
    // The fifth cell of an HOTP row is privacyIDEA's counter, but LinOTP's unused time step.
    boolean stepLike = fifth.equals("30") || fifth.equals("60");
    if (!isHotp(type)) {
      fields.put(ocra ? Column.COUNTER : Column.TIME_STEP, fifth);
    } else if (!stepLike || hash.isEmpty()) {
      fields.put(Column.COUNTER, fifth);
      if (stepLike) {
        warnings.accept("30 or 60 in an HOTP row is read as its counter, not as a time step");
      }
    }
  }

  private static boolean isHotp(String type) {
    return Algorithm.classify(type) == Algorithm.HOTP;
  }

  /** Reads either log of Yubico's personalisation tool, and tells whether the row is a key. */
  private static boolean readYubico(TableRow row, RowFields fields, Consumer<String> warnings)
      throws KeyPackageException {
    String mode = row.cell(0).toLowerCase(Locale.ROOT);
    boolean log = isYubicoLog(row);
    if (!log && !isYubicoList(row) && row.filledCells() > 1) {
      throw fields.error("it is not a row of a Yubico log, as the others are; mend the line");
    } else if (mode.startsWith("logging")) {
      return false;
    } else if (log && (mode.startsWith("configuration") || mode.startsWith("unknown"))) {
      warnings.accept("a row that only changes a YubiKey's settings is skipped");
      return false;
    } else if (mode.startsWith("static") || (!log && row.cell(2).isEmpty())) {
      warnings.accept("a static password, or a row without a key, is skipped");
      return false;
    }
    int publicId = log ? 3 : 1;
    if (!YUBICO_KEY.matcher(row.cell(publicId + 2)).matches() && row.mayHoldSecret()) {
      throw fields.error("its key is not where a Yubico log has it, or is damaged; mend the line");
    }
    boolean hotp = log ? mode.equals("oath-hotp") : row.cell(2).matches("\\d{1,11}");
    fields.put(Column.SECRET, row.cell(publicId + 2)).extra("public id", row.cell(publicId));
    fields.put(Column.SERIAL, log ? "" : row.cell(0));
    if (hotp) {
      // A list has the first counter value in place of the private id; a log has it after digits.
      String counter = row.cell(log ? 12 : 2);
      fields.put(Column.TYPE, "hotp").put(Column.DIGITS, log ? row.cell(11) : "");
      fields.put(Column.COUNTER, counter.matches("0([.,]0)?") ? "" : counter);
    } else {
      fields.put(Column.TYPE, mode.contains("hmac") ? "yubikey-hmac-sha1" : "yubikey-aes");
      if (!row.cell(publicId + 1).isEmpty()) {
        warnings.accept("the private id of a Yubico OTP key is a second secret, and is left out");
      }
    }
    return true;
  }
}
