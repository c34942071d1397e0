package org.p15kit.keys.xml.crypto;

import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reduces the many spellings of an algorithm to one. */
public final class XmlAlgorithms {
  private static final Pattern PUNCTUATION = Pattern.compile("[^a-z0-9]");
  private static final Pattern SHA = Pattern.compile("sha(1|224|256|384|512)");

  private XmlAlgorithms() {}

  /** Returns the letters and digits of a name or of a URI's fragment, in lower case. */
  public static String normalise(String name) {
    String fragment = name.substring(name.lastIndexOf('#') + 1).toLowerCase(Locale.ROOT);
    return PUNCTUATION.matcher(fragment).replaceAll("");
  }

  /** Returns Java's name for a SHA-1 or SHA-2 hash, also that of an MGF1; null for any other. */
  public static @Nullable String hash(String name) {
    Matcher sha = SHA.matcher(normalise(name).replaceFirst("^mgf1", ""));
    return sha.matches() ? "SHA-" + sha.group(1) : null;
  }

  /** Returns Java's name for an HMAC with SHA-1 or SHA-2; null for any other algorithm. */
  public static @Nullable String hmac(String name) {
    String normal = normalise(name);
    String hash = normal.startsWith("hmac") ? hash(normal.replaceFirst("hmac(with)?", "")) : null;
    return hash == null ? null : "Hmac" + hash.replace("-", "");
  }
}
