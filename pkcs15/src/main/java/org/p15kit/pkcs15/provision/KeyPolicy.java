package org.p15kit.pkcs15.provision;

import static java.util.Objects.requireNonNull;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.p15kit.keys.attributes.KeyValidity;
import org.p15kit.keys.model.CipherKeys;
import org.p15kit.keys.model.KeyPackageException;
import org.p15kit.keys.model.KeyUsage;
import org.p15kit.keys.model.SymmetricKey;
import org.p15kit.keys.otp.OtpScheme;
import org.p15kit.keys.rfc6031.KeyAttributes;
import org.p15kit.pkcs15.backend.KeyRecord;
import org.p15kit.pkcs15.backend.Labels;
import org.p15kit.pkcs15.model.RefusedException;
import org.p15kit.pkcs15.model.RefusedException.Reason;
import org.p15kit.pkcs15.model.Remedy;

/** RFC 6031's rules for loading and using a key. */
final class KeyPolicy {
  private KeyPolicy() {}

  /** Refuses a key that must not go onto this device, and warns of one that would be useless. */
  static List<String> checkLoading(SymmetricKey key, @Nullable String binding, Instant now)
      throws RefusedException {
    requireUnderstood(key);
    String wanted = key.device().binding();
    if (wanted != null && !wanted.equals(binding)) {
      throw new RefusedException(
          Reason.OTHER_DEVICE,
          Remedy.STATE_DEVICE_BINDING,
          "%s is bound to a class of device, and %s. State the binding of the device in use."
              .formatted(name(key), binding == null ? "none was stated" : "another was stated"));
    }
    if (key.secret() != null && key.secret().length() == 0) {
      throw new RefusedException(Reason.INVALID, name(key) + " has an empty secret.");
    }
    List<String> warnings = new ArrayList<>();
    String why = KeyValidity.of(key).whyInvalidAt(now);
    if (why != null) {
      warnings.add(name(key) + " " + why + ", so it cannot be used now");
    }
    String lengthFault = CipherKeys.lengthFault(key);
    if (lengthFault != null) {
      warnings.add(name(key) + ": " + lengthFault);
    }
    if (OtpScheme.appliesTo(key) && key.secret() != null) {
      try {
        warnings.addAll(OtpScheme.of(key).warnings());
      } catch (KeyPackageException noCodes) {
        warnings.add(requireNonNull(noCodes.getMessage()));
      }
    }
    warnings.addAll(KeyAttributes.losses(key));
    return warnings;
  }

  /** Warns if a key that stays on the token gives other codes than the package's would. */
  static List<String> warnIfCodesDiffer(SymmetricKey offered, SymmetricKey held) {
    return codeSettings(offered).equals(codeSettings(held))
        ? List.of()
        : List.of(
            name(offered)
                + " is on the token with another type, hash, digits or time step, and keeps them."
                + " Delete it first to take the file's");
  }

  private static List<Object> codeSettings(SymmetricKey key) {
    try {
      OtpScheme scheme = OtpScheme.of(key);
      return Arrays.asList(key.algorithm(), scheme.hash(), scheme.digits(), scheme.timeStep());
    } catch (KeyPackageException noCodes) {
      return List.of();
    }
  }

  /** Refuses a use unless the policy allows one of these usages, at all of these times. */
  static void checkUse(KeyRecord record, List<KeyUsage> usages, Instant... times)
      throws RefusedException {
    SymmetricKey key = record.attributes();
    requireUnderstood(key);
    if (usages.stream().noneMatch(key.policy()::allows)) {
      String allowed =
          key.policy().usages().stream().map(KeyUsage::text).collect(Collectors.joining(", "));
      throw refusal(key, "may be used only for " + allowed + ", not for " + usages.get(0).text());
    }
    for (Instant time : times) {
      String why = KeyValidity.of(key).whyInvalidAt(time);
      if (why != null) {
        throw refusal(key, why);
      }
    }
    Long limit = key.policy().numberOfTransactions();
    if (limit != null && record.uses() >= limit) {
      throw refusal(key, "has had all " + limit + " uses that its policy allows");
    }
  }

  static RefusedException refusal(SymmetricKey key, String why) {
    return new RefusedException(Reason.POLICY, name(key) + " " + why + ".");
  }

  static String name(SymmetricKey key) {
    return "Key " + Labels.quote(Objects.toString(key.id(), ""));
  }

  private static void requireUnderstood(SymmetricKey key) throws RefusedException {
    List<String> rules = key.policy().notUnderstood();
    if (!rules.isEmpty()) {
      throw refusal(
          key,
          "has a policy that p15kit does not understand (%s), which forbids the key"
              .formatted(Labels.quote(rules.get(0))));
    }
  }
}
