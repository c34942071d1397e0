package org.p15kit.pkcs15.application;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.p15kit.pkcs15.backend.PreparedWrites;
import org.p15kit.pkcs15.model.NewObject;
import org.p15kit.pkcs15.model.RefusedException;
import org.p15kit.pkcs15.model.RefusedException.Reason;
import org.p15kit.pkcs15.model.Remedy;
import org.p15kit.pkcs15.model.StoredObject;
import org.p15kit.pkcs15.objects.KeyEntries;
import org.p15kit.pkcs15.objects.ObjectChange;
import org.p15kit.pkcs15.objects.ObjectEntries;
import org.p15kit.pkcs15.objects.ObjectNames;
import org.p15kit.pkcs15.objects.ObjectStore;
import org.p15kit.pkcs15.syntax.AccessMode;
import org.p15kit.pkcs15.syntax.Bytes;
import org.p15kit.pkcs15.syntax.ObjectClass;
import org.p15kit.pkcs15.syntax.ObjectFlag;
import org.p15kit.pkcs15.syntax.Pkcs15Object;

/** Stores, reads and deletes single objects, within their access rules. */
final class ObjectOperations {
  private final ObjectStore store;
  private final AccessControl access;
  private final ObjectFinder finder;

  ObjectOperations(ObjectStore store, AccessControl access) {
    this.store = store;
    this.access = access;
    this.finder = new ObjectFinder(store);
  }

  PreparedWrites deleteKey(String id) throws IOException {
    return delete(finder.keyOrNull(id), "key", id);
  }

  PreparedWrites deleteObject(StoredObject.@Nullable Kind kind, String name) throws IOException {
    Pkcs15Object object = finder.objectOrNull(kind, name);
    if (object != null && KeyEntries.isAttributes(object)) {
      throw new RefusedException(
          Reason.INVALID,
          "The " + ObjectNames.of(object) + " belongs to a key. Delete the key instead.");
    }
    return delete(object, "object", name);
  }

  PreparedWrites put(NewObject object) throws IOException {
    // A value that will be refused is refused before anyone is asked for a PIN.
    ObjectEntries.Draft draft = ObjectEntries.draft(object, Bytes.EMPTY);
    access.requireWritable();
    access.requireUserPin("store an object");
    List<Pkcs15Object> sameLabel =
        new ArrayList<>(store.objects(ObjectEntries.objectClass(object.kind())));
    sameLabel.removeIf(
        other -> KeyEntries.isAttributes(other) || !object.label().equals(other.label()));
    Pkcs15Object old = sameLabel.isEmpty() ? null : sameLabel.get(0);
    if (old != null && !object.replace()) {
      if (isSame(old, object, draft)) {
        return prepare(null);
      }
      throw new RefusedException(
          Reason.EXISTS,
          Remedy.REPLACE,
          "The token already has a "
              + ObjectNames.of(old)
              + ". Choose another label, or replace it.");
    }
    new IdConflicts(store).checkObject(draft, old);
    if (old != null) {
      access.authoriseChange(old, AccessMode.UPDATE);
    }
    return prepare(new ObjectChange.PutObject(object, old));
  }

  byte[] read(StoredObject.@Nullable Kind kind, String name) throws IOException {
    Pkcs15Object object = finder.object(kind, name);
    if (object.objectClass() == ObjectClass.PRIVATE_KEY) {
      throw new RefusedException(Reason.UNSUPPORTED, "Private keys are never read.");
    }
    access.authoriseUse(object, AccessMode.READ);
    return store.value(object);
  }

  private boolean isSame(Pkcs15Object old, NewObject object, ObjectEntries.Draft draft)
      throws IOException {
    Bytes wanted = object.id() == null ? null : draft.entry().iD();
    return (wanted == null || wanted.equals(old.iD()))
        && old.flags().has(ObjectFlag.PRIVATE) == object.isPrivate()
        && Bytes.of(store.value(old)).equals(draft.value());
  }

  /** An object that is gone may still have left things behind, if its deletion was interrupted. */
  private PreparedWrites delete(@Nullable Pkcs15Object object, String what, String name)
      throws IOException {
    if (object != null) {
      access.authoriseChange(object, AccessMode.DELETE);
      return prepare(new ObjectChange.Delete(object));
    }
    if (store.pins().verified().isEmpty()) {
      throw ObjectFinder.notFound(what, name);
    }
    access.requireWritable();
    PreparedWrites rest = prepare(null);
    if (rest.writes().isEmpty()) {
      rest.close();
      throw ObjectFinder.notFound(what, name);
    }
    return rest;
  }

  private PreparedWrites prepare(@Nullable ObjectChange change) throws IOException {
    access.requireUserPin("change the token");
    return store.prepare(null, change == null ? List.of() : List.of(change));
  }
}
