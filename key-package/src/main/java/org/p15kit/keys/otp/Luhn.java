package org.p15kit.keys.otp;

/** The check digit of ISO/IEC 7812. */
final class Luhn {
  private Luhn() {}

  static String append(String digits) {
    int sum = 0;
    for (int fromRight = 0; fromRight < digits.length(); fromRight++) {
      int digit = digits.charAt(digits.length() - 1 - fromRight) - '0';
      int weighted = fromRight % 2 == 0 ? digit * 2 : digit;
      sum += weighted / 10 + weighted % 10;
    }
    return digits + (10 - sum % 10) % 10;
  }

  static boolean isValid(String digits) {
    return append(digits.substring(0, digits.length() - 1)).equals(digits);
  }
}
