package org.p15kit.tool.batch.device;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.p15kit.keys.model.KeyPackage;
import org.p15kit.keys.model.SymmetricKey;
import org.p15kit.pkcs15.Token;
import org.p15kit.pkcs15.model.KeyOutcome;
import org.p15kit.pkcs15.model.KeyOutcome.Action;
import org.p15kit.pkcs15.model.PersonaliseOptions;
import org.p15kit.pkcs15.model.Plan;
import org.p15kit.pkcs15.model.Report;
import org.p15kit.pkcs15.selection.KeySelection;
import org.p15kit.pkcs15.selection.PinKeys;
import org.p15kit.tool.batch.ledger.Ledger;

/**
 * The keys that go onto one card.
 *
 * @param deviceFingerprint identifies the device with exactly these keys, in any file
 * @param fingerprints the keys' ids by their fingerprints; never empty
 */
public record DeviceKeys(
    KeySelection selection, String deviceFingerprint, Map<String, String> fingerprints) {
  /** Returns the devices that the options choose, each once, in the order of the file. */
  public static List<DeviceKeys> of(
      List<SymmetricKey> all, PersonaliseOptions options, Ledger ledger) throws IOException {
    Fingerprints fingerprints = Fingerprints.of(ledger);
    Map<String, DeviceKeys> devices = new LinkedHashMap<>();
    for (KeySelection selection : KeySelection.forEachDevice(all, options)) {
      DeviceKeys device = fingerprints.device(selection);
      devices.putIfAbsent(device.deviceFingerprint(), device);
    }
    return List.copyOf(devices.values());
  }

  /** Returns the device's serial, or null for a key that names no device. */
  public @Nullable String serial() {
    return selection.serial();
  }

  /** Returns the keys that the ledger and the server know: those to write, and their PIN keys. */
  public List<SymmetricKey> keys() {
    return selection.withPinKeys();
  }

  public String name() {
    return Objects.requireNonNullElseGet(serial(), () -> ids().get(0));
  }

  public Plan plan(Token token, PersonaliseOptions options) throws IOException {
    return token.plan(KeyPackage.of(keys()), options.withKeys(selection.ids()));
  }

  public Report personalise(Token token, PersonaliseOptions options) throws IOException {
    return token.personalise(KeyPackage.of(keys()), options.withKeys(selection.ids()));
  }

  public List<String> ids() {
    return keys().stream().map(key -> requireNonNull(key.id())).toList();
  }

  /** Returns the ids that a card lists once it has these keys: all but those that become PINs. */
  public List<String> storedIds() {
    List<String> ids = new ArrayList<>(ids());
    keys().forEach(key -> ids.remove(PinKeys.pinKeyId(key)));
    return ids;
  }

  public static List<String> idsWith(Action action, List<KeyOutcome> outcomes) {
    return outcomes.stream().filter(key -> key.action() == action).map(KeyOutcome::id).toList();
  }

  public List<SymmetricKey> keysWith(Map<String, Long> counters) {
    return keys().stream()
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
