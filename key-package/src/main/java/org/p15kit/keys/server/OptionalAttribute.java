package org.p15kit.keys.server;

import java.util.EnumSet;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.p15kit.keys.model.SymmetricKey;
import org.p15kit.keys.model.ValidationServer;

/** The attributes that a server's file may lack without changing the codes that it accepts. */
enum OptionalAttribute {
  USER("the user; assign the token there", key -> any(key.userId(), key.device().userId())),
  VALIDITY(
      "the start and expiry dates, so it accepts codes outside them",
      key ->
          any(key.policy().start(), key.policy().expiry())
              || any(key.device().start(), key.device().expiry())),
  PIN_POLICY("the PIN policy", key -> key.policy().pinPolicy() != null),
  USE_LIMIT("the number of transactions", key -> key.policy().numberOfTransactions() != null),
  // Our codes follow the true time. Besides, privacyIDEA would take a drift in steps for seconds.
  CLOCK(
      "the time and time drift, so it expects the true time; resynchronise a token whose own clock"
          + " is off",
      key -> isNonZero(key.time()) || isNonZero(key.timeDrift())),
  PRODUCT(
      "the manufacturer and model", key -> any(key.device().manufacturer(), key.device().model())),
  DESCRIPTION(
      "the issuer, friendly name and other descriptions",
      key ->
          any(key.issuer(), key.friendlyName())
              || any(key.profileId(), key.reference())
              || any(key.device().issueNumber(), key.device().binding())
              || key.device().moduleId() != null),
  EXTENSIONS(
      "extensions and unknown attributes",
      key -> !key.unknownAttributes().isEmpty() || !key.device().unknownAttributes().isEmpty());

  private final String description;

  @SuppressWarnings("ImmutableEnumChecker") // The predicates hold no state.
  private final Predicate<SymmetricKey> test;

  OptionalAttribute(String description, Predicate<SymmetricKey> test) {
    this.description = description;
    this.test = test;
  }

  /** Returns the attributes that a server's file holds. The others are reported as lost. */
  static EnumSet<OptionalAttribute> keptBy(ValidationServer server) {
    return switch (server) {
      case PRIVACYIDEA, LINOTP -> EnumSet.of(PRODUCT, DESCRIPTION);
      case FREEIPA -> EnumSet.of(USER, VALIDITY, PRODUCT, DESCRIPTION);
      case KEYCLOAK, PAM_OATH -> EnumSet.of(USER);
      case ENTRA -> EnumSet.of(USER, PRODUCT);
      case YKMAN -> EnumSet.of(USER, PRODUCT, DESCRIPTION);
    };
  }

  String description() {
    return description;
  }

  boolean isSetIn(SymmetricKey key) {
    return test.test(key);
  }

  private static boolean any(@Nullable Object first, @Nullable Object second) {
    return first != null || second != null;
  }

  private static boolean isNonZero(@Nullable Long value) {
    return value != null && value != 0;
  }
}
