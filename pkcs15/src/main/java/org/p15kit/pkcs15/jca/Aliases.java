package org.p15kit.pkcs15.jca;

import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.p15kit.pkcs15.model.Contents;
import org.p15kit.pkcs15.model.PinInfo;
import org.p15kit.pkcs15.model.PinRole;
import org.p15kit.pkcs15.model.StoredKey;
import org.p15kit.pkcs15.model.StoredObject;

/**
 * A token's keys and certificates, each under a name by which the token finds it again.
 *
 * @param userPin the id of the user PIN, if there is one
 */
record Aliases(
    Map<String, StoredKey> keys, Map<String, StoredObject> certificates, @Nullable String userPin) {
  static Aliases of(Contents contents) {
    Map<String, StoredKey> keys = new LinkedHashMap<>();
    Set<String> sharedIds = repeated(contents.keys().stream().map(StoredKey::id));
    for (StoredKey key : contents.keys()) {
      boolean unique = !key.id().isEmpty() && !sharedIds.contains(key.id());
      keys.putIfAbsent(unique ? key.id() : Objects.requireNonNullElse(key.label(), key.id()), key);
    }
    List<StoredObject> all =
        contents.objects().stream().filter(o -> o.kind() == StoredObject.Kind.CERTIFICATE).toList();
    Map<String, StoredObject> certificates = new LinkedHashMap<>();
    Set<String> sharedNames =
        repeated(all.stream().flatMap(o -> Stream.of(o.label(), o.id()).distinct()));
    for (StoredObject certificate : all) {
      List<String> names =
          Stream.of(certificate.label(), certificate.id())
              .filter(name -> name != null && !name.isEmpty() && !keys.containsKey(name))
              .toList();
      if (certificate.type().equals("x509Certificate") && !names.isEmpty()) {
        String alias =
            names.stream()
                .filter(name -> !sharedNames.contains(name))
                .findFirst()
                .orElse(names.get(0));
        certificates.putIfAbsent(alias, certificate);
      }
    }
    String userPin =
        contents.pins().stream()
            .filter(pin -> pin.role() == PinRole.USER)
            .map(PinInfo::id)
            .findFirst()
            .orElse(null);
    return new Aliases(keys, certificates, userPin);
  }

  List<String> all() {
    return Stream.concat(keys.keySet().stream(), certificates.keySet().stream()).toList();
  }

  boolean contains(String alias) {
    return keys.containsKey(alias) || certificates.containsKey(alias);
  }

  private static Set<String> repeated(Stream<String> names) {
    Set<String> seen = new HashSet<>();
    return names.filter(name -> !seen.add(name)).collect(Collectors.toSet());
  }
}
