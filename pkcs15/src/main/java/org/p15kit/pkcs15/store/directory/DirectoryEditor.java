package org.p15kit.pkcs15.store.directory;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.p15kit.cardio.iso.FileInfo;
import org.p15kit.cardio.iso.FilePath;
import org.p15kit.pkcs15.card.Region;
import org.p15kit.pkcs15.card.WritePlan;
import org.p15kit.pkcs15.model.NoRoomException;
import org.p15kit.pkcs15.model.RefusedException;
import org.p15kit.pkcs15.profile.Condition;
import org.p15kit.pkcs15.profile.FileAccess;
import org.p15kit.pkcs15.profile.NewFile;
import org.p15kit.pkcs15.store.layout.FileIds;
import org.p15kit.pkcs15.syntax.DirectoryKind;
import org.p15kit.pkcs15.syntax.ObjectClass;
import org.p15kit.pkcs15.syntax.Path;
import org.p15kit.pkcs15.syntax.Pkcs15Object;
import org.p15kit.pkcs15.syntax.Pkcs15Objects;

/** Plans changes to the entries of directories. */
public final class DirectoryEditor {
  private static final int NEW_DIRECTORY_SIZE = 2048;

  private final Catalog catalog;
  private final WritePlan plan;

  private final TokenInfoEditor tokenInfo;

  private record Position(CardDirectory<Pkcs15Object> directory, int index) {}

  /** Takes the time for TokenInfo's lastUpdate, or null if none is to be written. */
  public DirectoryEditor(Catalog catalog, WritePlan plan, @Nullable Instant lastUpdate) {
    this.catalog = catalog;
    this.plan = plan;
    this.tokenInfo = new TokenInfoEditor(catalog, plan, lastUpdate);
  }

  /** Adds entries of one class to the first directory with room, creating one if there is none. */
  public void append(List<Pkcs15Object> objects, String purpose) throws IOException {
    if (objects.isEmpty()) {
      return;
    }
    ObjectClass objectClass = objects.get(0).objectClass();
    List<CardDirectory<Pkcs15Object>> existing = targets(objectClass);
    var targets = (existing.isEmpty() ? List.of(create(objectClass)) : existing).iterator();
    List<byte[]> entries = objects.stream().map(this::encode).toList();
    while (true) {
      CardDirectory<Pkcs15Object> target = targets.next();
      try {
        append(target, entries, spareRoom(target, entries), purpose);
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
    erase(at.directory(), purpose, (file, out) -> file.remove(at.index(), out));
  }

  /** Appends an entry that counts only once the old one is removed, and removes that. */
  public void replace(Pkcs15Object old, Pkcs15Object fresh, String purpose) throws IOException {
    if (Arrays.equals(old.encode(), fresh.encode())) {
      return;
    }
    Position before = find(old);
    CardDirectory<Pkcs15Object> directory = before.directory();
    byte[] stored = directory.file().entries().get(before.index());
    byte[] successor = EntryPadding.endingIn(fresh.encode(), EntryPadding.successorMark(stored));
    makeRoom(directory, successor.length, purpose);
    // Making room may have moved the entry.
    int index = find(old).index();
    erase(
        directory,
        purpose,
        (file, out) -> {
          file.append(List.of(successor), 0, out);
          file.remove(index, out);
        });
  }

  /** Clears what is left of erased entries. OpenSC sees nothing behind a gap. */
  public void tidy() throws IOException {
    for (CardDirectory<?> directory : catalog.loaded()) {
      try {
        if (isWritable(directory) && !catalog.layout().canRebuild(directory.region())) {
          tidy(directory);
        }
      } catch (NoRoomException full) {
        // The change may be the deletion that makes room.
      }
    }
  }

  /** Plans writing the layout's version, if the catalog has a later one than the card. */
  public void writeVersion() throws IOException {
    if (catalog.tokenInfoFile().versionToWrite() != null) {
      tokenInfo.begin();
    }
  }

  /** Plans what ends every change. */
  public void finish() throws IOException {
    tokenInfo.finish(catalog.loaded().stream().anyMatch(directory -> directory.file().hasGaps()));
  }

  /** Plans a change that erases no entry, or refuses if the card would not allow it. */
  public void edit(CardDirectory<?> directory, String purpose, CardDirectory.Edit edit)
      throws IOException {
    Region region = directory.region();
    if (region == null) {
      throw new RefusedException(
          RefusedException.Reason.READ_ONLY,
          "The entries of " + directory.name() + " lie where they cannot be changed.");
    }
    catalog.permissions().requireUpdate(region.file(), "change " + directory.name());
    directory.edit(
        plan, purpose, directory.equals(catalog.unused()) ? () -> {} : tokenInfo::begin, edit);
  }

  /** Adds entries to a directory, and refuses unless room for {@code spare} bytes is left. */
  public void append(CardDirectory<?> directory, List<byte[]> entries, int spare, String purpose)
      throws IOException {
    makeRoom(directory, entries.stream().mapToInt(entry -> entry.length).sum() + spare, purpose);
    edit(directory, purpose, (file, out) -> file.append(entries, spare, out));
  }

  /** The first value in our shared file has a shorter index, whose entry must fit later ones. */
  private byte[] encode(Pkcs15Object object) {
    byte[] entry = object.encode();
    Region value = catalog.regionOf(object);
    boolean isFirst =
        value != null
            && value.offset() == 0
            && catalog.layout().secretFiles().contains(value.file());
    byte[] padded = isFirst ? EntryPadding.pad(entry, entry.length + 4) : null;
    return padded == null ? entry : padded;
  }

  private void erase(CardDirectory<?> directory, String purpose, CardDirectory.Edit edit)
      throws IOException {
    edit(directory, purpose, edit);
    tokenInfo.expectGaps();
  }

  private void tidy(CardDirectory<?> directory) throws IOException {
    if (directory.file().hasGaps() || directory.file().hasRemains()) {
      erase(directory, "close the gaps", EntryFile::tidy);
    }
  }

  private void makeRoom(CardDirectory<?> directory, int bytes, String purpose) throws IOException {
    tidy(directory);
    if (directory.file().hasRoom(bytes)) {
      return;
    }
    int padding =
        directory.file().entries().stream()
            .mapToInt(entry -> entry.length - EntryPadding.strip(entry).length)
            .sum();
    if (directory.file().hasRoom(bytes - padding)) {
      erase(directory, "make room to " + purpose, EntryFile::removePadding);
    }
  }

  /** Our directories keep room to copy any one entry, without which some could not be removed. */
  private int spareRoom(CardDirectory<?> directory, List<byte[]> added) {
    return !catalog.layout().isOurs()
        ? 0
        : Stream.concat(directory.file().entries().stream(), added.stream())
            .mapToInt(entry -> EntryPadding.strip(entry).length + EntryPadding.MARK_LENGTH)
            .max()
            .orElse(0);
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
    String name = entry.name();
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
    append(catalog.odf(), List.of(entry.encode()), 0, "list a directory");
    catalog.add(entry, directory);
    return directory;
  }
}
