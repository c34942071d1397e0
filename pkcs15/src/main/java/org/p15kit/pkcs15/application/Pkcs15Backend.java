package org.p15kit.pkcs15.application;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.p15kit.pkcs15.backend.Backend;
import org.p15kit.pkcs15.backend.KeyChange;
import org.p15kit.pkcs15.backend.Labels;
import org.p15kit.pkcs15.backend.PreparedWrites;
import org.p15kit.pkcs15.backend.TokenKey;
import org.p15kit.pkcs15.backend.TokenPin;
import org.p15kit.pkcs15.model.Application;
import org.p15kit.pkcs15.model.Contents;
import org.p15kit.pkcs15.model.Finding;
import org.p15kit.pkcs15.model.NewObject;
import org.p15kit.pkcs15.model.PinRole;
import org.p15kit.pkcs15.model.RefusedException;
import org.p15kit.pkcs15.model.RefusedException.Reason;
import org.p15kit.pkcs15.model.Remedy;
import org.p15kit.pkcs15.model.Setup;
import org.p15kit.pkcs15.model.StoredObject;
import org.p15kit.pkcs15.objects.KeyEntries;
import org.p15kit.pkcs15.objects.ObjectChange;
import org.p15kit.pkcs15.objects.ObjectEntries;
import org.p15kit.pkcs15.objects.ObjectNames;
import org.p15kit.pkcs15.objects.ObjectStore;
import org.p15kit.pkcs15.objects.ObjectValues;
import org.p15kit.pkcs15.objects.SharedIds;
import org.p15kit.pkcs15.syntax.AccessMode;
import org.p15kit.pkcs15.syntax.Bytes;
import org.p15kit.pkcs15.syntax.ObjectClass;
import org.p15kit.pkcs15.syntax.ObjectFlag;
import org.p15kit.pkcs15.syntax.Pkcs15Object;

/** A token whose keys and PINs are PKCS #15 objects: a card with files, or a soft token. */
public final class Pkcs15Backend implements Backend {
  private final ObjectStore store;
  private final AccessControl access;
  private final ObjectFinder finder;

  public Pkcs15Backend(ObjectStore store) {
    this.store = store;
    this.access = new AccessControl(store);
    this.finder = new ObjectFinder(store);
  }

  @Override
  public void begin() throws IOException {
    store.begin();
  }

  @Override
  public void end() {
    store.end();
  }

  @Override
  public boolean isInitialised() throws IOException {
    return store.isInitialised();
  }

  @Override
  public String serial() throws IOException {
    return ObjectNames.serial(store.tokenInfo());
  }

  @Override
  public boolean isSerialHex() throws IOException {
    Bytes number = store.tokenInfo().serialNumber();
    return number != null && number.hex().equals(serial());
  }

  @Override
  public @Nullable String chipId() throws IOException {
    return store.chipId();
  }

  @Override
  public List<Application> applications() throws IOException {
    return store.applications();
  }

  @Override
  public Contents contents() throws IOException {
    return new Inventory(store, access).contents();
  }

  @Override
  public TokenKey key(String name) throws IOException {
    return new Pkcs15Key(store, access, ObjectFinder.require(finder.key(name), "key", name));
  }

  @Override
  public TokenKey keyToUse(String name) throws IOException {
    Pkcs15Object entry = store.recallKey(ObjectNames.keyId(name));
    return entry == null ? key(name) : new Pkcs15Key(store, access, entry);
  }

  @Override
  public @Nullable TokenKey keyWithId(String id) throws IOException {
    Pkcs15Object entry = finder.keyWithId(id);
    return entry == null ? null : new Pkcs15Key(store, access, entry);
  }

  @Override
  public TokenPin pin(PinRole role) throws IOException {
    return new Pkcs15Pin(store.pins(), access, finder.pin(role));
  }

  @Override
  public TokenPin pin(String name) throws IOException {
    return new Pkcs15Pin(store.pins(), access, ObjectFinder.require(finder.pin(name), "PIN", name));
  }

  @Override
  public void authoriseWritingKeys() throws IOException {
    access.authoriseWriting("write keys");
  }

  @Override
  public void requireFreeId(String id) throws IOException {
    Bytes wanted = ObjectNames.keyId(id);
    List<Pkcs15Object> holders = finder.withId(wanted);
    if (!holders.isEmpty()) {
      throw new RefusedException(
          Reason.EXISTS,
          "Key %s would get the iD %s, which %s has. Delete that first, or give the key another id."
              .formatted(Labels.quote(id), wanted.hex(), ObjectNames.of(holders.get(0))));
    }
  }

  @Override
  public PreparedWrites prepareKeys(@Nullable Setup setup, List<KeyChange> changes)
      throws IOException {
    List<ObjectChange> entries = new ArrayList<>();
    for (KeyChange change : changes) {
      if (change instanceof KeyChange.Put put) {
        Pkcs15Object old = setup == null ? finder.keyWithId(put.id()) : null;
        entries.add(new ObjectChange.PutKey(put.key(), old, put.pin()));
      } else if (change instanceof KeyChange.Update update) {
        Pkcs15Object old = requireNonNull(finder.keyWithId(update.id()));
        entries.add(new ObjectChange.UpdateKey(old, update.attributes()));
      }
    }
    return store.prepare(setup, entries);
  }

  @Override
  public PreparedWrites prepareDeleteKey(String name) throws IOException {
    return delete(finder.key(name), "key", name);
  }

  @Override
  public PreparedWrites preparePutObject(NewObject object) throws IOException {
    // A value that will be refused is refused before anyone is asked for a PIN.
    ObjectEntries.Draft draft = ObjectEntries.draft(object, Bytes.EMPTY);
    access.authoriseWriting("store an object");
    Pkcs15Object old = finder.withLabel(object.kind(), object.label());
    if (old != null && !object.replace()) {
      if (isSame(old, object, draft)) {
        return prepare(List.of());
      }
      throw new RefusedException(
          Reason.EXISTS,
          Remedy.REPLACE,
          "The token already has a %s. Choose another label, or replace it."
              .formatted(ObjectNames.of(old)));
    }
    requireNoClash(draft, old);
    if (old != null) {
      access.authoriseChange(old, AccessMode.UPDATE);
    }
    return prepare(List.of(new ObjectChange.PutObject(object, old)));
  }

  @Override
  public byte[] readObject(StoredObject.@Nullable Kind kind, String name) throws IOException {
    Pkcs15Object object = ObjectFinder.require(finder.object(kind, name), "object", name);
    if (object.objectClass() == ObjectClass.PRIVATE_KEY) {
      throw new RefusedException(Reason.UNSUPPORTED, "Private keys are never read.");
    }
    access.authoriseUse(object, AccessMode.READ);
    return store.value(object);
  }

  @Override
  public PreparedWrites prepareDeleteObject(StoredObject.@Nullable Kind kind, String name)
      throws IOException {
    Pkcs15Object object = finder.object(kind, name);
    if (object != null && KeyEntries.isAttributes(object)) {
      throw new RefusedException(
          Reason.INVALID,
          "The " + ObjectNames.of(object) + " belongs to a key. Delete the key instead.");
    }
    return delete(object, "object", name);
  }

  @Override
  public List<Finding> check() throws IOException {
    return store.check();
  }

  @Override
  public PreparedWrites prepareRepair() throws IOException {
    access.authoriseWriting("repair the token");
    return store.prepareRepair();
  }

  @Override
  public PreparedWrites prepareUpgrade() throws IOException {
    access.authoriseWriting("upgrade the token");
    return store.prepareUpgrade();
  }

  @Override
  public void close() {
    store.close();
  }

  @SuppressWarnings("ReferenceEquality") // The draft's entry is on no token yet.
  private void requireNoClash(ObjectEntries.Draft draft, @Nullable Pkcs15Object old)
      throws IOException {
    Pkcs15Object entry = draft.entry();
    ObjectValues values = object -> object == entry ? draft.value().toArray() : store.value(object);
    for (Pkcs15Object other : finder.withId(entry.iD())) {
      if (!other.equals(old) && SharedIds.clash(entry, other, values)) {
        throw new RefusedException(
            Reason.EXISTS,
            Remedy.CHOOSE_ID,
            "The iD %s belongs to %s, which is another key. Choose another iD."
                .formatted(requireNonNull(entry.iD()).hex(), ObjectNames.of(other)));
      }
    }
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
      return prepare(List.of(new ObjectChange.Delete(object)));
    }
    if (store.pins().verified().isEmpty()) {
      throw ObjectFinder.notFound(what, name);
    }
    access.requireWritable();
    PreparedWrites rest = prepare(List.of());
    if (rest.writes().isEmpty()) {
      rest.close();
      throw ObjectFinder.notFound(what, name);
    }
    return rest;
  }

  private PreparedWrites prepare(List<ObjectChange> changes) throws IOException {
    access.requireUserPin("change the token");
    return store.prepare(null, changes);
  }
}
