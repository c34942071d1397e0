package org.p15kit.pkcs15.application;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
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
import org.p15kit.pkcs15.syntax.Bytes;
import org.p15kit.pkcs15.syntax.ObjectClass;
import org.p15kit.pkcs15.syntax.Pkcs15Object;

/** Finds a token's objects by the names that people use. */
final class ObjectFinder {
  private final ObjectStore store;

  ObjectFinder(ObjectStore store) {
    this.store = store;
  }

  /** Returns the key with this id from its package, or else this label or iD in hex. */
  Pkcs15Object key(String name) throws IOException {
    Pkcs15Object key = keyOrNull(name);
    if (key == null) {
      throw notFound("key", name);
    }
    return key;
  }

  @Nullable Pkcs15Object keyOrNull(String name) throws IOException {
    Pkcs15Object key = keyWithId(name);
    return key != null ? key : named(store.objects(ObjectClass.SECRET_KEY), name);
  }

  @Nullable Pkcs15Object keyWithId(String id) throws IOException {
    Bytes wanted = ObjectNames.keyId(id);
    for (Pkcs15Object key : store.objects(ObjectClass.SECRET_KEY)) {
      if (wanted.equals(key.iD())) {
        return key;
      }
    }
    return null;
  }

  /** Returns the certificate, asymmetric key or data object with this label or iD in hex. */
  Pkcs15Object object(StoredObject.@Nullable Kind kind, String name) throws IOException {
    Pkcs15Object object = objectOrNull(kind, name);
    if (object == null) {
      throw notFound("object", name);
    }
    return object;
  }

  @Nullable Pkcs15Object objectOrNull(StoredObject.@Nullable Kind kind, String name)
      throws IOException {
    List<Pkcs15Object> objects = new ArrayList<>();
    for (StoredObject.Kind each : StoredObject.Kind.values()) {
      boolean wanted = kind == null || kind == each;
      if (wanted
          && each != StoredObject.Kind.SECRET_KEY
          && each != StoredObject.Kind.AUTHENTICATION) {
        objects.addAll(store.objects(ObjectEntries.objectClass(each)));
      }
    }
    // The data object with a key's attributes is labelled with the key's id, so it comes last.
    List<Pkcs15Object> others = new ArrayList<>(objects);
    others.removeIf(KeyEntries::isAttributes);
    Pkcs15Object found = named(others, name);
    return found != null ? found : named(objects, name);
  }

  /** Returns the first PIN with a role. */
  Pkcs15Object pin(PinRole role) throws IOException {
    Pkcs15Object pin = PinEntries.first(store.objects(ObjectClass.AUTH_OBJECT), role);
    if (pin == null) {
      String name = role == PinRole.PUK ? "PUK of its own" : role + " PIN";
      throw new RefusedException(Reason.NOT_FOUND, "The token lists no " + name + ".");
    }
    return pin;
  }

  /** Returns the PIN with this authId in hex, or else this label. */
  Pkcs15Object pin(String name) throws IOException {
    List<Pkcs15Object> pins = new ArrayList<>(store.objects(ObjectClass.AUTH_OBJECT));
    pins.removeIf(object -> object.pinAttributes() == null);
    for (Pkcs15Object pin : pins) {
      if (PinEntries.id(pin).hex().equalsIgnoreCase(name)) {
        return pin;
      }
    }
    Pkcs15Object pin = named(pins, name);
    if (pin == null) {
      throw notFound("PIN", name);
    }
    return pin;
  }

  private static @Nullable Pkcs15Object named(List<Pkcs15Object> objects, String name)
      throws RefusedException {
    List<Pkcs15Object> found = new ArrayList<>(objects);
    found.removeIf(object -> !name.equals(object.label()));
    if (found.isEmpty()) {
      found.addAll(objects);
      found.removeIf(object -> object.iD() == null || !object.iD().hex().equalsIgnoreCase(name));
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

  static RefusedException notFound(String what, String name) {
    return new RefusedException(
        Reason.NOT_FOUND,
        "The token has no %s %s. List it to see what it holds."
            .formatted(what, Labels.quote(name)));
  }
}
