package org.p15kit.keys.table;

import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.p15kit.keys.format.FormatDefaults;
import org.p15kit.keys.model.Credentials.SecretEncoding;
import org.p15kit.keys.model.KeyPackageException;

/** Says which cell of a row holds what. */
interface TableLayout {
  /** The warning for a row of a {@linkplain #isPasswordType password type}. */
  String PASSWORD_SKIPPED = "a list of TANs or a static password is skipped";

  /**
   * Returns the fields of a row's key, or null if it holds none.
   *
   * @param warnings receives what is skipped or assumed, without the line number
   */
  @Nullable RowFields fields(TableRow row, Consumer<String> warnings) throws KeyPackageException;

  /** Returns the encoding of the secrets if the layout fixes it, else null. */
  @Nullable SecretEncoding encoding();

  /** Returns the encoding that the layout's vendor specifies, though some senders use another. */
  default @Nullable SecretEncoding usualEncoding() {
    return null;
  }

  /** Returns the defaults for a row that does not name its type or hash. */
  FormatDefaults defaults();

  /** Tells whether the header is the one that we write, so that no cell needs guessing. */
  default boolean isOwnFormat() {
    return false;
  }

  /** Tells whether a row of this type holds a static password or TANs, and so no key. */
  static boolean isPasswordType(String type) {
    return type.equalsIgnoreCase("pw") || type.equalsIgnoreCase("tan");
  }

  /** Warns of a row without a secret, but refuses one that seems to use another separator. */
  static void skipRowWithoutSecret(TableRow row, RowFields fields, Consumer<String> warnings)
      throws KeyPackageException {
    for (String cell : row.cells()) {
      if (TableRow.mayBeSecret(cell) && cell.chars().anyMatch(c -> ",;\t| ".indexOf(c) >= 0)) {
        throw fields.error("its cells are not separated as in the other rows; mend the line");
      }
    }
    warnings.accept("a row without a secret is skipped");
  }

  /** Warns of a comment or title that is skipped, if it could have been a key. */
  static void warnIfSecretSkipped(TableRow row, Consumer<String> warnings) {
    if (row.mayHoldSecret()) {
      warnings.accept("a comment or title is skipped, though it may hold a secret");
    }
  }
}
