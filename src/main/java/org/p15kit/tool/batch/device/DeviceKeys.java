package org.p15kit.tool.batch.device;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.p15kit.keys.model.SymmetricKey;
import org.p15kit.keys.spool.KeySpool;
import org.p15kit.pkcs15.Token;
import org.p15kit.pkcs15.model.KeyOutcome;
import org.p15kit.pkcs15.model.KeyOutcome.Action;
import org.p15kit.pkcs15.model.PersonaliseOptions;
import org.p15kit.pkcs15.model.Plan;
import org.p15kit.pkcs15.model.Report;
import org.p15kit.pkcs15.selection.KeySelection;
import org.p15kit.pkcs15.selection.PinKeys;
import org.p15kit.tool.common.card.KeyJob;

/** The keys that go onto one card. Their secrets are fetched only for as long as they are used. */
public final class DeviceKeys {
  private final int number;
  private final KeySelection selection;
  private final Fingerprints.OfDevice identity;
  private final DeviceCatalog catalog;

  DeviceKeys(
      int number, KeySelection selection, Fingerprints.OfDevice identity, DeviceCatalog catalog) {
    this.number = number;
    this.selection = selection;
    this.identity = identity;
    this.catalog = catalog;
  }

  /** Returns its number in the catalog. */
  public int number() {
    return number;
  }

  /** Identifies the device with exactly these keys, in any file. */
  public String deviceFingerprint() {
    return identity.deviceFingerprint();
  }

  /** Returns the keys' ids by their fingerprints; never empty. */
  public Map<String, String> fingerprints() {
    return identity.fingerprints();
  }

  /** Returns the device's serial, or null for a key that names no device. */
  public @Nullable String serial() {
    return selection.serial();
  }

  /** Returns the keys to write and their PIN keys, with their secrets wiped. */
  public List<SymmetricKey> keys() {
    return selection.withPinKeys();
  }

  public String name() {
    return Objects.requireNonNullElseGet(serial(), () -> ids().get(0));
  }

  public Plan plan(Token token, PersonaliseOptions options) throws IOException {
    try (KeySpool.Loan loan = catalog.lend()) {
      return new KeyJob(catalog.withSecrets(number, loan), options).plan(token);
    }
  }

  public Report personalise(Token token, PersonaliseOptions options) throws IOException {
    try (KeySpool.Loan loan = catalog.lend()) {
      return new KeyJob(catalog.withSecrets(number, loan), options).personalise(token);
    }
  }

  public List<String> ids() {
    return keys().stream().map(key -> requireNonNull(key.id())).toList();
  }

  /** Returns the ids that a card lists once it has these keys: all but those that become PINs. */
  public List<String> storedIds() {
    Set<String> pins = keys().stream().map(PinKeys::pinKeyId).collect(Collectors.toSet());
    return ids().stream().filter(id -> !pins.contains(id)).toList();
  }

  public static List<String> idsWith(Action action, List<KeyOutcome> outcomes) {
    return outcomes.stream().filter(key -> key.action() == action).map(KeyOutcome::id).toList();
  }

  /**
   * Returns the {@link #keys} with these counters, and with secrets that last as long as a loan.
   */
  public List<SymmetricKey> keysWith(Map<String, Long> counters, KeySpool.Loan loan) {
    return catalog.withSecrets(number, loan).withPinKeys().stream()
        .map(
            key ->
                counters.containsKey(key.id())
                    ? key.toBuilder().counter(counters.get(key.id())).build()
                    : key)
        .toList();
  }

  /** Returns the keys' counters after personalising. Only keys that the card had are read. */
  public Map<String, Long> countersOn(Token token, List<KeyOutcome> outcomes) throws IOException {
    Map<String, Long> counters = new HashMap<>();
    for (SymmetricKey key : keys()) {
      if (key.counter() != null) {
        counters.put(requireNonNull(key.id()), key.counter());
      }
    }
    for (KeyOutcome outcome : outcomes) {
      if (outcome.action() == Action.KEEP || outcome.action() == Action.UPDATE) {
        SymmetricKey stored = token.key(outcome.id()).attributes();
        if (stored != null && stored.counter() != null) {
          counters.put(outcome.id(), stored.counter());
        }
      }
    }
    return counters;
  }
}
