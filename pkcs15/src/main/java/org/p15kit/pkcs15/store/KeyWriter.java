package org.p15kit.pkcs15.store;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.p15kit.cardio.apdu.Secrecy;
import org.p15kit.cardio.iso.FilePath;
import org.p15kit.keys.model.Secret;
import org.p15kit.pkcs15.model.UnreadableException;
import org.p15kit.pkcs15.objects.KeyEntries;
import org.p15kit.pkcs15.objects.ObjectNames;
import org.p15kit.pkcs15.objects.PinEntries;
import org.p15kit.pkcs15.profile.CardProfile;
import org.p15kit.pkcs15.profile.Condition;
import org.p15kit.pkcs15.profile.FileAccess;
import org.p15kit.pkcs15.profile.Mechanism;
import org.p15kit.pkcs15.syntax.AccessControlRule;
import org.p15kit.pkcs15.syntax.AccessMode;
import org.p15kit.pkcs15.syntax.Bytes;
import org.p15kit.pkcs15.syntax.Flags;
import org.p15kit.pkcs15.syntax.ObjectClass;
import org.p15kit.pkcs15.syntax.Path;
import org.p15kit.pkcs15.syntax.Pkcs15Object;

/**
 * Plans writing keys: room is reserved, values are written and proved, attributes are listed, and
 * the SKDF entry comes last as the commit. Reserving first, unlike section 5.8.1, means that a
 * secret which never got its entry lies in leaked space, where it is found and overwritten.
 */
final class KeyWriter {
  private final Edit edit;
  private final Catalog catalog;
  private final KeyPins keyPins;
  private final Placer placer;
  private final Pending pending;
  private final Map<Region, byte[]> cells = new TreeMap<>(Region.ORDER);
  private final List<Script.Action> keyFiles = new ArrayList<>();

  /** A key's two new entries, and the key entry that they succeed. */
  private record Entries(Pkcs15Object key, Pkcs15Object attributes, @Nullable Pkcs15Object old) {}

  KeyWriter(Edit edit) {
    this.edit = edit;
    this.catalog = edit.catalog;
    this.keyPins = new KeyPins(edit);
    this.placer = new Placer(edit, true);
    this.pending = new Pending(edit);
  }

  /** Plans the keys; {@code afterReserving} plans what must come before any secret is sent. */
  void plan(List<KeyDraft> drafts, Script.Action afterReserving) throws IOException {
    List<Integer> lengths = new ArrayList<>();
    for (KeyDraft draft : drafts) {
      if (!hasOwnPin(draft)) {
        lengths.add(draft.length());
      }
    }
    List<Placer.Place> room = placer.place(lengths);
    Iterator<Placer.Place> places = room.iterator();
    pending.mark(
        room.stream().filter(place -> !place.isNewFile()).map(Placer.Place::region).toList());
    edit.saveSpace("reserve room");
    afterReserving.run();
    List<Entries> all = new ArrayList<>();
    for (KeyDraft draft : drafts) {
      all.add(entries(draft, hasOwnPin(draft) ? placer.inNewFile(draft.length()) : places.next()));
    }
    writeCells();
    for (Script.Action plan : keyFiles) {
      plan.run();
    }
    edit.files.requireMemory();
    commit(all);
  }

  private void commit(List<Entries> all) throws IOException {
    List<Pkcs15Object> gone = new ArrayList<>();
    List<Pkcs15Object> superseded = new ArrayList<>();
    for (Entries entries : all) {
      if (entries.old() != null) {
        gone.add(entries.old());
        superseded.addAll(
            KeyEntries.attributesOf(entries.old(), catalog.entries(ObjectClass.DATA_OBJECT)));
      }
    }
    pending.markValues(Stream.concat(gone.stream(), superseded.stream()).toList());
    keyPins.list();
    edit.directories.append(all.stream().map(Entries::attributes).toList(), "list the attributes");
    edit.directories.append(
        all.stream().filter(entries -> entries.old() == null).map(Entries::key).toList(),
        "list the keys");
    for (Entries entries : all) {
      if (entries.old() != null) {
        edit.directories.replaceKey(
            entries.old(), entries.key(), "switch to the new " + ObjectNames.of(entries.key()));
      }
    }
    if (!gone.isEmpty()) {
      new Remover(edit).retire(gone, superseded, "remove what was replaced");
    }
    pending.finish();
  }

  private Entries entries(KeyDraft draft, Placer.Place place) throws IOException {
    Region region = place.region();
    Pkcs15Object old = draft.old() == null ? null : present(draft.old());
    Pkcs15Object pin = draft.pin() == null ? null : keyPins.create(draft.pin());
    Pkcs15Object key;
    if (old != null && draft.keepsSecret()) {
      key = KeyEntries.updated(old, draft.before(), draft.key(), catalog.header().info());
      pin = hasOwnPin(draft) ? PinEntries.byId(authObjects(), old.authId()) : null;
    } else {
      key = keyEntry(draft, region, pin);
    }
    if (place.isNewFile()) {
      FileAccess access = placer.access();
      if (pin != null) {
        // The holder of the key's PIN alone must be able to advance its counter.
        Condition either = Condition.pin(access.update().pins().get(0), reference(pin));
        access = new FileAccess(either, either, access.delete());
      }
      edit.files.create(
          region.file(), region.length(), access, "create a file for " + ObjectNames.of(key));
      edit.script.write(
          region.file(), 0, draft.cell(key), Secrecy.SECRET, "write " + ObjectNames.of(key));
    } else {
      cells.put(region, edit.script.wipeLater(draft.cell(key)));
    }
    int start = region.offset();
    Path attributes =
        edit.space.pathOf(region.between(start + KeyState.LENGTH, start + draft.headLength()));
    return new Entries(
        key,
        KeyEntries.attributes(
            requireNonNull(key.iD()),
            draft.key(),
            PinEntries.id(edit.permissions.user()),
            attributes),
        old);
  }

  private Pkcs15Object keyEntry(KeyDraft draft, Region cell, @Nullable Pkcs15Object pin)
      throws IOException {
    Bytes user = PinEntries.id(edit.permissions.user());
    Mechanism mechanism = draft.mechanism();
    Path path = edit.space.pathOf(cell.between(cell.offset() + draft.headLength(), cell.end()));
    FilePath file = null;
    byte[] wrapped = edit.script.wipeLater(KeyValues.wrap(draft.key().secret()));
    if (!draft.holdsSecret()) {
      file = edit.files.reserve(pin == null ? Layout.KEY_FILES : Layout.VALUE_FILES);
      path = mechanism != null ? Path.of(file) : Path.of(file, 0, wrapped.length);
    }
    Bytes authId = pin == null ? user : PinEntries.id(pin);
    Pkcs15Object entry =
        KeyEntries.key(draft.key(), authId, mechanism != null, catalog.header().info(), path);
    if (pin != null) {
      entry =
          entry.withCommonObjectAttributes(
              entry
                  .commonObjectAttributes()
                  .withAccessControlRules(
                      List.of(
                          AccessControlRule.of(
                              Flags.of(AccessMode.READ, AccessMode.EXECUTE), authId),
                          AccessControlRule.of(Flags.of(AccessMode.UPDATE), user))));
    }
    if (file != null) {
      Condition byUser = edit.permissions.byUser();
      FileAccess access =
          new FileAccess(pin == null ? byUser : Condition.pin(reference(pin)), byUser, byUser);
      FilePath target = file;
      Pkcs15Object key = entry;
      keyFiles.add(() -> writeSecret(draft, key, target, access, wrapped));
    }
    return entry;
  }

  private void writeSecret(
      KeyDraft draft, Pkcs15Object entry, FilePath file, FileAccess access, byte[] wrapped)
      throws IOException {
    String purpose = "load " + ObjectNames.of(entry);
    Mechanism mechanism = draft.mechanism();
    if (mechanism == null) {
      edit.files.create(file, wrapped.length, access, purpose);
      edit.script.write(file, 0, wrapped, Secrecy.SECRET, purpose);
      return;
    }
    CardProfile profile = catalog.session().requireProfile(purpose);
    Secret secret = requireNonNull(draft.key().secret());
    byte[] bytes = edit.script.wipeLater(secret.bytes());
    edit.files.create(
        file,
        bytes.length,
        purpose,
        card -> {
          profile.createKey(card, file.lastId(), mechanism, bytes, access);
          return file;
        });
    edit.script.then(
        () -> {
          if (!new KeyValues(catalog).proves(entry, mechanism, secret)) {
            throw new UnreadableException(
                "The card computes wrongly with %s, so it was not listed. Try again, or take another card."
                    .formatted(ObjectNames.of(entry)));
          }
        });
    edit.script.noteOnCard(requireNonNull(draft.key().id()));
  }

  /** Writes cells that lie end to end as one. */
  private void writeCells() {
    for (Region run : Region.join(cells.keySet())) {
      ByteBuffer bytes = ByteBuffer.allocate(run.length());
      cells.forEach(
          (region, cell) -> {
            if (region.overlaps(run)) {
              bytes.put(cell);
            }
          });
      edit.script.write(run.file(), run.offset(), bytes.array(), Secrecy.SECRET, "write the keys");
    }
  }

  /** Returns a key's entry as it is after compaction. */
  private Pkcs15Object present(Pkcs15Object key) throws IOException {
    return catalog.objects(ObjectClass.SECRET_KEY).stream()
        .filter(entry -> Objects.equals(entry.iD(), key.iD()))
        .findFirst()
        .orElseThrow();
  }

  private boolean hasOwnPin(KeyDraft draft) throws IOException {
    if (draft.keepsSecret()) {
      Pkcs15Object pin = PinEntries.byId(authObjects(), requireNonNull(draft.old()).authId());
      return pin != null && catalog.isOwn() && Layout.isKeyPin(pin);
    }
    return draft.pin() != null;
  }

  private List<Pkcs15Object> authObjects() throws IOException {
    return catalog.objects(ObjectClass.AUTH_OBJECT);
  }

  private static int reference(Pkcs15Object pin) {
    return PinEntries.rules(pin).pinReference();
  }
}
