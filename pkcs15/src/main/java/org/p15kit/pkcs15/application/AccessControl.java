package org.p15kit.pkcs15.application;

import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.p15kit.pkcs15.model.PinException;
import org.p15kit.pkcs15.model.PinRole;
import org.p15kit.pkcs15.model.RefusedException;
import org.p15kit.pkcs15.model.RefusedException.Reason;
import org.p15kit.pkcs15.objects.ObjectNames;
import org.p15kit.pkcs15.objects.ObjectStore;
import org.p15kit.pkcs15.objects.PinEntries;
import org.p15kit.pkcs15.syntax.AccessControlRule;
import org.p15kit.pkcs15.syntax.AccessMode;
import org.p15kit.pkcs15.syntax.Bytes;
import org.p15kit.pkcs15.syntax.Flags;
import org.p15kit.pkcs15.syntax.ObjectClass;
import org.p15kit.pkcs15.syntax.ObjectFlag;
import org.p15kit.pkcs15.syntax.Pkcs15Object;
import org.p15kit.pkcs15.syntax.SecurityCondition;
import org.p15kit.pkcs15.syntax.TokenFlag;

/** Enforces the flags, access rules and userConsent of PKCS #15, even if the card does not. */
final class AccessControl {
  private final ObjectStore store;

  /** For each object with userConsent, its uses since its PIN was last verified. */
  private final Map<Pkcs15Object, Integer> uses = new HashMap<>();

  AccessControl(ObjectStore store) {
    this.store = store;
  }

  /** Records that the user has just verified a PIN, which renews their consent. */
  void renewConsent(Bytes authId) {
    uses.keySet().removeIf(object -> object.authId() == null || authId.equals(object.authId()));
  }

  /** Authorises one read or computation, and counts it against userConsent. */
  void authoriseUse(Pkcs15Object object, AccessMode mode) throws IOException {
    checkUse(object, mode);
    Integer consent = object.commonObjectAttributes().userConsent();
    Pkcs15Object pin = consent == null ? null : pinOf(object);
    if (consent != null && consent > 0 && pin != null) {
      if (uses.getOrDefault(object, 0) >= consent) {
        throw PinEntries.required(pin, "use " + ObjectNames.of(object) + " once more");
      }
      uses.merge(object, 1, Integer::sum);
    }
  }

  /** Applies an object's access rules, without counting against userConsent. */
  void checkUse(Pkcs15Object object, AccessMode mode) throws IOException {
    requireAccess(object, mode, "use " + ObjectNames.of(object));
  }

  void authoriseChange(Pkcs15Object object, AccessMode mode) throws IOException {
    requireWritable();
    Flags<ObjectFlag> flags = object.commonObjectAttributes().flags();
    if (flags != null && !flags.has(ObjectFlag.MODIFIABLE)) {
      throw new RefusedException(
          Reason.READ_ONLY, "The issuer marked " + ObjectNames.of(object) + " as not modifiable.");
    }
    // Version 1.1 has no mode for deleting, so its rule for updating covers that.
    boolean named = !conditions(object, mode).isEmpty();
    requireAccess(object, named ? mode : AccessMode.UPDATE, "change " + ObjectNames.of(object));
  }

  /** Refuses if TokenInfo marks the token as read-only. */
  void requireWritable() throws IOException {
    if (store.tokenInfo().tokenflags().has(TokenFlag.READONLY)) {
      throw new RefusedException(Reason.READ_ONLY, "The issuer marked the token as read-only.");
    }
  }

  /** Refuses unless the token is writable and its user PIN is verified. */
  void authoriseWriting(String purpose) throws IOException {
    requireWritable();
    requireUserPin(purpose);
  }

  void requireUserPin(String purpose) throws IOException {
    requireVerified(
        PinEntries.first(store.objects(ObjectClass.AUTH_OBJECT), PinRole.USER), purpose);
  }

  /** Returns the PIN that guards an object: the one it names, else the user PIN. */
  @Nullable Pkcs15Object pinOf(Pkcs15Object object) throws IOException {
    List<Pkcs15Object> pins = store.objects(ObjectClass.AUTH_OBJECT);
    return object.authId() == null
        ? PinEntries.first(pins, PinRole.USER)
        : PinEntries.byId(pins, object.authId());
  }

  private void requireAccess(Pkcs15Object object, AccessMode mode, String purpose)
      throws IOException {
    if (!object.commonObjectAttributes().accessControlRules().isEmpty()) {
      requireByRules(conditions(object, mode), purpose);
    } else if (object.flags().has(ObjectFlag.PRIVATE)) {
      requireVerified(pinOf(object), purpose);
    }
  }

  private void requireVerified(@Nullable Pkcs15Object pin, String purpose) throws PinException {
    if (pin != null && !store.pins().verified().contains(PinEntries.id(pin))) {
      throw PinEntries.required(pin, purpose);
    }
  }

  private void requireByRules(List<SecurityCondition> conditions, String purpose)
      throws IOException {
    Set<Bytes> verified = store.pins().verified();
    if (isMet(conditions, verified.stream())) {
      return;
    }
    List<Pkcs15Object> pins = new ObjectFinder(store).pins();
    // Ask for a PIN that is enough by itself, or else for one that every solution needs.
    for (Pkcs15Object pin : pins) {
      if (isMet(conditions, Stream.concat(verified.stream(), Stream.of(PinEntries.id(pin))))) {
        requireVerified(pin, purpose);
      }
    }
    List<Bytes> all = Stream.concat(verified.stream(), pins.stream().map(PinEntries::id)).toList();
    for (Pkcs15Object pin : pins) {
      Stream<Bytes> others = all.stream().filter(id -> !id.equals(PinEntries.id(pin)));
      if (isMet(conditions, all.stream()) && !isMet(conditions, others)) {
        requireVerified(pin, purpose);
      }
    }
    throw new RefusedException(
        Reason.POLICY, "The token's access rules allow no PIN to " + purpose + ".");
  }

  private static boolean isMet(List<SecurityCondition> conditions, Stream<Bytes> pins) {
    Set<Bytes> verified = pins.collect(Collectors.toSet());
    return conditions.stream().anyMatch(condition -> condition.isMetBy(verified));
  }

  private static List<SecurityCondition> conditions(Pkcs15Object object, AccessMode mode) {
    return object.commonObjectAttributes().accessControlRules().stream()
        .filter(rule -> rule.accessMode().has(mode))
        .map(AccessControlRule::securityCondition)
        .toList();
  }
}
