package org.p15kit.keys.server;

import static java.time.temporal.ChronoUnit.SECONDS;

import java.time.Instant;
import java.util.List;
import org.p15kit.keys.attributes.KeyValidity;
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
    KeyValidity validity = KeyValidity.of(key.original());
    // The importer parses whole seconds.
    Instant start = validity.start() == null ? null : validity.start().truncatedTo(SECONDS);
    Instant expiry = validity.end() == null ? null : validity.end().truncatedTo(SECONDS);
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
}
