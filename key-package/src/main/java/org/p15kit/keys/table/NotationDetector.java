package org.p15kit.keys.table;

import static java.util.Objects.requireNonNull;

import java.util.EnumMap;
import java.util.EnumSet;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.p15kit.keys.format.Dates;
import org.p15kit.keys.format.ReadPass;
import org.p15kit.keys.model.Credentials.DateOrder;
import org.p15kit.keys.model.Credentials.SecretEncoding;
import org.p15kit.keys.model.KeyPackageException;
import org.p15kit.keys.model.KeyPackageException.Option;

/** Looks at all rows to find the encoding of the secrets, and the order of day and month. */
final class NotationDetector {
  private final ReadPass reading;
  private final Map<SecretEncoding, Long> votes = new EnumMap<>(SecretEncoding.class);
  private final Set<DateOrder> orders = EnumSet.noneOf(DateOrder.class);
  private @Nullable String firstPlace;

  NotationDetector(ReadPass reading) {
    this.reading = reading;
  }

  void add(RowFields fields) {
    String secret = fields.text(Column.SECRET);
    if (secret != null && fields.text(Column.SECRET_ENCODING) == null) {
      firstPlace = firstPlace == null ? fields.place() : firstPlace;
      for (SecretEncoding encoding : SecretEncoding.values()) {
        votes.merge(encoding, SecretDecoder.looksLike(secret, encoding) ? 1L : 0L, Long::sum);
      }
    }
    for (Column column : Column.DATES) {
      String date = fields.text(column);
      boolean dayFirst = date != null && Dates.parse(date, DateOrder.DAY_FIRST) != null;
      if (date != null && dayFirst != (Dates.parse(date, DateOrder.MONTH_FIRST) != null)) {
        orders.add(dayFirst ? DateOrder.DAY_FIRST : DateOrder.MONTH_FIRST);
      }
    }
  }

  /**
   * Returns the encoding that most secrets look like. Any row that does not decode in it is refused
   * later, by its line.
   *
   * @param usual the encoding that wins unless more secrets look like hex or base64
   */
  SecretEncoding encoding(@Nullable SecretEncoding usual) throws KeyPackageException {
    long hex = votes.getOrDefault(SecretEncoding.HEX, 0L);
    long base32 = votes.getOrDefault(SecretEncoding.BASE32, 0L);
    long base64 = votes.getOrDefault(SecretEncoding.BASE64, 0L);
    if (usual != null && votes.getOrDefault(usual, 0L) >= Math.max(hex, base64)) {
      return usual;
    } else if (base64 > Math.max(hex, base32)) {
      return SecretEncoding.BASE64;
    } else if (base32 > 0 && base32 == Math.max(hex, base64)) {
      throw reading.needs(
          Option.SECRET_ENCODING,
          requireNonNull(firstPlace),
          "the secrets could be " + (hex == base32 ? "hex" : "base64") + " or base32; say which");
    }
    return base32 > hex ? SecretEncoding.BASE32 : SecretEncoding.HEX;
  }

  /** Returns the order that the user gave or that the dates prove, else null. */
  @Nullable DateOrder dateOrder() {
    DateOrder given = reading.credentials().dateOrder();
    return given == null && orders.size() == 1 ? orders.iterator().next() : given;
  }
}
