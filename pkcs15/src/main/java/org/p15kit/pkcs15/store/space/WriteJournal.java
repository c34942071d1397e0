package org.p15kit.pkcs15.store.space;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.p15kit.cardio.iso.FilePath;
import org.p15kit.pkcs15.card.Region;
import org.p15kit.pkcs15.model.NoRoomException;
import org.p15kit.pkcs15.objects.KeyEntries;
import org.p15kit.pkcs15.store.directory.Catalog;
import org.p15kit.pkcs15.store.directory.DirectoryEditor;
import org.p15kit.pkcs15.store.layout.FileIds;
import org.p15kit.pkcs15.syntax.CommonObjectAttributes;
import org.p15kit.pkcs15.syntax.Flags;
import org.p15kit.pkcs15.syntax.ObjectClass;
import org.p15kit.pkcs15.syntax.ObjectFlag;
import org.p15kit.pkcs15.syntax.Pkcs15Object;

/**
 * Records the ranges being written or erased, so that recovery can reclaim them. Each journal entry
 * is a data object in the DODF. The layout says which ranges need one.
 */
public final class WriteJournal {
  private static final String APPLICATION = "p15kit pending";

  private final Catalog catalog;
  private final DirectoryEditor directories;
  private final FreeSpace space;
  private final List<Pkcs15Object> open = new ArrayList<>();

  public WriteJournal(Catalog catalog, DirectoryEditor directories, FreeSpace space) {
    this.catalog = catalog;
    this.directories = directories;
    this.space = space;
  }

  public static boolean isEntry(@Nullable Pkcs15Object object) {
    return object != null && APPLICATION.equals(object.applicationName());
  }

  public void recordValues(List<Pkcs15Object> objects) throws IOException {
    // The files of a key need none: they are recognised by the state at the start of one of them.
    boolean isKey = objects.stream().anyMatch(KeyEntries::isAttributes);
    record(
        objects.stream()
            .map(catalog::regionOf)
            .filter(at -> at != null && !(isKey && FileIds.isValueFile(catalog.df(), at.file())))
            .toList());
  }

  /** Plans journal entries for regions, if they need any and the DODF has room. */
  public void record(List<Region> regions) throws IOException {
    Predicate<FilePath> managed = f -> space.isShared(f) || FileIds.isValueFile(catalog.df(), f);
    CommonObjectAttributes common =
        CommonObjectAttributes.of(null, Flags.of(ObjectFlag.MODIFIABLE), null);
    List<Pkcs15Object> entries =
        catalog.layout().toJournal(Region.join(regions), managed).stream()
            .map(region -> Pkcs15Object.opaqueData(common, APPLICATION, null, space.pathOf(region)))
            .toList();
    if (entries.isEmpty() || !directories.canAppend(ObjectClass.DATA_OBJECT)) {
      return;
    }
    try {
      directories.append(entries, "note what is under way");
      open.addAll(entries);
    } catch (NoRoomException full) {
      // A full directory must not stop the deletion that would make room; a repair finds the rest.
    }
  }

  /** Plans removing the entries that were recorded since the last call. */
  public void finish() throws IOException {
    while (!open.isEmpty()) {
      directories.remove(open.remove(open.size() - 1), "note that it is done");
    }
  }
}
