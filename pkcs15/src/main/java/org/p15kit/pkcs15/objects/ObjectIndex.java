package org.p15kit.pkcs15.objects;

import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.toUnmodifiableList;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.p15kit.pkcs15.syntax.Bytes;
import org.p15kit.pkcs15.syntax.ObjectClass;
import org.p15kit.pkcs15.syntax.Pkcs15Object;

/** Finds objects among many without a search, in their order. Immutable. */
public final class ObjectIndex {
  private final Map<ObjectClass, List<Pkcs15Object>> byClass;
  private final Map<Bytes, List<Pkcs15Object>> byId;
  private final Map<String, List<Pkcs15Object>> byLabel;

  public ObjectIndex(List<Pkcs15Object> objects) {
    byClass = group(objects, Pkcs15Object::objectClass);
    byId = group(objects, Pkcs15Object::iD);
    byLabel =
        group(objects.stream().filter(KeyEntries::isAttributes).toList(), Pkcs15Object::label);
  }

  public List<Pkcs15Object> ofClass(ObjectClass objectClass) {
    return byClass.getOrDefault(objectClass, List.of());
  }

  public List<Pkcs15Object> withId(ObjectClass objectClass, Bytes id) {
    return byId.getOrDefault(id, List.of()).stream()
        .filter(object -> object.objectClass() == objectClass)
        .toList();
  }

  /** Returns the data objects with a key's attributes. */
  public List<Pkcs15Object> attributesOf(Pkcs15Object key) {
    Bytes id = key.iD();
    return id == null
        ? List.of()
        : KeyEntries.attributesOf(
            key, byLabel.getOrDefault(KeyEntries.attributesLabel(id), List.of()));
  }

  private static <K> Map<K, List<Pkcs15Object>> group(
      List<Pkcs15Object> objects, Function<Pkcs15Object, @Nullable K> name) {
    return objects.stream()
        .filter(object -> name.apply(object) != null)
        .collect(groupingBy(name.andThen(Objects::requireNonNull), toUnmodifiableList()));
  }
}
