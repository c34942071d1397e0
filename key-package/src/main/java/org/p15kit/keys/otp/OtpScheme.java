package org.p15kit.keys.otp;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.p15kit.keys.attributes.KeyConventions;
import org.p15kit.keys.model.Algorithm;
import org.p15kit.keys.model.KeyPackageException;
import org.p15kit.keys.model.SymmetricKey;
import org.p15kit.keys.text.FileText;

/**
 * How one key's codes are computed: HOTP (RFC 4226), TOTP (RFC 6238) or OCRA (RFC 6287). It needs
 * the key's attributes only, and enforces no policy. Immutable and thread-safe.
 *
 * <p>Time counts from 1970. A key's time and drift attributes are what a validation server last saw
 * of the device (RFC 6030, section 4.1), so they do not move the device's own clock.
 *
 * <pre>{@code
 * try (PreparedCode code = OtpScheme.of(key).prepare(OtpInput.at(Instant.now()))) {
 *   return code.compute(Hmac.of(key.secret()), key.counter());
 * }
 * }</pre>
 */
public final class OtpScheme {
  /** The digits of an HOTP or TOTP code whose key names no length. */
  public static final int DEFAULT_DIGITS = 6;

  /** The time step, in seconds, of a TOTP key that names none. */
  public static final long DEFAULT_TIME_STEP = 30;

  private static final Pattern HASH_NAME =
      Pattern.compile("(?:.*[^A-Z])?(?:HMAC)?SHA[-_ ]?(1|256|512)(?:-\\d\\d?)?");

  private final SymmetricKey key;
  private final @Nullable OcraSuite suite;
  private final Hash hash;
  private final long timeStep;
  private final CodeFormat codeFormat;
  private final List<String> warnings;

  private OtpScheme(SymmetricKey key) throws KeyPackageException {
    List<String> found = new ArrayList<>();
    this.key = key;
    suite = key.algorithm() == Algorithm.OCRA ? OcraSuite.of(key) : null;
    if (suite != null) {
      OcraChallenge.checkFormat(key, suite);
      hash = suite.hash();
      timeStep = suite.timeStep();
      codeFormat = CodeFormat.of(key, suite, found);
    } else {
      hash = hashOf(key);
      timeStep = key.algorithm() == Algorithm.TOTP ? timeStepOf(key) : 0;
      codeFormat = CodeFormat.of(key, found);
    }
    if (timeStep > 0 && key.timeDrift() != null && key.timeDrift() != 0) {
      found.add(
          "a server may expect its clock to be off by %s steps; codes follow the true time"
              .formatted(key.timeDrift()));
    }
    warnings =
        found.stream()
            .map(text -> FileText.printable(KeyConventions.describe(key), 80) + ": " + text)
            .toList();
  }

  /** Tells whether the key is an HOTP, TOTP or OCRA key, whatever its parameters. */
  public static boolean appliesTo(SymmetricKey key) {
    return KeyConventions.isHotpOrTotp(key.algorithm()) || key.algorithm() == Algorithm.OCRA;
  }

  /**
   * Returns the key's scheme.
   *
   * @throws KeyPackageException with the cause, if its codes cannot be computed
   */
  public static OtpScheme of(SymmetricKey key) throws KeyPackageException {
    if (!appliesTo(key)) {
      String name = key.algorithmName();
      throw OtpErrors.unsupported(
          key,
          name == null
              ? "it names no algorithm"
              : "its algorithm " + FileText.quote(name) + " is not HOTP, TOTP or OCRA");
    }
    return new OtpScheme(key);
  }

  /** Returns the hash function of the HMAC. */
  public Hash hash() {
    return hash;
  }

  /** Tells whether each code needs the next value of an event counter. */
  public boolean usesCounter() {
    return suite != null ? suite.counter() : timeStep == 0;
  }

  /** Tells whether each code needs a challenge. */
  public boolean usesChallenge() {
    return suite != null;
  }

  /** Tells whether each code needs a PIN as an input. */
  public boolean usesPin() {
    return suite != null && suite.pinHash() != null;
  }

  /** Returns the digits of a code, without any check digit; 0 if it is the whole HMAC. */
  public int digits() {
    return codeFormat.length();
  }

  /** Returns the time step in seconds; 0 if codes do not depend on the time. */
  public long timeStep() {
    return timeStep;
  }

  /** Returns one line for each attribute of the key that is ignored or reinterpreted. */
  public List<String> warnings() {
    return warnings;
  }

  /**
   * Checks the input without computing anything, so that a mistake need not cost a counter value.
   *
   * @throws KeyPackageException with the reason {@code INVALID_INPUT}
   */
  public PreparedCode prepare(OtpInput input) throws KeyPackageException {
    long seconds = input.time().getEpochSecond();
    if (timeStep > 0 && seconds < 0) {
      throw OtpErrors.invalidInput(key, "the time is before 1970; check the clock");
    }
    long steps = timeStep > 0 ? seconds / timeStep : 0;
    byte[] message;
    if (suite != null) {
      message = suite.message(key, input, steps);
    } else if (input.challenge != null || input.session != null) {
      throw OtpErrors.invalidInput(key, "it takes no challenge or session data; leave that out");
    } else {
      message = ByteBuffer.allocate(Long.BYTES).putLong(steps).array();
    }
    int offset = suite != null ? suite.counterOffset() : 0;
    return new PreparedCode(
        hash, message, usesCounter() ? offset : PreparedCode.NO_COUNTER, codeFormat);
  }

  static Hash hashOf(SymmetricKey key) throws KeyPackageException {
    String text = key.suite();
    if (text == null || text.isBlank()) {
      return Hash.SHA1;
    }
    Matcher name = HASH_NAME.matcher(text.strip().toUpperCase(Locale.ROOT));
    if (!name.matches()) {
      throw OtpErrors.unsupported(
          key, "its suite " + FileText.quote(text) + " is not SHA-1, SHA-256 or SHA-512");
    }
    return Hash.valueOf("SHA" + name.group(1));
  }

  private static long timeStepOf(SymmetricKey key) throws KeyPackageException {
    long step = Objects.requireNonNullElse(key.timeInterval(), DEFAULT_TIME_STEP);
    if (step < 1) {
      throw OtpErrors.unsupported(key, "its time step is " + step + " seconds");
    }
    return step;
  }
}
