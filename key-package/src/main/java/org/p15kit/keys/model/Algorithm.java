package org.p15kit.keys.model;

import java.util.Locale;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The kinds of key that this library tells apart, however a file spells them. */
public enum Algorithm {
  /** Counter-based one-time passwords, RFC 4226. */
  HOTP("hotp", "urn:ietf:params:xml:ns:keyprov:pskc:hotp"),
  /** Time-based one-time passwords, RFC 6238. */
  TOTP("totp", "urn:ietf:params:xml:ns:keyprov:pskc:totp"),
  /** Challenge and response, RFC 6287. */
  OCRA("ocra", "urn:ietf:params:xml:ns:keyprov:pskc:ocra"),
  /** A PIN that guards other keys. */
  PIN("pin", "urn:ietf:params:xml:ns:keyprov:pskc:pin"),
  /** AES in any mode. */
  AES("aes", null),
  /** Two-key or three-key Triple DES. */
  TRIPLE_DES("3des", "http://www.w3.org/2001/04/xmlenc#tripledes-cbc"),
  /** Single DES. */
  DES("des", null),
  /** Anything else, such as a vendor's own algorithm, or no algorithm at all. */
  OTHER("other", null);

  private static final Algorithm[] ALL = values();
  private static final Pattern STANDARD_PREFIX =
      Pattern.compile(
          "^(urn:ietf:params:xml:ns:keyprov:pskc[:#]|https?://www\\.(ietf|w3)\\.org/[^#]*#|oath[-_ ]?)");
  private static final String MODE = "([-_]?(cbc|ecb|gcm|ctr|ccm|pad))?";
  private static final Pattern AES_NAME = Pattern.compile("(kw-)?aes([-_]?(128|192|256))?" + MODE);
  private static final Pattern TRIPLE_DES_NAME =
      Pattern.compile("(kw-)?(triple[-_ ]?des|3des|des3|tdea|tdes|des-?ede3?)(112|168)?" + MODE);
  private static final Pattern DES_NAME = Pattern.compile("des" + MODE);

  private final String text;
  private final @Nullable String uri;

  Algorithm(String text, @Nullable String uri) {
    this.text = text;
    this.uri = uri;
  }

  /** Returns the kind that a URI or a short name stands for; {@link #OTHER} if unknown or null. */
  public static Algorithm classify(@Nullable String name) {
    if (name == null) {
      return OTHER;
    }
    for (Algorithm algorithm : ALL) {
      if (name.equals(algorithm.uri) || name.equals(algorithm.text)) {
        return algorithm;
      }
    }
    String bare = STANDARD_PREFIX.matcher(name.strip().toLowerCase(Locale.ROOT)).replaceFirst("");
    Algorithm named = EnumNames.find(ALL, Algorithm::text, bare);
    if (named != null) {
      return named;
    } else if (bare.startsWith("ocra-1:") || bare.startsWith("ocra#ocra-1:")) {
      return OCRA;
    } else if (AES_NAME.matcher(bare).matches()) {
      return AES;
    } else if (TRIPLE_DES_NAME.matcher(bare).matches()) {
      return TRIPLE_DES;
    }
    return DES_NAME.matcher(bare).matches() ? DES : OTHER;
  }

  /** Returns the short lower-case name, such as {@code hotp} or {@code 3des}. */
  public String text() {
    return text;
  }

  /** Returns the standard URI, or null if this kind has no single one. */
  public @Nullable String uri() {
    return uri;
  }

  boolean isHotpOrTotp() {
    return this == HOTP || this == TOTP;
  }
}
