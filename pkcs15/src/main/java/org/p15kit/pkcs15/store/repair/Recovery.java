package org.p15kit.pkcs15.store.repair;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.p15kit.cardio.iso.FilePath;
import org.p15kit.pkcs15.store.directory.Catalog;
import org.p15kit.pkcs15.store.directory.DirectoryEditor;
import org.p15kit.pkcs15.store.space.SpaceEditor;
import org.p15kit.pkcs15.store.space.ValueFiles;
import org.p15kit.pkcs15.store.space.WriteJournal;
import org.p15kit.pkcs15.store.write.KeyPins;
import org.p15kit.pkcs15.store.write.ObjectEditor;
import org.p15kit.pkcs15.syntax.Pkcs15Object;

/** Plans finishing an interrupted change, which comes before any other. */
public record Recovery(
    Catalog catalog,
    DirectoryEditor directories,
    SpaceEditor space,
    ValueFiles files,
    WriteJournal journal,
    KeyPins keyPins,
    ObjectEditor objects) {
  private static final String PURPOSE = "finish an interrupted change";

  /** How far to search. */
  public enum Depth {
    /** Act only if the directories show an interrupted change. */
    QUICK,
    /** Look for orphaned files in any case. */
    FILES,
    /** Also reclaim what a foreign layout cannot tell from the issuer's own bytes. */
    ALL
  }

  public void run(Depth depth) throws IOException {
    InterruptedChange interrupted = new InterruptedChange(catalog);
    boolean evident = interrupted.isEvident(space.free());
    List<Pkcs15Object> removed = new ArrayList<>();
    for (Pkcs15Object entry : interrupted.repeatedEntries()) {
      if (directories.canChange(entry)) {
        directories.remove(entry, PURPOSE);
        removed.add(entry);
      }
    }
    if (evident) {
      directories.tidy();
    }
    List<Pkcs15Object> spare = interrupted.spareAttributes();
    // What no readable entry uses may still belong to an unreadable one.
    boolean reclaims = catalog.isComplete() && (evident || depth != Depth.QUICK);
    if (reclaims) {
      spare.addAll(interrupted.orphanAttributes());
      List<FilePath> orphans = files.orphans();
      // Attributes without a key prove that we were interrupted, in any layout.
      boolean deletesAll = depth == Depth.ALL || !spare.isEmpty();
      for (FilePath file : deletesAll ? orphans : catalog.layout().toDelete(orphans)) {
        files.delete(file, PURPOSE);
      }
    }
    if (reclaims) {
      // A torn UnusedSpace may list anything as free, so no leak is left when it is written.
      reclaimLeaks(depth);
    }
    journal.recordValues(spare);
    objects.cleanUp(removed, spare, PURPOSE);
    journal.finish();
    if (reclaims) {
      for (Pkcs15Object entry : interrupted.journalEntries()) {
        objects.eraseValues(List.of(entry), PURPOSE);
        directories.remove(entry, PURPOSE);
      }
      keyPins.removeUnlisted();
    }
  }

  private void reclaimLeaks(Depth depth) throws IOException {
    boolean areOurs = depth == Depth.ALL || catalog.layout().isOurs();
    space.reclaim(areOurs ? space.free().leaks() : List.of(), PURPOSE);
  }
}
