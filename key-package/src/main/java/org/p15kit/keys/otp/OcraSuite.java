package org.p15kit.keys.otp;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Locale;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.p15kit.keys.crypto.Primitives;
import org.p15kit.keys.model.Encoding;
import org.p15kit.keys.model.KeyPackageException;
import org.p15kit.keys.model.SymmetricKey;
import org.p15kit.keys.text.FileText;

/**
 * An OCRA suite, RFC 6287 section 6. A length or step of 0 means that the input is not used.
 *
 * @param digits the length of a response; 0 for the whole HMAC
 */
record OcraSuite(
    String text,
    Hash hash,
    int digits,
    boolean counter,
    Encoding challengeEncoding,
    int challengeLength,
    @Nullable Hash pinHash,
    int sessionLength,
    long timeStep) {
  private static final Pattern SYNTAX =
      Pattern.compile(
          "OCRA-1:HOTP-(?<hash>SHA1|SHA256|SHA512)-(?<digits>0|[4-9]|10):(?<counter>C-)?"
              + "Q(?<kind>[ANH])(?<length>0[1-9]|[1-5]\\d|6[0-4])"
              + "(?<pin>-P(?<pinHash>SHA1|SHA256|SHA512)?)?"
              + "(?<session>-S(?<sessionLength>(?!000)\\d{3})?)?"
              + "(?<time>-T(?:(?<steps>0?[1-9]|[1-9]\\d)(?<unit>[SMH]))?)?");
  private static final int QUESTION_BYTES = 128;

  /** Reads the key's suite, which some files give as the fragment of the algorithm's URI. */
  static OcraSuite of(SymmetricKey key) throws KeyPackageException {
    String name = Objects.requireNonNullElse(key.algorithmName(), "");
    String text =
        Objects.requireNonNullElse(key.suite(), name.substring(name.lastIndexOf('#') + 1)).strip();
    Matcher suite = SYNTAX.matcher(text.toUpperCase(Locale.ROOT));
    if (!suite.matches()) {
      throw OtpErrors.unsupported(
          key,
          key.suite() == null
              ? "it names no OCRA suite, such as OCRA-1:HOTP-SHA1-6:QN08"
              : FileText.quote(text) + " is not an OCRA suite of RFC 6287");
    }
    return new OcraSuite(
        text,
        Hash.valueOf(suite.group("hash")),
        Integer.parseInt(suite.group("digits")),
        suite.group("counter") != null,
        switch (suite.group("kind")) {
          case "N" -> Encoding.DECIMAL;
          case "H" -> Encoding.HEXADECIMAL;
          default -> Encoding.ALPHANUMERIC;
        },
        Integer.parseInt(suite.group("length")),
        suite.group("pin") == null ? null : Hash.valueOf(group(suite, "pinHash", "SHA1")),
        suite.group("session") == null ? 0 : Integer.parseInt(group(suite, "sessionLength", "64")),
        suite.group("time") == null ? 0 : Long.parseLong(group(suite, "steps", "1")) * unit(suite));
  }

  private static String group(Matcher suite, String name, String absent) {
    return Objects.requireNonNullElse(suite.group(name), absent);
  }

  private static int unit(Matcher suite) {
    return switch (group(suite, "unit", "M")) {
      case "S" -> 1;
      case "M" -> 60;
      default -> 3600;
    };
  }

  /** Returns where the counter stands in the message, if there is one. */
  int counterOffset() {
    return text.length() + 1;
  }

  /** Checks the input and returns the message of section 5.1, with a counter of zero. */
  byte[] message(SymmetricKey key, OtpInput input, long steps) throws KeyPackageException {
    int size = counterOffset() + (counter ? Long.BYTES : 0) + QUESTION_BYTES;
    size +=
        (pinHash == null ? 0 : pinHash.length()) + sessionLength + (timeStep > 0 ? Long.BYTES : 0);
    ByteBuffer message = ByteBuffer.allocate(size).put(text.getBytes(US_ASCII)).put((byte) 0);
    if (counter) {
      message.putLong(0);
    }
    message.put(Arrays.copyOf(OcraChallenge.encode(key, this, input.challenge), QUESTION_BYTES));
    byte[] session = session(key, input.session);
    if (pinHash != null) {
      putPin(message, pinHash, key, input.pin);
    }
    message.put(new byte[sessionLength - session.length]).put(session);
    if (timeStep > 0) {
      message.putLong(steps);
    }
    return message.array();
  }

  private byte[] session(SymmetricKey key, byte @Nullable [] session) throws KeyPackageException {
    if (session == null && sessionLength > 0) {
      throw OtpErrors.invalidInput(key, "its suite " + text + " needs session data; give some");
    } else if (session != null && session.length > sessionLength) {
      throw OtpErrors.invalidInput(
          key,
          "its suite " + text + " takes " + sessionLength + " bytes of session data; give no more");
    }
    return session == null ? new byte[0] : session;
  }

  private void putPin(ByteBuffer message, Hash with, SymmetricKey key, char @Nullable [] pin)
      throws KeyPackageException {
    if (pin == null || pin.length == 0) {
      throw OtpErrors.invalidInput(key, "its suite " + text + " needs the OCRA PIN; give it");
    }
    byte[] bytes = FileText.utf8(pin);
    byte[] digest = Primitives.digest(with.digestName()).digest(bytes);
    message.put(digest);
    Arrays.fill(bytes, (byte) 0);
    Arrays.fill(digest, (byte) 0);
  }
}
