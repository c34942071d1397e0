package org.p15kit.tool.desktop.model;

import static org.p15kit.tool.desktop.model.DisplayText.first;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.p15kit.keys.attributes.KeyValidity;
import org.p15kit.keys.model.Algorithm;
import org.p15kit.keys.model.KeyPackageException;
import org.p15kit.keys.model.SymmetricKey;
import org.p15kit.keys.otp.OtpScheme;

/** Describes a key for display, without its secret. */
public final class KeyDescriptions {
  private KeyDescriptions() {}

  public static String algorithm(@Nullable String name) {
    Algorithm known = Algorithm.classify(name);
    return known == Algorithm.OTHER
        ? Objects.requireNonNullElse(name, "")
        : known.text().toUpperCase(Locale.ROOT);
  }

  public static String name(SymmetricKey key) {
    return first(key.friendlyName(), key.userId(), key.issuer());
  }

  /** Returns how the key's codes are made. */
  public static String settings(SymmetricKey key) {
    if (!OtpScheme.appliesTo(key)) {
      return "";
    }
    try {
      OtpScheme scheme = OtpScheme.of(key);
      List<String> parts = new ArrayList<>();
      parts.add(scheme.hash().digestName());
      if (scheme.digits() > 0) {
        parts.add(scheme.digits() + " digits");
      }
      if (scheme.timeStep() > 0) {
        parts.add("every " + scheme.timeStep() + " s");
      }
      if (scheme.usesCounter()) {
        parts.add("counter " + Objects.requireNonNullElse(key.counter(), 0L));
      }
      return String.join(", ", parts);
    } catch (KeyPackageException unsupported) {
      return "makes no codes";
    }
  }

  /** Returns the day, in UTC, on which the key or its device expires. */
  public static String expiry(SymmetricKey key) {
    return Objects.toString(KeyValidity.of(key).end(), "").replaceFirst("T.*", "");
  }
}
