package org.p15kit.pkcs15.store;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.p15kit.cardio.iso.FilePath;
import org.p15kit.pkcs15.model.NoRoomException;
import org.p15kit.pkcs15.objects.KeyEntries;
import org.p15kit.pkcs15.syntax.CommonObjectAttributes;
import org.p15kit.pkcs15.syntax.Flags;
import org.p15kit.pkcs15.syntax.ObjectClass;
import org.p15kit.pkcs15.syntax.ObjectFlag;
import org.p15kit.pkcs15.syntax.Pkcs15Object;

/**
 * Data objects that mark bytes as in the making or unmaking, so that they are known to be ours
 * after an interruption. Only another's card needs them: on ours, whatever no entry uses is litter.
 */
final class Pending {
  private static final String APPLICATION = "p15kit pending";

  private final Edit edit;
  private final List<Pkcs15Object> notes = new ArrayList<>();

  Pending(Edit edit) {
    this.edit = edit;
  }

  static boolean isNote(@Nullable Pkcs15Object object) {
    return object != null && APPLICATION.equals(object.applicationName());
  }

  /** Plans notes for the values of objects. */
  void markValues(List<Pkcs15Object> objects) throws IOException {
    boolean isKey = objects.stream().anyMatch(KeyEntries::isAttributes);
    List<Region> regions = new ArrayList<>();
    for (Pkcs15Object object : objects) {
      Region region = Claim.regionOf(edit.catalog, object);
      // The files of a key are known by the state with which one of them begins.
      if (region != null && !(isKey && edit.files.isOurs(region.file()))) {
        regions.add(region);
      }
    }
    mark(regions);
  }

  /** Plans notes for bytes, if they need any and the card has room. */
  void mark(List<Region> regions) throws IOException {
    List<Pkcs15Object> wanted = new ArrayList<>();
    for (Region region : Region.join(regions)) {
      FilePath file = region.file();
      if (!edit.catalog.isOwn() || !(edit.space.isPool(file) || edit.files.isOurs(file))) {
        wanted.add(
            Pkcs15Object.opaqueData(
                CommonObjectAttributes.of(null, Flags.of(ObjectFlag.MODIFIABLE), null),
                APPLICATION,
                null,
                edit.space.pathOf(region)));
      }
    }
    if (wanted.isEmpty() || !edit.directories.canAppend(ObjectClass.DATA_OBJECT)) {
      return;
    }
    try {
      edit.directories.append(wanted, "note what is under way");
      notes.addAll(wanted);
    } catch (NoRoomException full) {
      // A full directory must not stop the deletion that would make room; a repair finds the rest.
    }
  }

  /** Plans removing the notes. */
  void finish() throws IOException {
    for (int i = notes.size() - 1; i >= 0; i--) {
      edit.directories.remove(notes.remove(i), "note that it is done");
    }
  }
}
