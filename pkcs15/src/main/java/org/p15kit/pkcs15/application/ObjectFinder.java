package org.p15kit.pkcs15.application;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.p15kit.pkcs15.backend.Labels;
import org.p15kit.pkcs15.model.PinRole;
import org.p15kit.pkcs15.model.RefusedException;
import org.p15kit.pkcs15.model.RefusedException.Reason;
import org.p15kit.pkcs15.model.Remedy;
import org.p15kit.pkcs15.model.StoredObject;
import org.p15kit.pkcs15.objects.KeyEntries;
import org.p15kit.pkcs15.objects.ObjectEntries;
import org.p15kit.pkcs15.objects.ObjectNames;
import org.p15kit.pkcs15.objects.ObjectStore;
import org.p15kit.pkcs15.objects.PinEntries;
import org.p15kit.pkcs15.objects.SharedIds;
import org.p15kit.pkcs15.syntax.Bytes;
import org.p15kit.pkcs15.syntax.ObjectClass;
import org.p15kit.pkcs15.syntax.Pkcs15Object;

/** Finds a token's objects by the names that people use. Null means that it has no such object. */
record ObjectFinder(ObjectStore store) {
  /** Returns the key with this id from its package, or else this label or iD in hex. */
  @Nullable Pkcs15Object key(String name) throws IOException {
    Pkcs15Object key = keyWithId(name);
    return key != null ? key : named(store.objects(ObjectClass.SECRET_KEY), name);
  }

  @Nullable Pkcs15Object keyWithId(String id) throws IOException {
    return store.withId(ObjectClass.SECRET_KEY, ObjectNames.keyId(id)).stream()
        .findFirst()
        .orElse(null);
  }

  /** Returns the keys and certificates that have an iD. */
  List<Pkcs15Object> withId(@Nullable Bytes id) throws IOException {
    List<Pkcs15Object> holders = new ArrayList<>();
    if (id != null) {
      for (ObjectClass objectClass : SharedIds.CLASSES) {
        holders.addAll(store.withId(objectClass, id));
      }
    }
    return holders;
  }

  /** Returns the first object of a kind with this label, passing over the attributes of keys. */
  @Nullable Pkcs15Object withLabel(StoredObject.Kind kind, String label) throws IOException {
    List<Pkcs15Object> objects = store.objects(ObjectEntries.objectClass(kind));
    return first(objects, each -> !KeyEntries.isAttributes(each) && label.equals(each.label()));
  }

  /** Returns the certificate, asymmetric key or data object with this label or iD in hex. */
  @Nullable Pkcs15Object object(StoredObject.@Nullable Kind kind, String name) throws IOException {
    List<Pkcs15Object> objects = new ArrayList<>();
    for (StoredObject.Kind each :
        kind == null ? List.of(StoredObject.Kind.values()) : List.of(kind)) {
      if (each != StoredObject.Kind.SECRET_KEY && each != StoredObject.Kind.AUTHENTICATION) {
        objects.addAll(store.objects(ObjectEntries.objectClass(each)));
      }
    }
    // The data object with a key's attributes is labelled with the key's id, so it comes last.
    Pkcs15Object found = named(where(objects, each -> !KeyEntries.isAttributes(each)), name);
    return found != null ? found : named(objects, name);
  }

  /** Returns the first PIN with a role, or refuses. */
  Pkcs15Object pin(PinRole role) throws IOException {
    Pkcs15Object pin = PinEntries.first(store.objects(ObjectClass.AUTH_OBJECT), role);
    if (pin == null) {
      String name = role == PinRole.PUK ? "PUK of its own" : role + " PIN";
      throw new RefusedException(Reason.NOT_FOUND, "The token lists no " + name + ".");
    }
    return pin;
  }

  /** Returns the PIN with this authId in hex, or else this label. */
  @Nullable Pkcs15Object pin(String name) throws IOException {
    List<Pkcs15Object> pins = pins();
    Pkcs15Object pin = first(pins, each -> PinEntries.id(each).hex().equalsIgnoreCase(name));
    return pin != null ? pin : named(pins, name);
  }

  /** Returns the authentication objects that are PINs. */
  List<Pkcs15Object> pins() throws IOException {
    return PinEntries.pins(store.objects(ObjectClass.AUTH_OBJECT)).toList();
  }

  private static @Nullable Pkcs15Object named(List<Pkcs15Object> objects, String name)
      throws RefusedException {
    List<Pkcs15Object> found = where(objects, each -> name.equals(each.label()));
    if (found.isEmpty()) {
      found = where(objects, each -> each.iD() != null && each.iD().hex().equalsIgnoreCase(name));
    }
    if (found.size() > 1) {
      boolean kindsDiffer = found.stream().map(Pkcs15Object::objectClass).distinct().count() > 1;
      throw new RefusedException(
          Reason.AMBIGUOUS,
          kindsDiffer ? Remedy.CHOOSE_KIND : null,
          "%d objects on the token answer to %s. Give %s."
              .formatted(
                  found.size(),
                  Labels.quote(name),
                  kindsDiffer ? "the kind of object" : "a label or an id that only one has"));
    }
    return found.isEmpty() ? null : found.get(0);
  }

  private static List<Pkcs15Object> where(List<Pkcs15Object> all, Predicate<Pkcs15Object> test) {
    return all.stream().filter(test).toList();
  }

  private static @Nullable Pkcs15Object first(
      List<Pkcs15Object> all, Predicate<Pkcs15Object> test) {
    return all.stream().filter(test).findFirst().orElse(null);
  }

  /** Returns what was found, or refuses if nothing was. */
  static Pkcs15Object require(@Nullable Pkcs15Object found, String what, String name)
      throws RefusedException {
    if (found == null) {
      throw notFound(what, name);
    }
    return found;
  }

  static RefusedException notFound(String what, String name) {
    return new RefusedException(
        Reason.NOT_FOUND,
        "The token has no %s %s. List it to see what it holds."
            .formatted(what, Labels.quote(name)));
  }
}
