package org.p15kit.keys.table;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import org.p15kit.keys.attributes.KeyConventions;
import org.p15kit.keys.model.Algorithm;
import org.p15kit.keys.model.Credentials.SecretEncoding;
import org.p15kit.keys.model.KeyPackageException;
import org.p15kit.keys.model.Secret;
import org.p15kit.keys.model.SymmetricKey;
import org.p15kit.keys.model.UnknownAttribute;

/**
 * Refuses a row whose seed may be in another column than the secret's. Serials, names and the like
 * are printed, and anyone can read them from a card.
 */
final class MisplacedSecrets {
  /** The columns whose text is kept as it is. */
  private static final Set<Column> PUBLIC =
      EnumSet.of(
          Column.ID,
          Column.SERIAL,
          Column.ALGORITHM,
          Column.TYPE,
          Column.SUITE,
          Column.ISSUER,
          Column.NAME,
          Column.USER,
          Column.PROFILE,
          Column.REFERENCE,
          Column.MANUFACTURER,
          Column.MODEL,
          Column.ISSUE,
          Column.BINDING,
          Column.DEVICE_USER,
          Column.MODULE);

  private static final Pattern BETWEEN_WORDS = Pattern.compile("[^A-Za-z0-9]++");
  private static final Pattern BETWEEN_BASE64 = Pattern.compile("[^A-Za-z0-9+/]++");

  /** Groups of one size, as secrets are printed. A UUID's groups differ. */
  private static final Pattern GROUPS =
      Pattern.compile("(?:\\p{XDigit}{2}[ :-]){9,}+\\p{XDigit}{2}|(?:\\w{4}[ -]){3,}+\\w{1,4}");

  /** The characters of the shortest seed in use: 10 bytes in base32. */
  private static final int SEED_CHARS = 16;

  /** The bytes that RFC 4226 requires of a seed. Few serials or names decode to as many. */
  private static final int FULL_SEED = 16;

  private MisplacedSecrets() {}

  static void check(RowFields fields, SymmetricKey key) throws KeyPackageException {
    boolean seedMissing = lacksSeed(fields, key);
    for (Column column : PUBLIC) {
      String text = fields.text(column);
      if (text == null || text.length() < SEED_CHARS) {
        continue;
      }
      List<Secret> seeds = seedsIn(text);
      try {
        if (seeds.contains(key.secret())) {
          throw fields.error(
              "the %s cell holds the secret too, and anyone could read it there; remove that column"
                  .formatted(column.displayName()));
        }
        int longest = seeds.stream().mapToInt(Secret::length).max().orElse(0);
        boolean couldBeTheSeed =
            longest >= FULL_SEED || (column == Column.SERIAL && longest >= length(key));
        if (longest > 0 && (seedMissing || (couldBeTheSeed && fields.isGuessed(column)))) {
          throw ambiguousColumns(fields, "what would be the " + column.displayName());
        }
      } finally {
        seeds.forEach(Secret::wipe);
      }
    }
    for (UnknownAttribute extra : fields.extras()) {
      List<Secret> seeds = seedMissing ? seedsIn(extra.value()) : List.of();
      seeds.forEach(Secret::wipe);
      if (!seeds.isEmpty() && key.secret() != null) {
        throw ambiguousColumns(fields, "the cell under " + TableRow.quote(extra.name()));
      }
    }
  }

  /** Tells whether the secret's cell is empty, or holds what is more like a serial or a number. */
  private static boolean lacksSeed(RowFields fields, SymmetricKey key) {
    if (key.algorithm() == Algorithm.PIN || key.algorithm() == Algorithm.DES) {
      return false;
    }
    String text = fields.text(Column.SECRET);
    if (text == null) {
      // A key may be sent by reference, under an id of any shape.
      return key.reference() == null;
    }
    return length(key) < RowParser.SHORT_SECRET
        || (length(key) < FULL_SEED && text.chars().allMatch(Character::isDigit));
  }

  private static int length(SymmetricKey key) {
    Secret secret = key.secret();
    return secret == null ? 0 : secret.length();
  }

  /** Returns each way to read the text, or a word of it, as a seed. The caller wipes them. */
  private static List<Secret> seedsIn(String text) {
    List<String> words = new ArrayList<>(Arrays.asList(BETWEEN_WORDS.split(text)));
    if (text.indexOf('+') >= 0 || text.indexOf('/') >= 0 || text.endsWith("=")) {
      for (String word : BETWEEN_BASE64.split(text, -1)) {
        words.add(text.contains(word + "=") ? word + "=".repeat(-word.length() & 3) : word);
      }
    }
    if (GROUPS.matcher(text).matches()) {
      words.add(text);
    }
    List<Secret> seeds = new ArrayList<>();
    for (String word : words) {
      if (word.length() >= SEED_CHARS && !isPlainWord(word)) {
        for (SecretEncoding encoding : SecretEncoding.values()) {
          byte[] bytes =
              SecretDecoder.looksLike(word, encoding) ? SecretDecoder.decode(word, encoding) : null;
          if (bytes != null && bytes.length >= RowParser.SHORT_SECRET) {
            seeds.add(KeyConventions.take(bytes));
          }
        }
      }
    }
    return seeds;
  }

  private static boolean isPlainWord(String word) {
    return word.chars().noneMatch(c -> Character.isDigit(c) || c == '=')
        && word.chars().anyMatch(Character::isLowerCase);
  }

  private static KeyPackageException ambiguousColumns(RowFields fields, String cell) {
    return fields.error(
        "the columns are in doubt, as "
            + cell
            + " looks like a secret; keep one value in each cell, under a header that names the"
            + " columns serial and secret");
  }
}
