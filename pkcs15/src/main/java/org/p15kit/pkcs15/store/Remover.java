package org.p15kit.pkcs15.store;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.p15kit.cardio.iso.FileInfo;
import org.p15kit.cardio.iso.FilePath;
import org.p15kit.pkcs15.card.CardFiles;
import org.p15kit.pkcs15.model.RefusedException;
import org.p15kit.pkcs15.objects.KeyEntries;
import org.p15kit.pkcs15.objects.ObjectNames;
import org.p15kit.pkcs15.objects.PinEntries;
import org.p15kit.pkcs15.syntax.Bytes;
import org.p15kit.pkcs15.syntax.ObjectClass;
import org.p15kit.pkcs15.syntax.Pkcs15Object;

/** Takes entries away, and then overwrites and frees what only they pointed at. */
final class Remover {
  private final Edit edit;

  Remover(Edit edit) {
    this.edit = edit;
  }

  /** Removes an object. Its entry goes first, which is the commit. */
  void delete(Pkcs15Object object) throws IOException {
    String purpose = "remove " + ObjectNames.of(object);
    List<Pkcs15Object> attributes =
        object.objectClass() == ObjectClass.SECRET_KEY
            ? KeyEntries.attributesOf(object, edit.catalog.entries(ObjectClass.DATA_OBJECT))
            : List.of();
    requireErasable(object);
    Pending pending = new Pending(edit);
    pending.markValues(Stream.concat(Stream.of(object), attributes.stream()).toList());
    edit.directories.remove(object, purpose);
    retire(List.of(object), attributes, purpose);
    pending.finish();
  }

  /**
   * Gives up the values of entries that are gone, and removes attributes that no longer count. Key
   * files go while the attributes still show that something is left to do.
   */
  void retire(List<Pkcs15Object> gone, List<Pkcs15Object> attributes, String purpose)
      throws IOException {
    List<Pkcs15Object> slices = new ArrayList<>(attributes);
    for (Pkcs15Object object : gone) {
      Region region = Claim.regionOf(edit.catalog, object);
      if (region != null && edit.space.isPool(region.file())) {
        slices.add(object);
      } else {
        release(List.of(object), purpose);
      }
    }
    for (Pkcs15Object entry : attributes) {
      edit.directories.remove(entry, purpose);
    }
    release(slices, purpose);
    new KeyPins(edit).removeUnused();
  }

  /** Overwrites and frees the values of objects, but for bytes that others still use. */
  void release(List<Pkcs15Object> objects, String purpose) throws IOException {
    List<Region> used = new ArrayList<>();
    for (Claim claim : Claim.all(edit.catalog)) {
      if (!Pending.isNote(claim.owner())) {
        used.add(claim.region());
      }
    }
    List<Region> regions = new ArrayList<>();
    Bytes authId = null;
    for (Pkcs15Object object : objects) {
      Region region = Claim.regionOf(edit.catalog, object);
      if (region != null) {
        regions.addAll(region.minus(used));
        authId = object.authId();
      }
    }
    Set<FilePath> deleted = new HashSet<>();
    for (Region region : Region.join(regions)) {
      FilePath file = region.file();
      boolean alone = used.stream().noneMatch(other -> other.file().equals(file));
      if (!edit.space.isPool(file)
          && alone
          && (region.isWhole() || edit.files.isOurs(file))
          && edit.catalog.session().profile() != null) {
        if (deleted.add(file) && isElementary(file)) {
          edit.files.delete(file, purpose);
        }
      } else if (alone || region.end() < Region.WHOLE) {
        wipeAndFree(region, authId, purpose);
      }
    }
    edit.saveFreed();
  }

  private void wipeAndFree(Region region, @Nullable Bytes authId, String purpose)
      throws IOException {
    FilePath file = region.file();
    boolean known = edit.space.isPool(file) && region.end() < Region.WHOLE;
    int size = known ? region.end() : transparentSize(file);
    if (region.offset() < size) {
      Region bytes = region.between(region.offset(), Math.min(size, region.end()));
      edit.wipe(bytes, "overwrite what is left: " + purpose);
      if (edit.catalog.unused() != null && !edit.files.isOurs(file)) {
        edit.space.give(bytes, authId != null ? authId : PinEntries.id(edit.permissions.user()));
      }
    }
  }

  /** Refuses to drop the entry of a key whose value would stay on the card for good. */
  private void requireErasable(Pkcs15Object object) throws IOException {
    Region region = Claim.regionOf(edit.catalog, object);
    ObjectClass kind = object.objectClass();
    if (region == null
        || (kind != ObjectClass.SECRET_KEY && kind != ObjectClass.PRIVATE_KEY)
        || edit.files.isOurs(region.file())
        || edit.space.isPool(region.file())
        || edit.catalog.files().info(region.file()).isEmpty()) {
      return;
    }
    boolean deletes = region.isWhole() && edit.catalog.session().profile() != null;
    boolean erasable =
        deletes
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

  /** Some cards point a key at its DF, which must never be deleted with it. */
  private boolean isElementary(FilePath file) throws IOException {
    if (edit.files.isOurs(file)) {
      return edit.files.exists(file.lastId());
    }
    FileInfo info = catalogInfo(file);
    return info != null
        && info.descriptor().isPresent()
        && info.structure() != FileInfo.Structure.DIRECTORY;
  }

  private int transparentSize(FilePath file) throws IOException {
    FileInfo info = catalogInfo(file);
    boolean transparent =
        info != null
            && (info.structure() == FileInfo.Structure.TRANSPARENT || info.descriptor().isEmpty());
    return info != null && transparent ? Math.min(info.size().orElse(0), CardFiles.MAX_FILE) : 0;
  }

  private @Nullable FileInfo catalogInfo(FilePath file) throws IOException {
    return edit.catalog.files().info(file).orElse(null);
  }
}
