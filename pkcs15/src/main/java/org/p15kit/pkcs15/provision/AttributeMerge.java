package org.p15kit.pkcs15.provision;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.p15kit.keys.model.Device;
import org.p15kit.keys.model.Policy;
import org.p15kit.keys.model.SymmetricKey;
import org.p15kit.keys.model.UnknownAttribute;

/** Merges the attributes of a key that came without a secret into those that a token has. */
final class AttributeMerge {
  private AttributeMerge() {}

  /** Keeps what the update does not mention, and never lowers the counter. */
  static SymmetricKey of(SymmetricKey old, SymmetricKey update) {
    Long counter = either(update.counter(), old.counter());
    if (counter != null && old.counter() != null) {
      counter = Math.max(counter, old.counter());
    }
    return old.toBuilder()
        .device(device(old.device(), update.device()))
        .algorithmName(either(update.algorithmName(), old.algorithmName()))
        .issuer(either(update.issuer(), old.issuer()))
        .profileId(either(update.profileId(), old.profileId()))
        .reference(either(update.reference(), old.reference()))
        .friendlyName(either(update.friendlyName(), old.friendlyName()))
        .friendlyNameLanguage((update.friendlyName() != null ? update : old).friendlyNameLanguage())
        .suite(either(update.suite(), old.suite()))
        .challengeFormat(either(update.challengeFormat(), old.challengeFormat()))
        .responseFormat(either(update.responseFormat(), old.responseFormat()))
        .counter(counter)
        .time(either(update.time(), old.time()))
        .timeInterval(either(update.timeInterval(), old.timeInterval()))
        .timeDrift(either(update.timeDrift(), old.timeDrift()))
        .valueMac(either(update.valueMac(), old.valueMac()))
        .userId(either(update.userId(), old.userId()))
        .policy(policy(old.policy(), update.policy()))
        .unknownAttributes(unknown(old.unknownAttributes(), update.unknownAttributes()))
        .build();
  }

  private static Device device(Device old, Device update) {
    return old.toBuilder()
        .manufacturer(either(update.manufacturer(), old.manufacturer()))
        .serial(either(update.serial(), old.serial()))
        .model(either(update.model(), old.model()))
        .issueNumber(either(update.issueNumber(), old.issueNumber()))
        .binding(either(update.binding(), old.binding()))
        .start(either(update.start(), old.start()))
        .expiry(either(update.expiry(), old.expiry()))
        .moduleId(either(update.moduleId(), old.moduleId()))
        .userId(either(update.userId(), old.userId()))
        .unknownAttributes(unknown(old.unknownAttributes(), update.unknownAttributes()))
        .build();
  }

  private static Policy policy(Policy old, Policy update) {
    return old.toBuilder()
        .start(either(update.start(), old.start()))
        .expiry(either(update.expiry(), old.expiry()))
        .usages(update.usages().isEmpty() ? old.usages() : update.usages())
        .numberOfTransactions(either(update.numberOfTransactions(), old.numberOfTransactions()))
        .pinPolicy(either(update.pinPolicy(), old.pinPolicy()))
        .build();
  }

  private static List<UnknownAttribute> unknown(
      List<UnknownAttribute> old, List<UnknownAttribute> update) {
    List<UnknownAttribute> merged = new ArrayList<>(old);
    merged.removeIf(kept -> update.stream().anyMatch(other -> other.name().equals(kept.name())));
    merged.addAll(update);
    return merged;
  }

  private static <T> @Nullable T either(@Nullable T first, @Nullable T second) {
    return first != null ? first : second;
  }
}
