package org.p15kit.keys.xml.pskc;

import org.jspecify.annotations.Nullable;
import org.p15kit.keys.model.KeyUsage;

/** The attributes of a draft's Usage element. */
public final class UsageFlags {
  private UsageFlags() {}

  /** Returns the attribute that allows a usage, or null if there is none. */
  public static @Nullable String of(KeyUsage usage) {
    return switch (usage) {
      case OTP -> "otp";
      case CHALLENGE_RESPONSE -> "cr";
      case INTEGRITY -> "sign";
      case ENCRYPT -> "encrypt";
      case UNLOCK -> "unlock";
      default -> null;
    };
  }
}
