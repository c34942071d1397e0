package org.p15kit.keys.attributes;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.p15kit.keys.model.Algorithm;
import org.p15kit.keys.model.CipherKeys;
import org.p15kit.keys.model.KeyUsage;
import org.p15kit.keys.model.Policy;
import org.p15kit.keys.model.Secret;
import org.p15kit.keys.model.SymmetricKey;

/** What several formats need to know about a key. */
public final class KeyConventions {
  /** RFC 6031's content type. On a token it marks the data object with a key's attributes. */
  public static final String PACKAGE_OID = "1.2.840.113549.1.9.16.1.25";

  private static final Pattern HMAC_NAME = Pattern.compile("HMAC(SHA(1|256|512))\\z");

  private KeyConventions() {}

  public static String describe(SymmetricKey key) {
    if (key.id() != null) {
      return "key " + key.id();
    }
    String serial = key.device().serial();
    return serial != null ? "the key of device " + serial : "a key without an id";
  }

  /** Returns the short name of a key's algorithm where there is one, else the package's text. */
  public static @Nullable String algorithmText(SymmetricKey key) {
    Algorithm known = key.algorithm();
    return known == Algorithm.OTHER || known == Algorithm.DES ? key.algorithmName() : known.text();
  }

  /**
   * Returns the name to write where a URI is expected: the standard's for a short name such as
   * "hotp", else the key's own.
   */
  public static @Nullable String algorithmUri(SymmetricKey key) {
    String name = key.algorithmName();
    if (name == null || name.indexOf(':') >= 0) {
      return name;
    }
    Algorithm algorithm = key.algorithm();
    Secret secret = key.secret();
    if (name.equalsIgnoreCase(Algorithm.AES.text()) && secret != null) {
      return "http://www.w3.org/2001/04/xmlenc#aes" + secret.length() * 8 + "-cbc";
    }
    return algorithm.uri() != null && name.equalsIgnoreCase(algorithm.text())
        ? algorithm.uri()
        : name;
  }

  /**
   * Returns the names of the usages, then the rules that were not understood. A format that has no
   * place for those writes them as unknown usages, so the key stays forbidden.
   */
  public static List<String> usageNames(Policy policy) {
    List<String> names = new ArrayList<>();
    policy.usages().forEach(usage -> names.add(usage.text()));
    for (String rule : policy.notUnderstood()) {
      names.add(KeyUsage.fromText(rule) == null && !rule.isBlank() ? rule : "unknown:" + rule);
    }
    return names;
  }

  /** Tells whether the algorithm is HOTP or TOTP: a one-time password with no challenge. */
  public static boolean isHotpOrTotp(Algorithm algorithm) {
    return algorithm == Algorithm.HOTP || algorithm == Algorithm.TOTP;
  }

  /** Returns a secret of these bytes, and wipes the array. */
  public static Secret take(byte[] bytes) {
    Secret secret = Secret.copyOf(bytes);
    Arrays.fill(bytes, (byte) 0);
    return secret;
  }

  /** Tells whether a secret of this length can be a key of this kind. */
  public static boolean fits(Algorithm algorithm, int length) {
    List<Integer> lengths = CipherKeys.lengths(algorithm);
    return lengths.isEmpty() ? length > 0 : lengths.contains(length);
  }

  /** Returns the hash, such as SHA256, of an algorithm with a name such as hmac-sha256. */
  public static @Nullable String hashOfHmac(String name) {
    Matcher hmac = HMAC_NAME.matcher(name.toUpperCase(Locale.ROOT).replace("-", ""));
    return hmac.find() ? hmac.group(1) : null;
  }
}
