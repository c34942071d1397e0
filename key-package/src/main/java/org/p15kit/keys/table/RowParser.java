package org.p15kit.keys.table;

import static java.util.Objects.requireNonNullElse;

import java.time.Instant;
import java.util.Arrays;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.p15kit.keys.attributes.KeyConventions;
import org.p15kit.keys.format.ReadPass;
import org.p15kit.keys.model.Algorithm;
import org.p15kit.keys.model.ChallengeFormat;
import org.p15kit.keys.model.Credentials.DateOrder;
import org.p15kit.keys.model.Credentials.SecretEncoding;
import org.p15kit.keys.model.Device;
import org.p15kit.keys.model.Encoding;
import org.p15kit.keys.model.KeyPackageException;
import org.p15kit.keys.model.Policy;
import org.p15kit.keys.model.ResponseFormat;
import org.p15kit.keys.model.Secret;
import org.p15kit.keys.model.SymmetricKey;

/** Turns a row's fields into a key. */
record RowParser(ReadPass reading, SecretEncoding encoding, @Nullable DateOrder order) {
  private static final Pattern HASH = Pattern.compile("(?i)(?:hmac[-_ ]?)?sha[-_ ]?(\\d{1,3})");
  private static final Pattern OTP_WITH_HASH =
      Pattern.compile("(?i)([ht]otp)[-_ /]++(" + HASH.pattern() + ")");
  private static final Pattern TIME_BASED = Pattern.compile("(?i)time(?:[-_ ]?based)?");
  private static final Pattern EVENT_BASED =
      Pattern.compile("(?i)(?:event|counter)(?:[-_ ]?based)?");

  /** RFC 4226 asks for 16 bytes, but 10 are common. */
  static final int SHORT_SECRET = 10;

  /** Tells whether a type is a known {@link Algorithm}, or is a URI, as a vendor's own would be. */
  static boolean isKnown(String type) {
    return Algorithm.classify(type) != Algorithm.OTHER
        || OTP_WITH_HASH.matcher(type).matches()
        || type.indexOf(':') >= 0;
  }

  /** Returns the row's algorithm, or null if it names at most a hash. */
  static @Nullable String algorithm(RowFields fields) {
    String algorithm = typeIn(fields, Column.ALGORITHM);
    String type = typeIn(fields, Column.TYPE);
    if (algorithm == null) {
      return type;
    }
    boolean typeSaysMore =
        Algorithm.classify(type) != Algorithm.OTHER
            && Algorithm.classify(algorithm) == Algorithm.OTHER;
    return typeSaysMore ? type : algorithm;
  }

  private static @Nullable String typeIn(RowFields fields, Column column) {
    String word = fields.keyword(column);
    if (word == null || HASH.matcher(word).matches()) {
      return null;
    } else if (TIME_BASED.matcher(word).matches()) {
      return Algorithm.TOTP.text();
    }
    return EVENT_BASED.matcher(word).matches() ? Algorithm.HOTP.text() : word;
  }

  SymmetricKey key(RowFields fields) throws KeyPackageException {
    SymmetricKey.Builder key =
        SymmetricKey.builder()
            .id(fields.unroundedText(Column.ID))
            .device(device(fields))
            .issuer(fields.text(Column.ISSUER))
            .friendlyName(fields.text(Column.NAME))
            .userId(fields.text(Column.USER))
            .profileId(fields.text(Column.PROFILE))
            .reference(fields.text(Column.REFERENCE))
            .counter(fields.number(Column.COUNTER, 0, Long.MAX_VALUE))
            .time(fields.number(Column.TIME, 0, Long.MAX_VALUE))
            .timeInterval(fields.number(Column.TIME_STEP, 0, Long.MAX_VALUE))
            .timeDrift(fields.number(Column.DRIFT, Long.MIN_VALUE, Long.MAX_VALUE))
            .unknownAttributes(fields.extras());
    Instant start = fields.date(Column.START, order);
    Instant expiry = fields.date(Column.EXPIRY, order);
    if (start != null || expiry != null) {
      key.policy(Policy.builder().start(start).expiry(expiry).build());
    }
    setFormats(fields, key);
    Secret secret = secret(fields);
    setAlgorithm(fields, key, secret == null ? 0 : secret.length());
    return key.secret(secret).build();
  }

  private Device device(RowFields fields) throws KeyPackageException {
    return Device.builder()
        .serial(fields.unroundedText(Column.SERIAL))
        .manufacturer(fields.text(Column.MANUFACTURER))
        .model(fields.text(Column.MODEL))
        .issueNumber(fields.text(Column.ISSUE))
        .binding(fields.text(Column.BINDING))
        .start(fields.date(Column.DEVICE_START, order))
        .expiry(fields.date(Column.DEVICE_EXPIRY, order))
        .userId(fields.text(Column.DEVICE_USER))
        .moduleId(fields.text(Column.MODULE))
        .build();
  }

  private static void setFormats(RowFields fields, SymmetricKey.Builder key)
      throws KeyPackageException {
    Long digits = fields.number(Column.DIGITS, 0, Integer.MAX_VALUE);
    Encoding encoding = fields.encoding(Column.RESPONSE_ENCODING);
    boolean checkDigit = fields.flag(Column.RESPONSE_CHECK);
    if (digits != null) {
      key.responseFormat(new ResponseFormat(encoding, digits.intValue(), checkDigit));
    } else if (checkDigit || encoding != Encoding.DECIMAL) {
      throw fields.invalidCell(Column.DIGITS, "given with the rest of the response format");
    }
    Long min = fields.number(Column.CHALLENGE_MIN, 0, Integer.MAX_VALUE);
    Long max = fields.number(Column.CHALLENGE_MAX, 0, Integer.MAX_VALUE);
    if (max != null) {
      key.challengeFormat(
          new ChallengeFormat(
              fields.encoding(Column.CHALLENGE_ENCODING),
              min == null ? 0 : min.intValue(),
              max.intValue(),
              fields.flag(Column.CHALLENGE_CHECK)));
    } else if (min != null) {
      throw fields.invalidCell(Column.CHALLENGE_MAX, "given with the least length");
    }
  }

  private void setAlgorithm(RowFields fields, SymmetricKey.Builder key, int secretLength)
      throws KeyPackageException {
    String name = algorithm(fields);
    Matcher joined = OTP_WITH_HASH.matcher(requireNonNullElse(name, ""));
    boolean hasHash = joined.matches();
    name = hasHash ? joined.group(1) : name;
    String suite = suite(fields, hasHash ? joined.group(2) : null);
    Algorithm kind = Algorithm.classify(name);
    Algorithm type = Algorithm.classify(typeIn(fields, Column.TYPE));
    if (type != kind && KeyConventions.isHotpOrTotp(type)) {
      throw fields.error("its type and its algorithm contradict each other; remove one column");
    }
    boolean keyword = name != null && name.chars().allMatch(Character::isLetter);
    key.algorithmName(name != null && keyword ? name.toLowerCase(Locale.ROOT) : name).suite(suite);
    if (secretLength > 0 && secretLength < SHORT_SECRET && kind != Algorithm.PIN) {
      reading.warn("a secret is shorter than " + SHORT_SECRET + " bytes", fields.place());
    }
  }

  /** Returns the suite, or the hash, which may be in any of several cells. */
  private static @Nullable String suite(RowFields fields, @Nullable String inType)
      throws KeyPackageException {
    String suite = fields.text(Column.SUITE);
    String bits = null;
    for (String cell :
        Arrays.asList(
            fields.keyword(Column.SUITE),
            inType,
            fields.keyword(Column.ALGORITHM),
            fields.keyword(Column.TYPE))) {
      Matcher hash = cell == null ? null : HASH.matcher(cell);
      if (hash == null || !hash.matches()) {
        continue;
      }
      if (bits != null && !bits.equals(hash.group(1))) {
        throw fields.error("it names two different hashes; remove the wrong one");
      } else if (bits == null && (suite == null || cell.equals(fields.keyword(Column.SUITE)))) {
        bits = hash.group(1);
        suite = "HMAC-SHA" + bits;
      }
    }
    return suite;
  }

  private @Nullable Secret secret(RowFields fields) throws KeyPackageException {
    String text = fields.unroundedText(Column.SECRET);
    if (text == null) {
      reading.warn("a key has no secret", fields.place());
      return null;
    }
    String named = fields.text(Column.SECRET_ENCODING);
    SecretEncoding own = named == null ? encoding : HeaderLayout.encodingIn(named);
    if (own == null) {
      throw fields.invalidCell(Column.SECRET_ENCODING, "hex, base32 or base64");
    }
    byte[] bytes = SecretDecoder.decode(text, own);
    if (bytes == null) {
      throw fields.error(
          "the secret, of %s characters, is not whole bytes in %s; mend or remove the row, or say how secrets are encoded"
              .formatted(text.length(), own.name().toLowerCase(Locale.ROOT)));
    }
    return KeyConventions.take(bytes);
  }
}
