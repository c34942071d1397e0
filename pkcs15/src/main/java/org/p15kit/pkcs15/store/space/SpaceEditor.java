package org.p15kit.pkcs15.store.space;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import org.p15kit.cardio.apdu.Secrecy;
import org.p15kit.pkcs15.card.Region;
import org.p15kit.pkcs15.card.WritePlan;
import org.p15kit.pkcs15.model.NoRoomException;
import org.p15kit.pkcs15.store.directory.CardDirectory;
import org.p15kit.pkcs15.store.directory.Catalog;
import org.p15kit.pkcs15.store.directory.DirectoryEditor;
import org.p15kit.pkcs15.syntax.UnusedSpace;

/** Plans overwriting freed bytes, and keeping EF(UnusedSpace) in step with the free space. */
public record SpaceEditor(
    Catalog catalog, WritePlan plan, DirectoryEditor directories, FreeSpace free) {
  /** Plans overwriting bytes with zeros. */
  public void wipe(Region region, String purpose) throws IOException {
    catalog.permissions().requireUpdate(region.file(), "overwrite " + region);
    plan.write(region.file(), region.offset(), new byte[region.length()], Secrecy.SECRET, purpose);
  }

  /** Plans overwriting and freeing leaks, where the verified PINs may write. */
  public void reclaim(List<Region> leaks, String purpose) throws IOException {
    for (Region leak : leaks) {
      if (catalog.permissions().mayUpdate(leak.file())) {
        wipe(leak, purpose);
        free.release(leak, catalog.permissions().userPin());
      }
    }
    saveFreed();
  }

  /** Plans writing EF(UnusedSpace) after bytes were freed, which never fails for want of room. */
  public void saveFreed() throws IOException {
    try {
      save("list the freed bytes");
    } catch (NoRoomException full) {
      // They stay a leak, which compaction and the next change try again to list.
    }
  }

  /**
   * Plans writing EF(UnusedSpace). Ours is overwritten, since it follows from the directories. In
   * another issuer's, new entries are added before old ones go, so that a tear loses no area.
   */
  public void save(String purpose) throws IOException {
    CardDirectory<UnusedSpace> unused = catalog.unused();
    if (unused == null) {
      return;
    }
    boolean rebuilds = catalog.layout().canRebuild(unused.region());
    List<UnusedSpace> missing = new ArrayList<>(free.entries());
    List<Optional<UnusedSpace>> listed = unused.entries();
    List<Integer> stale = new ArrayList<>();
    for (int i = 0; i < listed.size(); i++) {
      UnusedSpace entry = listed.get(i).orElse(null);
      boolean namesArea = entry != null && FreeSpace.regionOf(catalog, entry) != null;
      if ((rebuilds || namesArea) && !missing.remove(entry)) {
        stale.add(i);
      }
    }
    List<byte[]> before = unused.file().entries();
    List<byte[]> added = missing.stream().map(UnusedSpace::encode).toList();
    if (rebuilds) {
      directories.edit(
          unused, purpose, (file, out) -> file.overwrite(merge(before, stale, added), out));
      return;
    }
    if (!added.isEmpty()) {
      directories.append(unused, added, 0, purpose);
    }
    for (int i : stale) {
      int index = unused.entries().indexOf(listed.get(i));
      directories.edit(unused, purpose, (file, out) -> file.remove(index, out));
    }
  }

  /** New entries take the places of stale ones, so that few bytes change. */
  private static List<byte[]> merge(List<byte[]> before, List<Integer> stale, List<byte[]> added) {
    Iterator<byte[]> next = added.iterator();
    List<byte[]> after = new ArrayList<>();
    for (int i = 0; i < before.size(); i++) {
      if (!stale.contains(i) || next.hasNext()) {
        after.add(stale.contains(i) ? next.next() : before.get(i));
      }
    }
    next.forEachRemaining(after::add);
    return after;
  }
}
