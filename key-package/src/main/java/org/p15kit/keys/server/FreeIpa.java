package org.p15kit.keys.server;

import static java.time.temporal.ChronoUnit.SECONDS;

import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.p15kit.keys.model.Device;
import org.p15kit.keys.model.KeyPackageException;
import org.p15kit.keys.model.Policy;
import org.p15kit.keys.model.SymmetricKey;
import org.p15kit.keys.text.FileText;

/** PSKC as FreeIPA's ipa-otptoken-import takes it. */
final class FreeIpa implements ServerFormat {
  private static final int MIN_STEP = 5;
  private static final int MAX_SECRET_BYTES = 1024;

  private final SeenNames ids = new SeenNames();

  @Override
  public SymmetricKey adapt(ServerKey key) throws KeyPackageException {
    key.requireDigits(6, 8);
    key.requireStep(MIN_STEP, Integer.MAX_VALUE);
    key.requireCounter(ServerKey.MAX_INT_COUNTER);
    key.requireSecretLength(1, MAX_SECRET_BYTES);
    Device device = key.original().device();
    Policy policy = key.original().policy();
    Instant start = choose(policy.start(), device.start(), true);
    Instant expiry = choose(policy.expiry(), device.expiry(), false);
    if (start != null && expiry != null && expiry.isBefore(start)) {
      throw key.refusal("refuses a token that expires before it starts; check its dates");
    }
    // The importer parses the device's UserId, but does not pass it on.
    key.note(
        "makes whoever imports a token its owner, whatever user the file names; assign it with ipa"
            + " otptoken-mod --owner");
    return key.normalised()
        .id(uniqueId(key))
        .policy(Policy.builder().start(start).expiry(expiry).build())
        .device(device.toBuilder().start(null).expiry(null).unknownAttributes(List.of()).build())
        .build();
  }

  /** A token is named by its key id, which RFC 6030 lets each device use again. */
  private String uniqueId(ServerKey key) throws KeyPackageException {
    String own = key.original().id();
    String id = own == null || own.isBlank() ? key.serial() : own.strip();
    if (ids.add(id)) {
      return id;
    }
    String longer = key.serial() + "-" + id;
    if (key.serial().equals(id) || !ids.add(longer)) {
      throw key.refusal(
          "keeps one key under an id, and "
              + FileText.quote(id)
              + " has another; give each key an id of its own");
    }
    key.note("names a token by its key id, so the serial is put before an id that is repeated");
    return longer;
  }

  /** Returns the later or the earlier date, in whole seconds as the importer parses them. */
  private static @Nullable Instant choose(
      @Nullable Instant first, @Nullable Instant second, boolean later) {
    Instant chosen =
        first == null || (second != null && second.isAfter(first) == later) ? second : first;
    return chosen == null ? null : chosen.truncatedTo(SECONDS);
  }
}
