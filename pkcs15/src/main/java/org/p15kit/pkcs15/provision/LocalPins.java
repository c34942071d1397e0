package org.p15kit.pkcs15.provision;

import java.nio.CharBuffer;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.p15kit.keys.crypto.Wiper;
import org.p15kit.keys.model.PinPolicy;
import org.p15kit.keys.model.Secret;
import org.p15kit.keys.model.SymmetricKey;
import org.p15kit.pkcs15.backend.KeyPin;
import org.p15kit.pkcs15.backend.Labels;
import org.p15kit.pkcs15.model.RefusedException;
import org.p15kit.pkcs15.selection.PinKeys;

/** PIN policies of mode Local, which the device must enforce. A server enforces the others. */
final class LocalPins {
  private LocalPins() {}

  /** Returns a key's PIN policy if its mode is Local. */
  static @Nullable PinPolicy policyOf(SymmetricKey key) {
    PinPolicy policy = key.policy().pinPolicy();
    return policy != null && policy.mode() == PinPolicy.Mode.LOCAL ? policy : null;
  }

  /** Returns the ids of the keys that are not stored, because they become PINs. */
  static Set<String> pinKeyIds(List<SymmetricKey> keys) {
    return keys.stream()
        .filter(key -> key.secret() != null && policyOf(key) != null)
        .map(PinKeys::pinKeyId)
        .collect(Collectors.toSet());
  }

  /** Returns the PIN that is to guard a key, or null if the user PIN will do. */
  static @Nullable KeyPin pinFor(SymmetricKey key, List<SymmetricKey> all) throws RefusedException {
    PinPolicy policy = policyOf(key);
    if (policy == null || key.secret() == null) {
      return null;
    }
    String id = policy.pinKeyId();
    if (id == null) {
      if (policy.equals(PinPolicy.builder().mode(PinPolicy.Mode.LOCAL).build())) {
        return null;
      }
      throw KeyPolicy.refusal(key, "sets limits for a PIN of its own but names no PIN key");
    }
    Optional<SymmetricKey> named = all.stream().filter(other -> id.equals(other.id())).findFirst();
    Secret value = named.map(SymmetricKey::secret).orElse(null);
    if (value == null || id.equals(key.id())) {
      throw KeyPolicy.refusal(
          key, "must be guarded by the PIN key " + Labels.quote(id) + ", which the package lacks");
    }
    KeyPin pin = new KeyPin(id, value, policy);
    String fault = fault(pin);
    if (fault != null) {
      throw KeyPolicy.refusal(key, "must be guarded by the PIN " + Labels.quote(id) + ", " + fault);
    }
    return pin;
  }

  private static @Nullable String fault(KeyPin pin) {
    PinPolicy policy = pin.policy();
    try (Wiper wiper = new Wiper()) {
      char[] text = wiper.add(pin.text());
      if (CharBuffer.wrap(text).chars().anyMatch(c -> Character.isISOControl(c) || c == '\uFFFD')) {
        return "whose value is not text that anyone could type";
      }
      int min = Math.max(1, Objects.requireNonNullElse(policy.minLength(), 1));
      int max = Objects.requireNonNullElse(policy.maxLength(), Integer.MAX_VALUE);
      if (text.length < min || text.length > max || !KeyPin.fits(text, policy.encoding())) {
        return "whose value breaks the length or encoding that its policy sets";
      }
      return Objects.equals(policy.maxFailedAttempts(), 0) ? "which allows no try at all" : null;
    }
  }
}
