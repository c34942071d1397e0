package org.p15kit.keys.server;

import static java.util.Objects.requireNonNullElse;

import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.p15kit.keys.attributes.KeyConventions;
import org.p15kit.keys.format.Losses;
import org.p15kit.keys.model.Algorithm;
import org.p15kit.keys.model.Encoding;
import org.p15kit.keys.model.KeyPackageException;
import org.p15kit.keys.model.KeyPackageException.Reason;
import org.p15kit.keys.model.KeyUsage;
import org.p15kit.keys.model.Policy;
import org.p15kit.keys.model.ResponseFormat;
import org.p15kit.keys.model.Secret;
import org.p15kit.keys.model.SymmetricKey;
import org.p15kit.keys.model.ValidationServer;
import org.p15kit.keys.otp.Hash;
import org.p15kit.keys.otp.OtpScheme;
import org.p15kit.keys.text.FileText;

/** An HOTP or TOTP key that is being written for a server, with the checks that servers share. */
final class ServerKey {
  /** The last counter that a server with 32-bit integers can still advance. */
  static final int MAX_INT_COUNTER = Integer.MAX_VALUE - 1;

  private static final String OTHER_KEYS = "use other keys for this server";

  private final ValidationServer server;
  private final SymmetricKey key;
  private final Losses losses;
  private final OtpScheme scheme;
  private final int secretLength;

  /** Refuses what no server can use. */
  ServerKey(ValidationServer server, SymmetricKey key, Losses losses) throws KeyPackageException {
    this.server = server;
    this.key = key;
    this.losses = losses;
    Secret secret = key.secret();
    if (secret == null || secret.length() == 0) {
      throw refusal("needs the secret, which this key lacks; ask its issuer");
    }
    secretLength = secret.length();
    scheme = OtpScheme.of(key);
    ResponseFormat response =
        requireNonNullElse(key.responseFormat(), ResponseFormat.decimal(scheme.digits()));
    if (!key.policy().allows(KeyUsage.OTP)) {
      throw refusal("would ignore the policy that forbids its codes; ask its issuer");
    } else if (response.encoding() == Encoding.HEXADECIMAL) {
      throw refusal("computes decimal codes, not hexadecimal ones; " + OTHER_KEYS);
    } else if (response.encoding() == Encoding.ALPHANUMERIC) {
      note("is told that the codes are decimal, as no alphabet is defined for alphanumeric ones");
    } else if (response.checkDigit()) {
      throw refusal("computes no check digit; " + OTHER_KEYS);
    }
    require(counter() >= 0, "takes a counter from 0", counter());
    requireStep(1, Integer.MAX_VALUE);
  }

  SymmetricKey original() {
    return key;
  }

  /**
   * Returns the key with all that decides its codes spelled out as every server reads it, and
   * without the attributes on which some importer fails.
   */
  SymmetricKey.Builder normalised() {
    return key.toBuilder()
        .algorithmName(key.algorithm().uri())
        .suite(scheme.hash().name())
        .challengeFormat(null)
        .responseFormat(ResponseFormat.decimal(scheme.digits()))
        .counter(scheme.usesCounter() ? counter() : null)
        .timeInterval(key.algorithm() == Algorithm.TOTP ? scheme.timeStep() : null)
        .time(null)
        .timeDrift(null)
        .policy(Policy.builder().start(key.policy().start()).expiry(key.policy().expiry()).build())
        .unknownAttributes(List.of())
        .device(key.device().toBuilder().unknownAttributes(List.of()).build());
  }

  /** Like {@link #normalised()}, with this device serial: importers do not take it from the id. */
  SymmetricKey.Builder normalised(String serial) {
    return normalised()
        .device(key.device().toBuilder().serial(serial).unknownAttributes(List.of()).build());
  }

  OtpScheme scheme() {
    return scheme;
  }

  /** Returns the counter of the next code; 0 for a key that has none. */
  long counter() {
    return scheme.usesCounter() ? requireNonNullElse(key.counter(), 0L) : 0;
  }

  /** Returns the device's serial, or else the key's id. */
  String serial() throws KeyPackageException {
    String serial = firstNonBlank(key.device().serial(), key.id());
    if (serial == null) {
      throw refusal("needs a serial or an id for each token; add one to the key file");
    }
    return serial;
  }

  /** Returns the serial, for a server that keeps one key under each. */
  String uniqueSerial(SeenNames serials) throws KeyPackageException {
    String serial = serial();
    if (!serials.add(serial)) {
      throw refusal(
          "keeps one key under a serial, and "
              + FileText.quote(serial)
              + " has another, which would be lost; choose one key of each device, or give each its own serial");
    }
    return serial;
  }

  /** Returns the login name of the key's user, or else of the device's user. */
  String login() throws KeyPackageException {
    String user = firstNonBlank(key.userId(), key.device().userId());
    if (user == null) {
      throw refusal(
          "needs a user for each key; convert the file to csv, and fill in its column key_userid");
    }
    String login = UserNames.login(user);
    if (login == null) {
      throw refusal(
          "needs a login name, which the user "
              + FileText.quote(user)
              + " is not; correct the user");
    } else if (!login.equals(user)) {
      note("gets the UID of the user's distinguished name as the login name");
    }
    return login;
  }

  void requireTotp() throws KeyPackageException {
    require(key.algorithm() == Algorithm.TOTP, "takes TOTP keys", key.algorithm());
  }

  void requireSha1() throws KeyPackageException {
    require(scheme.hash() == Hash.SHA1, "computes codes with the hash SHA1", scheme.hash());
  }

  void requireDigits(Integer... lengths) throws KeyPackageException {
    if (!List.of(lengths).contains(scheme.digits())) {
      List<String> names = Stream.of(lengths).map(Object::toString).toList();
      throw outOfRange("takes codes of " + String.join(" or ", names) + " digits", scheme.digits());
    }
  }

  void requireStep(long min, long max) throws KeyPackageException {
    long step = scheme.timeStep();
    if (step != 0 && (step < min || step > max)) {
      throw outOfRange("takes a time step of " + min + " to " + max + " seconds", step);
    }
  }

  void requireStepOf30Or60() throws KeyPackageException {
    long step = scheme.timeStep();
    require(step == 0 || step == 30 || step == 60, "takes a time step of 30 or 60 seconds", step);
  }

  void requireCounter(long max) throws KeyPackageException {
    require(counter() <= max, "holds a counter of at most " + max, counter());
  }

  void requireSecretLength(int min, int max) throws KeyPackageException {
    require(secretLength >= min, "takes a secret of at least " + min + " bytes", secretLength);
    require(secretLength <= max, "takes a secret of at most " + max + " bytes", secretLength);
  }

  /** Refuses the key unless it meets a rule. The rule's text follows the server's name. */
  private void require(boolean met, String rule, Object actual) throws KeyPackageException {
    if (!met) {
      throw outOfRange(rule, actual);
    }
  }

  /** Reports a loss that leaves the codes valid. The text follows the server's name. */
  void note(String text) {
    losses.explain(key, server.displayName() + " " + text);
  }

  /** Returns a refusal. The text follows the server's name. */
  KeyPackageException refusal(String text) {
    return new KeyPackageException(
        Reason.UNSUPPORTED,
        KeyConventions.describe(key) + ": " + server.displayName() + " " + text);
  }

  private KeyPackageException outOfRange(String rule, Object actual) {
    return refusal(rule + ", not " + actual + "; " + OTHER_KEYS);
  }

  private static @Nullable String firstNonBlank(@Nullable String first, @Nullable String second) {
    String text = first == null || first.isBlank() ? second : first;
    return text == null || text.isBlank() ? null : text.strip();
  }
}
