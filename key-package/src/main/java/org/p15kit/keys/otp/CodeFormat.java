package org.p15kit.keys.otp;

import static org.p15kit.keys.model.Credentials.MAX_DIGITS;
import static org.p15kit.keys.model.Credentials.MIN_DIGITS;

import java.nio.ByteBuffer;
import java.util.Base64;
import java.util.HexFormat;
import java.util.List;
import java.util.Objects;
import org.p15kit.keys.model.Encoding;
import org.p15kit.keys.model.KeyPackageException;
import org.p15kit.keys.model.ResponseFormat;
import org.p15kit.keys.model.SymmetricKey;

/**
 * Turns an HMAC into the text of a code.
 *
 * @param length the digits before any check digit; 0 for the whole HMAC
 */
record CodeFormat(Encoding encoding, int length, boolean checkDigit) {
  /** Returns the form of an HOTP or TOTP code. */
  static CodeFormat of(SymmetricKey key, List<String> warnings) throws KeyPackageException {
    ResponseFormat format =
        Objects.requireNonNullElse(
            key.responseFormat(), ResponseFormat.decimal(OtpScheme.DEFAULT_DIGITS));
    if (format.encoding() == Encoding.BASE64 || format.encoding() == Encoding.BINARY) {
      throw OtpErrors.unsupported(
          key, "no standard defines " + format.encoding() + " codes for it");
    }
    boolean hex = format.encoding() == Encoding.HEXADECIMAL;
    // Truncation leaves 31 bits.
    int most = hex ? 8 : MAX_DIGITS;
    if (format.length() < MIN_DIGITS || format.length() > most) {
      throw OtpErrors.unsupported(
          key,
          "its codes are to have %s digits, but only %s to %s can be computed"
              .formatted(format.length(), MIN_DIGITS, most));
    }
    if (format.encoding() == Encoding.ALPHANUMERIC) {
      warnings.add(
          "its codes are called alphanumeric, for which no alphabet is defined; they are decimal");
    }
    return new CodeFormat(
        hex ? Encoding.HEXADECIMAL : Encoding.DECIMAL, format.length(), hasCheckDigit(format));
  }

  /** Returns the form of an OCRA response, whose length the suite fixes. */
  static CodeFormat of(SymmetricKey key, OcraSuite suite, List<String> warnings) {
    ResponseFormat format = key.responseFormat();
    if (suite.digits() == 0) {
      boolean base64 = format != null && format.encoding() == Encoding.BASE64;
      return new CodeFormat(base64 ? Encoding.BASE64 : Encoding.HEXADECIMAL, 0, false);
    }
    if (format != null
        && (format.length() != suite.digits() || format.encoding() != Encoding.DECIMAL)) {
      warnings.add("its response format contradicts its suite; the suite is followed");
    }
    return new CodeFormat(
        Encoding.DECIMAL, suite.digits(), format != null && hasCheckDigit(format));
  }

  private static boolean hasCheckDigit(ResponseFormat format) {
    return format.checkDigit() && format.encoding() == Encoding.DECIMAL;
  }

  String format(byte[] mac) {
    if (length == 0) {
      return encoding == Encoding.BASE64
          ? Base64.getEncoder().encodeToString(mac)
          : HexFormat.of().formatHex(mac);
    }
    int value = ByteBuffer.wrap(mac).getInt(mac[mac.length - 1] & 0x0F) & Integer.MAX_VALUE;
    String padded =
        "0".repeat(length) + Integer.toString(value, encoding == Encoding.DECIMAL ? 10 : 16);
    String code = padded.substring(padded.length() - length);
    return checkDigit ? Luhn.append(code) : code;
  }
}
