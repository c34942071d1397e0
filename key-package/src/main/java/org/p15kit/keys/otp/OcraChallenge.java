package org.p15kit.keys.otp;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.math.BigInteger;
import java.util.Base64;
import java.util.HexFormat;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import org.p15kit.keys.model.ChallengeFormat;
import org.p15kit.keys.model.Encoding;
import org.p15kit.keys.model.KeyPackageException;
import org.p15kit.keys.model.SymmetricKey;

/** Checks an OCRA challenge against its key's suite and challenge format, and encodes it. */
final class OcraChallenge {
  private OcraChallenge() {}

  /** Refuses a challenge format that no challenge of the suite could meet. */
  static void checkFormat(SymmetricKey key, OcraSuite suite) throws KeyPackageException {
    ChallengeFormat format = key.challengeFormat();
    if (format == null) {
      return;
    }
    if (countsBytes(format) && suite.challengeEncoding() != Encoding.HEXADECIMAL) {
      throw OtpErrors.unsupported(
          key, "its " + format.encoding() + " challenges do not suit " + suite.text());
    }
    int longest = countsBytes(format) ? suite.challengeLength() : 2 * suite.challengeLength();
    if (format.max() < Math.max(1, format.min()) || format.min() > longest) {
      throw OtpErrors.unsupported(
          key, "no challenge of " + lengths(format) + " suits " + suite.text());
    }
  }

  /** Returns the bytes of Q, unpadded. */
  static byte[] encode(SymmetricKey key, OcraSuite suite, @Nullable String given)
      throws KeyPackageException {
    if (given == null || given.isBlank()) {
      throw OtpErrors.invalidInput(
          key, "it answers challenges; give the one that the server shows");
    }
    ChallengeFormat format = key.challengeFormat();
    String text = format == null ? given.strip() : applyFormat(key, format, given.strip());
    checkCharacters(key, suite.challengeEncoding(), text);
    // Mutual authentication joins two challenges.
    if (text.length() > suite.challengeLength() && text.length() != 2 * suite.challengeLength()) {
      throw OtpErrors.invalidInput(
          key,
          "the challenge has %s characters, but %s takes at most %s; check it"
              .formatted(text.length(), suite.text(), suite.challengeLength()));
    }
    if (suite.challengeEncoding() == Encoding.ALPHANUMERIC) {
      return text.getBytes(US_ASCII);
    }
    // RFC 6287 pads hexadecimal digits, not bytes, on the right.
    String hex =
        suite.challengeEncoding() == Encoding.DECIMAL ? new BigInteger(text).toString(16) : text;
    return HexFormat.of().parseHex(hex.length() % 2 == 0 ? hex : hex + "0");
  }

  /** Checks the challenge and returns it in the suite's encoding. */
  private static String applyFormat(SymmetricKey key, ChallengeFormat format, String given)
      throws KeyPackageException {
    checkCharacters(key, format.encoding(), given);
    String text =
        format.encoding() == Encoding.BASE64
            ? HexFormat.of().formatHex(Base64.getDecoder().decode(given))
            : given;
    int length = countsBytes(format) ? text.length() / 2 : text.length();
    if (length < format.min() || length > format.max()) {
      throw OtpErrors.invalidInput(
          key,
          "it takes challenges of %s, not %s; check the challenge"
              .formatted(lengths(format), length));
    }
    if (format.checkDigit() && format.encoding() == Encoding.DECIMAL && !Luhn.isValid(text)) {
      throw OtpErrors.invalidInput(
          key, "the last digit of the challenge is not its Luhn check digit; type it again");
    }
    return text;
  }

  private static void checkCharacters(SymmetricKey key, Encoding encoding, String text)
      throws KeyPackageException {
    boolean valid =
        switch (encoding) {
          case DECIMAL -> text.matches("[0-9]+");
          case HEXADECIMAL -> text.matches("\\p{XDigit}+");
          case BINARY -> text.matches("\\p{XDigit}+") && text.length() % 2 == 0;
          case ALPHANUMERIC -> text.matches("\\p{Alnum}+");
          case BASE64 -> text.matches("[\\p{Alnum}+/]+={0,2}") && text.length() % 4 == 0;
        };
    if (!valid) {
      String name =
          encoding == Encoding.BINARY ? "bytes in hex" : encoding.name().toLowerCase(Locale.ROOT);
      throw OtpErrors.invalidInput(key, "the challenge must be " + name + "; check it");
    }
  }

  private static boolean countsBytes(ChallengeFormat format) {
    return format.encoding() == Encoding.BASE64 || format.encoding() == Encoding.BINARY;
  }

  private static String lengths(ChallengeFormat format) {
    String range = format.min() == format.max() ? "" : format.min() + " to ";
    return range + format.max() + (countsBytes(format) ? " bytes" : " characters");
  }
}
