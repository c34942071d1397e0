package org.p15kit.pkcs15.store.directory;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;
import org.p15kit.cardio.apdu.Secrecy;
import org.p15kit.cardio.apdu.StatusException;
import org.p15kit.cardio.iso.FileInfo;
import org.p15kit.cardio.iso.FilePath;
import org.p15kit.pkcs15.card.Region;
import org.p15kit.pkcs15.card.WritePlan;
import org.p15kit.pkcs15.model.NoRoomException;
import org.p15kit.pkcs15.model.PinException;
import org.p15kit.pkcs15.model.RefusedException;
import org.p15kit.pkcs15.profile.Condition;
import org.p15kit.pkcs15.profile.FileAccess;
import org.p15kit.pkcs15.profile.NewFile;
import org.p15kit.pkcs15.store.layout.FileIds;
import org.p15kit.pkcs15.syntax.DirectoryKind;
import org.p15kit.pkcs15.syntax.GeneralizedTime;
import org.p15kit.pkcs15.syntax.ObjectClass;
import org.p15kit.pkcs15.syntax.Path;
import org.p15kit.pkcs15.syntax.Pkcs15Object;
import org.p15kit.pkcs15.syntax.Pkcs15Objects;
import org.p15kit.pkcs15.syntax.TokenInfo;

/** Plans changes to the entries of directories. */
public final class DirectoryEditor {
  private static final int NEW_DIRECTORY_SIZE = 2048;

  private final Catalog catalog;
  private final WritePlan plan;

  /** The time for TokenInfo's lastUpdate, until that is planned; null if none is to be written. */
  private @Nullable Instant lastUpdate;

  private record Position(CardDirectory<Pkcs15Object> directory, int index) {}

  public DirectoryEditor(Catalog catalog, WritePlan plan, @Nullable Instant lastUpdate) {
    this.catalog = catalog;
    this.plan = plan;
    this.lastUpdate = lastUpdate;
  }

  /** Adds entries of one class to the first directory with room, creating one if there is none. */
  public void append(List<Pkcs15Object> objects, String purpose) throws IOException {
    if (objects.isEmpty()) {
      return;
    }
    ObjectClass objectClass = objects.get(0).objectClass();
    List<CardDirectory<Pkcs15Object>> existing = targets(objectClass);
    var targets = (existing.isEmpty() ? List.of(create(objectClass)) : existing).iterator();
    List<byte[]> entries = objects.stream().map(Pkcs15Object::encode).toList();
    while (true) {
      CardDirectory<Pkcs15Object> target = targets.next();
      try {
        target.file().append(entries, writes(target, purpose));
        return;
      } catch (NoRoomException full) {
        if (!targets.hasNext()) {
          throw full;
        }
      }
    }
  }

  /** Tells whether a directory exists that would take new objects of a class. */
  public boolean canAppend(ObjectClass objectClass) throws IOException {
    List<CardDirectory<Pkcs15Object>> targets = targets(objectClass);
    return !targets.isEmpty() && isWritable(targets.get(0));
  }

  /** Tells whether an entry lies where it can be changed. */
  public boolean canChange(Pkcs15Object object) throws IOException {
    return isWritable(find(object).directory());
  }

  /** Removes the last entry that is equal to this one. */
  public void remove(Pkcs15Object object, String purpose) throws IOException {
    Position at = find(object);
    at.directory().file().remove(at.index(), writes(at.directory(), purpose));
  }

  /** Replaces an entry with one command, and tells whether that was possible. */
  public boolean tryReplace(Pkcs15Object old, Pkcs15Object fresh, String purpose)
      throws IOException {
    Position at = find(old);
    EntryFile.Writes out = writes(at.directory(), purpose);
    return at.directory().file().replace(at.index(), fresh.encode(), out);
  }

  /**
   * Replaces a key's entry. If one command cannot, the new entry is appended and the old one
   * removed. Whichever of the two comes first in the file counts meanwhile.
   */
  public void replaceKey(Pkcs15Object old, Pkcs15Object fresh, String purpose) throws IOException {
    if (!Arrays.equals(old.encode(), fresh.encode()) && !tryReplace(old, fresh, purpose)) {
      CardDirectory<Pkcs15Object> directory = find(old).directory();
      directory.file().append(List.of(fresh.encode()), writes(directory, purpose));
      remove(old, purpose);
    }
  }

  /** Closes the gaps between entries, behind which OpenSC sees nothing. */
  public void closeGaps() throws IOException {
    for (CardDirectory<?> directory : catalog.loaded()) {
      if (directory.file().hasGaps() && isWritable(directory)) {
        directory.file().compact(writes(directory, "close the gaps"));
      }
    }
  }

  /** Returns what plans a directory's changes, or refuses if the card would not allow them. */
  public EntryFile.Writes writes(CardDirectory<?> directory, String purpose) throws IOException {
    Region region = directory.region();
    if (region == null) {
      throw new RefusedException(
          RefusedException.Reason.READ_ONLY,
          "The entries of " + directory.name() + " lie where they cannot be changed.");
    }
    catalog.permissions().requireUpdate(region.file(), "change " + directory.name());
    if (!directory.equals(catalog.unused()) && lastUpdate != null) {
      advanceLastUpdate(lastUpdate);
      lastUpdate = null;
    }
    return directory.writes(plan, purpose);
  }

  private boolean isWritable(CardDirectory<?> directory) throws IOException {
    Region region = directory.region();
    return region != null && catalog.permissions().mayUpdate(region.file());
  }

  /** Returns the directories that new objects of a class may go into. */
  private List<CardDirectory<Pkcs15Object>> targets(ObjectClass objectClass) throws IOException {
    // An object that we cannot see might have the id of the one that is being added.
    catalog.requireRead(objectClass);
    return catalog.directories(objectClass).entrySet().stream()
        .filter(listed -> listed.getKey().kind() == DirectoryKind.of(objectClass))
        .map(Map.Entry::getValue)
        .filter(directory -> directory.region() != null)
        .toList();
  }

  private Position find(Pkcs15Object object) throws IOException {
    Position found = null;
    for (var directory : catalog.directories(object.objectClass()).values()) {
      int index = directory.entries().lastIndexOf(Optional.of(object));
      if (index >= 0) {
        found = new Position(directory, index);
      }
    }
    return requireNonNull(found, "The entry is in no directory");
  }

  private CardDirectory<Pkcs15Object> create(ObjectClass objectClass) throws IOException {
    FilePath file = catalog.df().child(FileIds.directory(objectClass));
    Pkcs15Objects entry = FileIds.odfEntry(catalog.df(), objectClass);
    String name = Catalog.name(entry);
    catalog.session().requireKnownFamily("create the missing " + name);
    Condition user = catalog.permissions().byUser();
    CardDirectory<Pkcs15Object> directory;
    if (catalog.files().info(file).isPresent()) {
      // An interrupted attempt left it.
      directory = catalog.reader(entry).read(file, Path.of(file), FileInfo.Structure.UNKNOWN);
      if (!directory.entries().isEmpty()) {
        throw new RefusedException(
            RefusedException.Reason.EXISTS,
            "Cannot create the missing " + name + ", since other software has a file there.");
      }
    } else {
      catalog.permissions().requireUpdate(catalog.df(), "create " + name);
      boolean records = catalog.layout().structureOf(file) == FileInfo.Structure.LINEAR_VARIABLE;
      FileAccess access = new FileAccess(Condition.ALWAYS, user, user);
      NewFile created = new NewFile(file.lastId(), NEW_DIRECTORY_SIZE, records, 0, access);
      plan.create(catalog.df(), created, "create a directory");
      directory = catalog.reader(entry).empty(catalog.df(), created);
    }
    catalog.odf().file().append(List.of(entry.encode()), writes(catalog.odf(), "list a directory"));
    catalog.add(entry, directory);
    return directory;
  }

  /** This precedes the first change, so that other software's caches expire even if it fails. */
  private void advanceLastUpdate(Instant now) throws IOException {
    OptionalInt offset = TokenInfo.lastUpdateOffset(catalog.tokenInfoFile().bytes().toArray());
    Region region = catalog.regionOf(catalog.location().tokenInfo());
    if (region == null || offset.isEmpty() || !catalog.permissions().mayUpdate(region.file())) {
      return;
    }
    Instant before =
        catalog.tokenInfo().lastUpdate() instanceof GeneralizedTime at ? at.instant() : null;
    Instant time =
        before == null || before.isBefore(now.minusSeconds(1)) ? now : before.plusSeconds(1);
    byte[] text = GeneralizedTime.of(time).text().getBytes(US_ASCII);
    FilePath file = region.file();
    int at = region.offset() + offset.getAsInt();
    plan.add(file, "note the time of the change", text.length, () -> writeTime(file, at, text));
    catalog.setLastUpdate(time);
  }

  private void writeTime(FilePath file, int at, byte[] text) throws IOException {
    try {
      catalog.files().runOnFile(file, at, ef -> ef.updateBinary(at, text, Secrecy.PUBLIC));
    } catch (PinException | StatusException refused) {
      // An unknown card's conditions could not be checked beforehand, and the change can go on.
      if (catalog.session().isKnownFamily()) {
        throw refused;
      }
    }
  }
}
