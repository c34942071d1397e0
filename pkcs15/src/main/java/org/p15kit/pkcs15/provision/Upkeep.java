package org.p15kit.pkcs15.provision;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.p15kit.keys.model.SymmetricKey;
import org.p15kit.keys.otp.OtpScheme;
import org.p15kit.pkcs15.backend.KeyRecord;
import org.p15kit.pkcs15.backend.Labels;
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

/** Reads, changes and deletes single objects. */
public final class Upkeep {
  private final ObjectStore medium;
  private final Guard guard;
  private final Finder finder;

  public Upkeep(ObjectStore medium, Guard guard) {
    this.medium = medium;
    this.guard = guard;
    this.finder = new Finder(medium);
  }

  public PreparedWrites rename(String id, String label) throws IOException {
    Labels.require("label", label);
    Pkcs15Object key = finder.key(id);
    guard.change(key, AccessMode.UPDATE);
    return prepare(label.equals(key.label()) ? null : new ObjectChange.Rename(key, label));
  }

  public void setCounter(String id, long counter) throws IOException {
    Pkcs15Object key = finder.key(id);
    guard.change(key, AccessMode.UPDATE);
    KeyRecord record = medium.record(key);
    SymmetricKey attributes = record == null ? null : record.attributes();
    if (record == null
        || attributes == null
        || !OtpScheme.appliesTo(attributes)
        || !OtpScheme.of(attributes).usesCounter()) {
      throw new RefusedException(Reason.INVALID, "The " + ObjectNames.of(key) + " has no counter.");
    }
    long present = Objects.requireNonNullElse(attributes.counter(), 0L);
    if (counter < present) {
      throw KeyPolicy.refusal(
          attributes,
          "has reached counter %d, and going back to %d would repeat codes"
              .formatted(present, counter));
    }
    if (counter > present) {
      medium.advance(key, counter, record.uses());
    }
  }

  public PreparedWrites deleteKey(String id) throws IOException {
    return delete(finder.keyOrNull(id), "key", id);
  }

  public PreparedWrites deleteObject(StoredObject.@Nullable Kind kind, String name)
      throws IOException {
    Pkcs15Object object = finder.objectOrNull(kind, name);
    if (object != null && KeyEntries.isAttributes(object)) {
      throw new RefusedException(
          Reason.INVALID,
          "The " + ObjectNames.of(object) + " belongs to a key. Delete the key instead.");
    }
    return delete(object, "object", name);
  }

  public PreparedWrites put(NewObject object) throws IOException {
    // A value that will be refused is refused before anyone is asked for a PIN.
    ObjectEntries.Draft draft = ObjectEntries.draft(object, Bytes.EMPTY);
    guard.writable();
    guard.user("store an object");
    List<Pkcs15Object> namesakes =
        new ArrayList<>(medium.objects(ObjectEntries.objectClass(object.kind())));
    namesakes.removeIf(
        other -> KeyEntries.isAttributes(other) || !object.label().equals(other.label()));
    Pkcs15Object old = namesakes.isEmpty() ? null : namesakes.get(0);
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
    new FreeIds(medium).admitObject(draft, old);
    if (old != null) {
      guard.change(old, AccessMode.UPDATE);
    }
    return prepare(new ObjectChange.PutObject(object, old));
  }

  public byte[] read(StoredObject.@Nullable Kind kind, String name) throws IOException {
    Pkcs15Object object = finder.object(kind, name);
    if (object.objectClass() == ObjectClass.PRIVATE_KEY) {
      throw new RefusedException(Reason.UNSUPPORTED, "Private keys are never read.");
    }
    guard.use(object, AccessMode.READ);
    return medium.value(object);
  }

  public PreparedWrites repair() throws IOException {
    guard.writable();
    guard.user("repair the token");
    return medium.prepareRepair();
  }

  private boolean isSame(Pkcs15Object old, NewObject object, ObjectEntries.Draft draft)
      throws IOException {
    Bytes wanted = object.id() == null ? null : draft.entry().iD();
    return (wanted == null || wanted.equals(old.iD()))
        && old.flags().has(ObjectFlag.PRIVATE) == object.isPrivate()
        && Bytes.of(medium.value(old)).equals(draft.value());
  }

  /** An object that is gone may still have left things behind, if its deletion was interrupted. */
  private PreparedWrites delete(@Nullable Pkcs15Object object, String what, String name)
      throws IOException {
    if (object != null) {
      guard.change(object, AccessMode.DELETE);
      return prepare(new ObjectChange.Delete(object));
    }
    if (medium.pins().verified().isEmpty()) {
      throw Finder.notFound(what, name);
    }
    guard.writable();
    PreparedWrites rest = prepare(null);
    if (rest.writes().isEmpty()) {
      rest.close();
      throw Finder.notFound(what, name);
    }
    return rest;
  }

  private PreparedWrites prepare(@Nullable ObjectChange change) throws IOException {
    guard.user("change the token");
    return medium.prepare(null, change == null ? List.of() : List.of(change));
  }
}
