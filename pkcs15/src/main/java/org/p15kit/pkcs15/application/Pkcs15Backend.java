package org.p15kit.pkcs15.application;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.p15kit.pkcs15.backend.Backend;
import org.p15kit.pkcs15.backend.KeyChange;
import org.p15kit.pkcs15.backend.PreparedWrites;
import org.p15kit.pkcs15.backend.TokenKey;
import org.p15kit.pkcs15.backend.TokenPin;
import org.p15kit.pkcs15.model.Application;
import org.p15kit.pkcs15.model.Contents;
import org.p15kit.pkcs15.model.Finding;
import org.p15kit.pkcs15.model.NewObject;
import org.p15kit.pkcs15.model.PinRole;
import org.p15kit.pkcs15.model.Setup;
import org.p15kit.pkcs15.model.StoredObject;
import org.p15kit.pkcs15.objects.ObjectChange;
import org.p15kit.pkcs15.objects.ObjectNames;
import org.p15kit.pkcs15.objects.ObjectStore;
import org.p15kit.pkcs15.syntax.Bytes;
import org.p15kit.pkcs15.syntax.Pkcs15Object;

/** A token whose keys and PINs are PKCS #15 objects: a card with files, or a soft token. */
public final class Pkcs15Backend implements Backend {
  private final ObjectStore store;
  private final AccessControl access;
  private final ObjectFinder finder;
  private final ObjectOperations objects;

  public Pkcs15Backend(ObjectStore store) {
    this.store = store;
    this.access = new AccessControl(store);
    this.finder = new ObjectFinder(store);
    this.objects = new ObjectOperations(store, access);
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
    return new Pkcs15Key(store, access, finder.key(name));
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
    return new Pkcs15Pin(store.pins(), access, finder.pin(name));
  }

  @Override
  public void authoriseWritingKeys() throws IOException {
    access.requireWritable();
    access.requireUserPin("write keys");
  }

  @Override
  public void requireFreeId(String id) throws IOException {
    new IdConflicts(store).checkKey(id);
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
    return objects.deleteKey(name);
  }

  @Override
  public PreparedWrites preparePutObject(NewObject object) throws IOException {
    return objects.put(object);
  }

  @Override
  public byte[] readObject(StoredObject.@Nullable Kind kind, String name) throws IOException {
    return objects.read(kind, name);
  }

  @Override
  public PreparedWrites prepareDeleteObject(StoredObject.@Nullable Kind kind, String name)
      throws IOException {
    return objects.deleteObject(kind, name);
  }

  @Override
  public List<Finding> check() throws IOException {
    return store.check();
  }

  @Override
  public PreparedWrites prepareRepair() throws IOException {
    access.requireWritable();
    access.requireUserPin("repair the token");
    return store.prepareRepair();
  }

  @Override
  public void close() {
    store.close();
  }
}
