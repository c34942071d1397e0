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
import org.p15kit.pkcs15.store.directory.EntryFile;
import org.p15kit.pkcs15.syntax.Bytes;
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
   * Plans writing EF(UnusedSpace). Where one command cannot, new entries are added before old ones
   * go, so that an area which is free both before and after is always listed.
   */
  public void save(String purpose) throws IOException {
    CardDirectory<UnusedSpace> unused = catalog.unused();
    if (unused == null) {
      return;
    }
    EntryFile file = unused.file();
    List<UnusedSpace> missing = new ArrayList<>(free.entries());
    List<Optional<UnusedSpace>> listed = unused.entries();
    List<Integer> stale = new ArrayList<>();
    for (int i = 0; i < listed.size(); i++) {
      UnusedSpace entry = listed.get(i).orElse(null);
      if (entry != null && FreeSpace.regionOf(catalog, entry) != null && !missing.remove(entry)) {
        stale.add(i);
      }
    }
    if (missing.isEmpty() && stale.isEmpty()) {
      return;
    }
    List<byte[]> before = file.entries();
    List<byte[]> added = missing.stream().map(UnusedSpace::encode).toList();
    // New entries take the places of stale ones, so that few bytes change.
    Iterator<byte[]> next = added.iterator();
    List<byte[]> after = new ArrayList<>();
    for (int i = 0; i < before.size(); i++) {
      if (!stale.contains(i) || next.hasNext()) {
        after.add(stale.contains(i) ? next.next() : before.get(i));
      }
    }
    next.forEachRemaining(after::add);
    EntryFile.Writes out = directories.writes(unused, purpose);
    if (!file.rewrite(after, out)) {
      if (!added.isEmpty()) {
        file.append(added, out);
      }
      for (int i : stale) {
        List<Bytes> current = file.entries().stream().map(Bytes::of).toList();
        file.remove(current.indexOf(Bytes.of(before.get(i))), out);
      }
    }
  }
}
