package org.p15kit.pkcs15.provision;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.time.Clock;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.p15kit.keys.crypto.Randoms;
import org.p15kit.keys.model.KeyPackage;
import org.p15kit.keys.model.PinPolicy;
import org.p15kit.keys.model.SymmetricKey;
import org.p15kit.keys.rfc6031.KeyAttributes;
import org.p15kit.pkcs15.backend.Backend;
import org.p15kit.pkcs15.backend.KeyChange;
import org.p15kit.pkcs15.backend.KeyRecord;
import org.p15kit.pkcs15.backend.Labels;
import org.p15kit.pkcs15.backend.PreparedWrites;
import org.p15kit.pkcs15.backend.TokenKey;
import org.p15kit.pkcs15.model.ComputedOn;
import org.p15kit.pkcs15.model.KeyOutcome;
import org.p15kit.pkcs15.model.PersonaliseOptions;
import org.p15kit.pkcs15.model.Plan;
import org.p15kit.pkcs15.model.RefusedException;
import org.p15kit.pkcs15.model.RefusedException.Reason;
import org.p15kit.pkcs15.model.Remedy;
import org.p15kit.pkcs15.model.Setup;
import org.p15kit.pkcs15.selection.DeviceIndex;
import org.p15kit.pkcs15.selection.KeyChoice;
import org.p15kit.pkcs15.selection.KeySelection;

/** Turns a key package into the changes that one token needs. */
public final class Provisioner {

  private final Backend backend;
  private final Clock clock;

  public record PreparedPlan(Plan plan, PreparedWrites writes) implements AutoCloseable {
    @Override
    public void close() {
      writes.close();
    }
  }

  /**
   * What happens to one key.
   *
   * @param change null if it is left alone
   * @param attributes what the token holds of it afterwards, if anything
   */
  private record Step(
      String id,
      KeyOutcome.Action action,
      @Nullable KeyChange change,
      @Nullable SymmetricKey attributes) {}

  public Provisioner(Backend backend, Clock clock) {
    this.backend = backend;
    this.clock = clock;
  }

  /** Plans initialising a token that gets no keys yet. */
  public PreparedWrites initialise(Setup setup) throws IOException {
    return prepareInitialising(setup).writes();
  }

  /** Returns what {@link #initialise} would write, or refuses as it would. */
  public Plan planInitialising(Setup setup) throws IOException {
    try (PreparedPlan prepared = prepareInitialising(withSerial(setup, null))) {
      return prepared.plan();
    }
  }

  private PreparedPlan prepareInitialising(Setup setup) throws IOException {
    if (!setup.erase() && backend.isInitialised()) {
      throw new RefusedException(
          Reason.EXISTS,
          Remedy.ERASE,
          "The token is already initialised, with serial %s. Erase it to start again."
              .formatted(Labels.quote(backend.serial())));
    }
    Setup named = withSerial(setup, null);
    return prepare(named, requireNonNull(named.serial()), List.of(), List.of());
  }

  /** Chooses keys and refuses those that are not for this token. It needs no PIN. */
  public Choice choose(KeyPackage keys, PersonaliseOptions options) throws IOException {
    Setup offered = options.setup();
    Setup setup = offered != null && (offered.erase() || !backend.isInitialised()) ? offered : null;
    DeviceIndex devices = new DeviceIndex(keys.keys());
    String serial = setup == null ? serialAsIn(devices) : setup.serial();
    KeySelection selection = new KeyChoice(devices, options).forToken(serial, keys.keys()::get);
    if (setup != null) {
      setup = withSerial(setup, selection.serial());
      serial = setup.serial();
    }
    String tokenSerial = requireNonNull(serial);
    if (selection.serial() != null
        && !selection.serial().equals(tokenSerial)
        && !options.anySerial()) {
      throw new RefusedException(
          Reason.OTHER_DEVICE,
          Remedy.ALLOW_ANY_SERIAL,
          "The keys are for device %s, but the token's serial is %s. Take the right one, or allow any serial."
              .formatted(Labels.quote(selection.serial()), Labels.quote(tokenSerial)));
    }
    List<String> warnings = new ArrayList<>(selection.warnings());
    for (SymmetricKey key : selection.keys()) {
      warnings.addAll(KeyPolicy.checkLoading(key, options.deviceBinding(), clock.instant()));
    }
    return new Choice(setup, tokenSerial, selection, warnings);
  }

  /** The keys for one token, and the setup if it is initialised first. */
  public record Choice(
      @Nullable Setup setup, String serial, KeySelection selection, List<String> warnings) {}

  /** Compares the chosen keys with those on the token, and plans the writes. */
  public PreparedPlan plan(Choice choice, boolean replace) throws IOException {
    if (choice.setup() == null) {
      backend.authoriseWritingKeys();
    }
    Set<String> pinKeys = LocalPins.pinKeyIds(choice.selection().keys());
    List<SymmetricKey> withPinKeys = choice.selection().withPinKeys();
    List<Step> steps = new ArrayList<>();
    List<String> warnings = new ArrayList<>(choice.warnings());
    for (SymmetricKey key : choice.selection().keys()) {
      String id = requireNonNull(key.id());
      if (pinKeys.contains(id) && LocalPins.policyOf(key) == null) {
        steps.add(new Step(id, KeyOutcome.Action.PIN, null, null));
      } else {
        TokenKey old = choice.setup() == null ? backend.keyWithId(id) : null;
        if (old == null && choice.setup() == null) {
          backend.requireFreeId(id);
        }
        Step step = step(key, old, withPinKeys, replace);
        steps.add(step);
        if (key.secret() != null && step.attributes() != null) {
          warnings.addAll(KeyPolicy.warnIfCodesDiffer(key, step.attributes()));
        }
      }
    }
    return prepare(choice.setup(), choice.serial(), steps, warnings);
  }

  private PreparedPlan prepare(
      @Nullable Setup setup, String serial, List<Step> steps, List<String> warnings)
      throws IOException {
    Map<String, ComputedOn> kept = new HashMap<>();
    for (Step step : steps) {
      if (step.action() == KeyOutcome.Action.KEEP || step.action() == KeyOutcome.Action.UPDATE) {
        kept.put(step.id(), backend.key(step.id()).computedOn());
      }
    }
    PreparedWrites writes =
        backend.prepareKeys(
            setup, steps.stream().map(Step::change).filter(Objects::nonNull).toList());
    List<KeyOutcome> outcomes = new ArrayList<>();
    Map<String, SymmetricKey> attributes = new HashMap<>();
    for (Step step : steps) {
      if (step.attributes() != null) {
        attributes.put(step.id(), step.attributes().toBuilder().secret(null).build());
      }
      boolean stored = step.change() instanceof KeyChange.Put put && put.key().secret() != null;
      ComputedOn computedOn = stored ? writes.computedOn(step.id()) : kept.get(step.id());
      outcomes.add(new KeyOutcome(step.id(), step.action(), computedOn));
    }
    Plan plan =
        new Plan(
            serial,
            setup != null,
            outcomes,
            writes.writes(),
            writes.bytesNeeded(),
            writes.bytesFree(),
            warnings,
            attributes);
    return new PreparedPlan(plan, writes);
  }

  /** Returns the token's serial, with its hex digits in the case that the package has. */
  private String serialAsIn(DeviceIndex devices) throws IOException {
    return backend.isSerialHex() ? devices.spelling(backend.serial()) : backend.serial();
  }

  private Step step(
      SymmetricKey key, @Nullable TokenKey old, List<SymmetricKey> all, boolean replace)
      throws IOException {
    String id = requireNonNull(key.id());
    if (old != null && key.secret() == null) {
      return update(old, key);
    }
    if (old != null) {
      boolean isReference = old.computedOn() == null;
      if (!isReference && old.hasSecretOf(key)) {
        KeyRecord held = old.record();
        return new Step(id, KeyOutcome.Action.KEEP, null, held == null ? null : held.attributes());
      }
      if (!isReference && !replace) {
        throw new RefusedException(
            Reason.EXISTS,
            Remedy.REPLACE,
            "The token has a key %s with another secret. Ask to replace it, which destroys it."
                .formatted(Labels.quote(id)));
      }
      old.authorise(TokenKey.Access.CHANGE);
    }
    return new Step(
        id,
        old == null ? KeyOutcome.Action.ADD : KeyOutcome.Action.REPLACE,
        new KeyChange.Put(id, key, LocalPins.pinFor(key, all)),
        key);
  }

  private Step update(TokenKey old, SymmetricKey key) throws IOException {
    String id = requireNonNull(key.id());
    KeyRecord record = old.record();
    SymmetricKey before = record == null ? null : record.attributes();
    SymmetricKey after = before == null ? key : AttributeMerge.of(before, key);
    // Compared as the token would hold them, since it cannot keep every kind of attribute.
    if (before != null
        && Arrays.equals(KeyAttributes.encode(before), KeyAttributes.encode(after))) {
      return new Step(id, KeyOutcome.Action.KEEP, null, before);
    }
    PinPolicy local = before == null ? null : LocalPins.policyOf(before);
    if (old.computedOn() != null && !Objects.equals(local, LocalPins.policyOf(after))) {
      throw KeyPolicy.refusal(key, "can get another PIN policy only together with a new secret");
    }
    old.authorise(TokenKey.Access.CHANGE);
    return new Step(id, KeyOutcome.Action.UPDATE, new KeyChange.Update(id, after), after);
  }

  private static Setup withSerial(Setup setup, @Nullable String device) throws RefusedException {
    if (setup.label() != null) {
      Labels.require("label", setup.label());
    }
    String given = setup.serial() != null ? setup.serial() : device;
    String serial = given != null ? given : Randoms.serial();
    if (!Labels.isPlain(Labels.require("serial", serial))) {
      throw new RefusedException(
          Reason.INVALID, "The serial " + Labels.quote(serial) + " holds control codes.");
    }
    return setup.withSerial(serial);
  }
}
