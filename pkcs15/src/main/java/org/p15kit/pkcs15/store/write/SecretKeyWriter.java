package org.p15kit.pkcs15.store.write;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.p15kit.cardio.apdu.Secrecy;
import org.p15kit.cardio.iso.FilePath;
import org.p15kit.keys.model.Secret;
import org.p15kit.pkcs15.card.Region;
import org.p15kit.pkcs15.card.WritePlan;
import org.p15kit.pkcs15.model.UnreadableException;
import org.p15kit.pkcs15.objects.KeyEntries;
import org.p15kit.pkcs15.objects.ObjectNames;
import org.p15kit.pkcs15.objects.PinEntries;
import org.p15kit.pkcs15.profile.CardProfile;
import org.p15kit.pkcs15.profile.Condition;
import org.p15kit.pkcs15.profile.FileAccess;
import org.p15kit.pkcs15.profile.Mechanism;
import org.p15kit.pkcs15.store.directory.Catalog;
import org.p15kit.pkcs15.store.directory.DirectoryEditor;
import org.p15kit.pkcs15.store.layout.FileIds;
import org.p15kit.pkcs15.store.layout.KeyState;
import org.p15kit.pkcs15.store.space.SpaceAllocator;
import org.p15kit.pkcs15.store.space.SpaceEditor;
import org.p15kit.pkcs15.store.space.ValueFiles;
import org.p15kit.pkcs15.store.space.WriteJournal;
import org.p15kit.pkcs15.store.value.StoredValues;
import org.p15kit.pkcs15.syntax.AccessControlRule;
import org.p15kit.pkcs15.syntax.AccessMode;
import org.p15kit.pkcs15.syntax.Bytes;
import org.p15kit.pkcs15.syntax.Flags;
import org.p15kit.pkcs15.syntax.Path;
import org.p15kit.pkcs15.syntax.Pkcs15Object;

/**
 * Plans writing keys: room is reserved, values are written and tested, attributes are listed, and
 * the SKDF entry comes last as the commit. Reserving first, unlike section 5.8.1, means that a
 * secret which never got its entry lies in a leak, where recovery finds and overwrites it.
 */
public record SecretKeyWriter(
    Catalog catalog,
    WritePlan plan,
    DirectoryEditor directories,
    SpaceEditor space,
    SpaceAllocator allocator,
    ValueFiles files,
    WriteJournal journal,
    KeyPins keyPins,
    ObjectEditor objects) {
  /** A key with its place, its new SKDF entry, the entry that this replaces, and its own PIN. */
  private record PlacedKey(
      KeyDraft draft,
      Region region,
      Pkcs15Object entry,
      @Nullable Pkcs15Object old,
      @Nullable Pkcs15Object pin) {}

  /**
   * Plans the keys.
   *
   * @param lock on a card that is being initialised, plans what must precede any secret; else null
   */
  public void write(List<KeyDraft> drafts, @Nullable Runnable lock) throws IOException {
    List<Integer> lengths = new ArrayList<>();
    for (KeyDraft draft : drafts) {
      if (!hasOwnPin(draft)) {
        lengths.add(draft.length());
      }
    }
    List<SpaceAllocator.Place> room = allocator.allocate(lengths, true);
    List<Region> shared =
        room.stream().filter(at -> !at.isNewFile()).map(SpaceAllocator.Place::region).toList();
    journal.record(shared);
    space.save("reserve room");

    Iterator<SpaceAllocator.Place> next = room.iterator();
    List<SpaceAllocator.Place> places = new ArrayList<>();
    List<Pkcs15Object> attributes = new ArrayList<>();
    for (KeyDraft draft : drafts) {
      places.add(hasOwnPin(draft) ? allocator.inNewFile(draft.length()) : next.next());
      attributes.add(attributesEntry(draft, places.get(places.size() - 1).region()));
    }
    if (lock != null) {
      // Until the lock a tear costs nothing, so these need no second write for their tag.
      directories.append(attributes, "list the attributes");
      attributes.clear();
      lock.run();
    }

    List<PlacedKey> keys = new ArrayList<>();
    for (KeyDraft draft : drafts) {
      SpaceAllocator.Place place = places.get(keys.size());
      PlacedKey key = place(draft, place.region());
      if (place.isNewFile()) {
        writeToNewFile(key);
      }
      keys.add(key);
    }
    for (Region range : Region.join(shared)) {
      writeToSharedFile(range, keys);
    }
    for (PlacedKey key : keys) {
      if (key.draft().needsSecretFile()) {
        writeSecretFile(key);
      }
    }
    files.requireMemory();
    commit(keys, attributes);
  }

  private void commit(List<PlacedKey> keys, List<Pkcs15Object> attributes) throws IOException {
    List<Pkcs15Object> oldKeys = new ArrayList<>();
    List<Pkcs15Object> oldAttributes = new ArrayList<>();
    for (PlacedKey key : keys) {
      if (key.old() != null) {
        oldKeys.add(key.old());
        oldAttributes.addAll(catalog.attributesOf(key.old()));
      }
    }
    journal.recordValues(Stream.concat(oldKeys.stream(), oldAttributes.stream()).toList());
    keyPins.listCreated();
    directories.append(attributes, "list the attributes");
    directories.append(
        keys.stream().filter(key -> key.old() == null).map(PlacedKey::entry).toList(),
        "list the keys");
    for (PlacedKey key : keys) {
      if (key.old() != null) {
        String purpose = "switch to the new " + ObjectNames.of(key.entry());
        directories.replace(key.old(), key.entry(), purpose);
      }
    }
    if (!oldKeys.isEmpty()) {
      objects.cleanUp(oldKeys, oldAttributes, "remove what was replaced");
    }
    journal.finish();
  }

  private PlacedKey place(KeyDraft draft, Region region) throws IOException {
    Pkcs15Object old = draft.old() == null ? null : catalog.current(draft.old());
    if (old != null && draft.keepsEntry()) {
      Pkcs15Object entry =
          KeyEntries.updated(old, draft.before(), draft.key(), catalog.tokenInfo());
      Pkcs15Object moved =
          draft.value() == null ? entry : entry.withValue(behindMetadata(draft, region));
      return new PlacedKey(draft, region, moved, old, ownPinOf(old));
    }
    Pkcs15Object pin = draft.pin() == null ? null : keyPins.create(draft.pin());
    return new PlacedKey(draft, region, keyEntry(draft, region, pin), old, pin);
  }

  private Pkcs15Object keyEntry(KeyDraft draft, Region region, @Nullable Pkcs15Object pin)
      throws IOException {
    Bytes user = catalog.permissions().userPin();
    boolean isNative = draft.mechanism() != null;
    Path path;
    if (draft.needsSecretFile()) {
      FilePath file = files.reserve(pin == null ? FileIds.KEY_FILES : FileIds.VALUE_FILES);
      path = isNative ? Path.of(file) : Path.of(file, 0, requireNonNull(draft.value()).length);
    } else {
      path = behindMetadata(draft, region);
    }
    Bytes authId = pin == null ? user : PinEntries.id(pin);
    Pkcs15Object entry = KeyEntries.key(draft.key(), authId, isNative, catalog.tokenInfo(), path);
    if (pin == null) {
      return entry;
    }
    List<AccessControlRule> rules =
        List.of(
            AccessControlRule.of(Flags.of(AccessMode.READ, AccessMode.EXECUTE), authId),
            AccessControlRule.of(Flags.of(AccessMode.UPDATE), user));
    return entry.withCommonObjectAttributes(
        entry.commonObjectAttributes().withAccessControlRules(rules));
  }

  private Path behindMetadata(KeyDraft draft, Region region) {
    return space
        .free()
        .pathOf(region.between(region.offset() + draft.metadataLength(), region.end()));
  }

  private Pkcs15Object attributesEntry(KeyDraft draft, Region region) throws IOException {
    int start = region.offset();
    Region at = region.between(start + KeyState.LENGTH, start + draft.metadataLength());
    Pkcs15Object old = draft.old();
    Bytes id =
        old != null
            ? requireNonNull(old.iD())
            : ObjectNames.keyId(requireNonNull(draft.key().id()));
    return KeyEntries.attributes(
        id, draft.key(), catalog.permissions().userPin(), space.free().pathOf(at));
  }

  private void writeToNewFile(PlacedKey key) throws IOException {
    Condition user = catalog.permissions().byUser();
    // The holder of the key's PIN alone must be able to advance its counter.
    Condition use =
        key.pin() == null ? user : Condition.pin(user.pins().get(0), reference(key.pin()));
    FilePath file = key.region().file();
    String name = ObjectNames.of(key.entry());
    FileAccess access = new FileAccess(use, use, user);
    files.create(file, key.region().length(), access, "create a file for " + name);
    plan.write(file, 0, key.draft().encodeFor(key.entry()), Secrecy.SECRET, "write " + name);
  }

  /** Writes the keys that lie end to end in a range as one. */
  private void writeToSharedFile(Region range, List<PlacedKey> keys) {
    ByteBuffer bytes = ByteBuffer.allocate(range.length());
    for (PlacedKey key : keys) {
      if (key.region().overlaps(range)) {
        byte[] encoded = plan.secrets.add(key.draft().encodeFor(key.entry()));
        bytes.put(key.region().offset() - range.offset(), encoded);
      }
    }
    plan.write(range.file(), range.offset(), bytes.array(), Secrecy.SECRET, "write the keys");
  }

  private void writeSecretFile(PlacedKey key) throws IOException {
    FilePath file = requireNonNull(catalog.resolve(key.entry().path()));
    Condition user = catalog.permissions().byUser();
    Condition read = key.pin() == null ? user : Condition.pin(reference(key.pin()));
    FileAccess access = new FileAccess(read, user, user);
    String purpose = "load " + ObjectNames.of(key.entry());
    Mechanism mechanism = key.draft().mechanism();
    if (mechanism == null) {
      byte[] wrapped = requireNonNull(key.draft().value());
      files.create(file, wrapped.length, access, purpose);
      plan.write(file, 0, wrapped, Secrecy.SECRET, purpose);
      return;
    }
    CardProfile profile = catalog.session().profile();
    Secret secret = requireNonNull(key.draft().key().secret());
    byte[] bytes = plan.secrets.add(secret.bytes());
    int id = file.lastId();
    files.create(
        file, bytes.length, purpose, card -> profile.createKey(card, id, mechanism, bytes, access));
    plan.then(
        () -> {
          if (!new StoredValues(catalog).computesLike(key.entry(), mechanism, secret)) {
            throw new UnreadableException(
                "The card computes wrongly with %s, so it was not listed. Try again, or take another card."
                    .formatted(ObjectNames.of(key.entry())));
          }
        });
    plan.reportComputedOnCard(requireNonNull(key.draft().key().id()));
  }

  private boolean hasOwnPin(KeyDraft draft) throws IOException {
    return draft.keepsEntry() ? ownPinOf(requireNonNull(draft.old())) != null : draft.pin() != null;
  }

  private @Nullable Pkcs15Object ownPinOf(Pkcs15Object key) throws IOException {
    Pkcs15Object pin = PinEntries.byId(catalog.pins(), key.authId());
    return pin != null && catalog.layout().isKeyPin(pin) ? pin : null;
  }

  private static int reference(Pkcs15Object pin) {
    return PinEntries.rules(pin).pinReference();
  }
}
