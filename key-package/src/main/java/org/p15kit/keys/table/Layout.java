package org.p15kit.keys.table;

import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.p15kit.keys.format.FormatDefaults;
import org.p15kit.keys.model.Credentials.SecretEncoding;
import org.p15kit.keys.model.KeyPackageException;

/** Says which cell of a row holds what. */
interface Layout {
  /**
   * Returns the fields of a row's key, or null if it holds none.
   *
   * @param warnings hears of what is skipped or assumed, in words that leave out the place
   */
  @Nullable Fields fields(Row row, Consumer<String> warnings) throws KeyPackageException;

  /** Returns the encoding of the secrets if the layout settles it, else null. */
  @Nullable SecretEncoding encoding();

  /**
   * Returns the encoding that the layout's owner prescribes, though not every sender keeps to it.
   */
  default @Nullable SecretEncoding usualEncoding() {
    return null;
  }

  /** Returns what it means when a row does not name its type or hash. */
  FormatDefaults convention();

  /** Tells whether we wrote the table, so that each cell is what its column says. */
  default boolean isOurs() {
    return false;
  }

  /** Tells whether a row of this type holds a static password or TANs, and accounts for it. */
  static boolean skipPassword(String type, Consumer<String> warnings) {
    boolean noKey = type.equalsIgnoreCase("pw") || type.equalsIgnoreCase("tan");
    if (noKey) {
      warnings.accept("a list of TANs or a static password is skipped");
    }
    return noKey;
  }

  /** Accounts for a row without a secret, and refuses one that has it behind another separator. */
  static void skipKeyless(Row row, Fields fields, Consumer<String> warnings)
      throws KeyPackageException {
    for (String cell : row.cells()) {
      if (Row.mayBeSecret(cell) && cell.chars().anyMatch(c -> ",;\t| ".indexOf(c) >= 0)) {
        throw fields.error("its cells are not separated as in the other rows; mend the line");
      }
    }
    warnings.accept("a row without a secret is skipped");
  }

  /** Accounts for a row that is left out. Only one that could have been a key is worth a word. */
  static void skipRemark(Row row, Consumer<String> warnings) {
    if (row.mayHoldSecret()) {
      warnings.accept("a comment or title is skipped, though it may hold a secret");
    }
  }
}
