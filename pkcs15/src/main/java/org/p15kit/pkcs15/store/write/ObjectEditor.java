package org.p15kit.pkcs15.store.write;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.p15kit.cardio.apdu.Secrecy;
import org.p15kit.cardio.iso.FileInfo;
import org.p15kit.cardio.iso.FilePath;
import org.p15kit.pkcs15.card.CardFiles;
import org.p15kit.pkcs15.card.Region;
import org.p15kit.pkcs15.card.WritePlan;
import org.p15kit.pkcs15.model.RefusedException;
import org.p15kit.pkcs15.objects.ObjectChange;
import org.p15kit.pkcs15.objects.ObjectEntries;
import org.p15kit.pkcs15.objects.ObjectNames;
import org.p15kit.pkcs15.profile.Condition;
import org.p15kit.pkcs15.profile.FileAccess;
import org.p15kit.pkcs15.store.directory.Catalog;
import org.p15kit.pkcs15.store.directory.DirectoryEditor;
import org.p15kit.pkcs15.store.directory.UsedRegion;
import org.p15kit.pkcs15.store.layout.FileIds;
import org.p15kit.pkcs15.store.space.SpaceAllocator;
import org.p15kit.pkcs15.store.space.SpaceEditor;
import org.p15kit.pkcs15.store.space.ValueFiles;
import org.p15kit.pkcs15.store.space.WriteJournal;
import org.p15kit.pkcs15.syntax.Bytes;
import org.p15kit.pkcs15.syntax.ObjectClass;
import org.p15kit.pkcs15.syntax.Path;
import org.p15kit.pkcs15.syntax.Pkcs15Object;

/** Plans writing and removing one object, and erasing what a removed entry alone pointed at. */
public record ObjectEditor(
    Catalog catalog,
    WritePlan plan,
    DirectoryEditor directories,
    SpaceEditor space,
    SpaceAllocator allocator,
    ValueFiles files,
    WriteJournal journal,
    KeyPins keyPins) {
  /** Writes a certificate, public key or data object: its value first, then its entry. */
  public void put(ObjectChange.PutObject put) throws IOException {
    boolean secret = put.object().isPrivate();
    ObjectEntries.Draft draft = ObjectEntries.draft(put.object(), catalog.permissions().userPin());
    String name = ObjectNames.of(draft.entry());
    SpaceAllocator.Place place = allocator.allocate(List.of(draft.value().length()), secret).get(0);
    Region region = place.region();
    Path path = place.isNewFile() ? Path.of(region.file()) : space.free().pathOf(region);
    Pkcs15Object entry = draft.entry().withValue(path);
    Pkcs15Object old = put.old() == null ? null : catalog.current(put.old());
    journal.recordValues(old == null ? List.of(entry) : List.of(entry, old));
    space.save("reserve room");
    if (place.isNewFile()) {
      Condition user = catalog.permissions().byUser();
      FileAccess access = new FileAccess(secret ? user : Condition.ALWAYS, user, user);
      files.create(region.file(), region.length(), access, "write " + name);
      files.requireMemory();
    }
    Secrecy secrecy = secret ? Secrecy.SECRET : Secrecy.PUBLIC;
    plan.write(region.file(), region.offset(), draft.value().toArray(), secrecy, "write " + name);
    if (old == null) {
      directories.append(List.of(entry), "list " + name);
    } else {
      directories.replace(old, entry, "switch to the new " + name);
      eraseValues(List.of(old), "remove what was replaced");
    }
    journal.finish();
  }

  /** Removes an object. Its entry goes first, which is the commit. */
  public void delete(Pkcs15Object object) throws IOException {
    String purpose = "remove " + ObjectNames.of(object);
    List<Pkcs15Object> attributes =
        object.objectClass() == ObjectClass.SECRET_KEY ? catalog.attributesOf(object) : List.of();
    requireErasable(object);
    journal.recordValues(Stream.concat(Stream.of(object), attributes.stream()).toList());
    directories.remove(object, purpose);
    cleanUp(List.of(object), attributes, purpose);
    journal.finish();
  }

  /**
   * Erases the values of removed entries, and removes attributes that belong to no key any more.
   * Key files go first, while those attributes still show recovery that something is left to do.
   */
  public void cleanUp(List<Pkcs15Object> removed, List<Pkcs15Object> attributes, String purpose)
      throws IOException {
    List<Pkcs15Object> erasedLast = new ArrayList<>(attributes);
    for (Pkcs15Object object : removed) {
      Region region = catalog.regionOf(object);
      if (region != null && space.free().isShared(region.file())) {
        erasedLast.add(object);
      } else {
        eraseValues(List.of(object), purpose);
      }
    }
    for (Pkcs15Object entry : attributes) {
      directories.remove(entry, purpose);
    }
    eraseValues(erasedLast, purpose);
    keyPins.removeUnused();
  }

  /** Overwrites and frees the values of objects, except bytes that others still use. */
  public void eraseValues(List<Pkcs15Object> objects, String purpose) throws IOException {
    List<Region> used =
        catalog.usedRegions().stream()
            .filter(each -> !WriteJournal.isEntry(each.owner()))
            .map(UsedRegion::region)
            .toList();
    List<Region> regions = new ArrayList<>();
    Bytes authId = null;
    for (Pkcs15Object object : objects) {
      Region region = catalog.regionOf(object);
      if (region != null) {
        regions.addAll(region.minus(used));
        authId = object.authId();
      }
    }
    Set<FilePath> deleted = new HashSet<>();
    for (Region region : Region.join(regions)) {
      FilePath file = region.file();
      boolean alone = used.stream().noneMatch(other -> other.file().equals(file));
      if (alone && !space.free().isShared(file) && isErasedWithItsFile(region)) {
        if (deleted.add(file) && isElementary(file)) {
          files.delete(file, purpose);
        }
      } else if (alone || region.end() < Region.WHOLE) {
        wipeAndFree(region, authId, purpose);
      }
    }
    space.saveFreed();
  }

  private void wipeAndFree(Region region, @Nullable Bytes authId, String purpose)
      throws IOException {
    FilePath file = region.file();
    boolean endIsKnown = space.free().isShared(file) && region.end() < Region.WHOLE;
    int size = endIsKnown ? region.end() : transparentSize(file);
    if (region.offset() < size) {
      Region bytes = region.between(region.offset(), Math.min(size, region.end()));
      space.wipe(bytes, "overwrite what is left: " + purpose);
      if (catalog.layout().isOurs()
          ? space.free().isShared(file)
          : catalog.unused() != null && !isValueFile(file)) {
        space.free().release(bytes, authId != null ? authId : catalog.permissions().userPin());
      }
    }
  }

  /** Refuses to drop the entry of a key whose value would stay on the card for good. */
  private void requireErasable(Pkcs15Object object) throws IOException {
    Region region = catalog.regionOf(object);
    ObjectClass kind = object.objectClass();
    if (region == null
        || (kind != ObjectClass.SECRET_KEY && kind != ObjectClass.PRIVATE_KEY)
        || isValueFile(region.file())
        || space.free().isShared(region.file())
        || catalog.files().info(region.file()).isEmpty()) {
      return;
    }
    boolean erasable =
        isErasedWithItsFile(region)
            ? isElementary(region.file())
            : !requireNonNull(object.keyAttributes()).isNative()
                && transparentSize(region.file()) > 0;
    if (!erasable) {
      throw new RefusedException(
          RefusedException.Reason.UNSUPPORTED,
          "p15kit cannot erase the value of %s on this card. Use the tool that wrote it."
              .formatted(ObjectNames.of(object)));
    }
  }

  /** Tells whether a value is erased by deleting its file. An unknown card cannot delete one. */
  private boolean isErasedWithItsFile(Region region) throws IOException {
    return (region.isWhole() || isValueFile(region.file())) && catalog.session().isKnownFamily();
  }

  /** Some cards point a key at its DF, which must never be deleted with it. */
  private boolean isElementary(FilePath file) throws IOException {
    if (isValueFile(file)) {
      return files.exists(file.lastId());
    }
    FileInfo info = catalog.files().info(file).orElse(null);
    return info != null
        && info.descriptor().isPresent()
        && info.structure() != FileInfo.Structure.DIRECTORY;
  }

  /** Returns the size of a file that is or may be transparent, else 0. */
  private int transparentSize(FilePath file) throws IOException {
    FileInfo info = catalog.files().info(file).orElse(null);
    return info != null
            && (info.structure() == FileInfo.Structure.TRANSPARENT || info.descriptor().isEmpty())
        ? Math.min(info.size().orElse(0), CardFiles.MAX_FILE)
        : 0;
  }

  private boolean isValueFile(FilePath file) {
    return FileIds.isValueFile(catalog.df(), file);
  }
}
