package org.p15kit.pkcs15.store;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.p15kit.cardio.iso.FilePath;
import org.p15kit.pkcs15.objects.KeyEntries;
import org.p15kit.pkcs15.objects.PinEntries;
import org.p15kit.pkcs15.syntax.ObjectClass;
import org.p15kit.pkcs15.syntax.Pkcs15Object;

/** Plans the end of whatever was interrupted, which comes before any other change. */
final class Recovery {
  private static final String PURPOSE = "finish an interrupted change";

  private final Edit edit;
  private final Catalog catalog;
  private final Leftovers leftovers;
  private final Remover remover;

  /** How far to go. */
  enum Depth {
    /** Act on what the directories show. */
    QUICK,
    /** Also look for files. */
    FILES,
    /** On another's card, also take what cannot be told from the issuer's own bytes. */
    ALL
  }

  Recovery(Edit edit) {
    this.edit = edit;
    this.catalog = edit.catalog;
    this.leftovers = new Leftovers(catalog);
    this.remover = new Remover(edit);
  }

  void plan(Depth depth) throws IOException {
    boolean showing = leftovers.show(edit.space);
    List<Pkcs15Object> successors = new ArrayList<>();
    for (Pkcs15Object entry : leftovers.repeatedEntries()) {
      if (edit.directories.canChange(entry)) {
        edit.directories.remove(entry, PURPOSE);
        successors.add(entry);
      }
    }
    if (showing) {
      edit.closeGaps();
    }
    List<Pkcs15Object> spare = supersededAttributes();
    // What no readable entry uses may still belong to an unreadable one.
    boolean sweeps = catalog.isComplete() && (showing || depth != Depth.QUICK);
    if (sweeps) {
      spare.addAll(leftovers.orphanAttributes());
      sweepFiles(depth == Depth.ALL || !spare.isEmpty());
    }
    Pending pending = new Pending(edit);
    pending.markValues(spare);
    remover.retire(successors, spare, PURPOSE);
    pending.finish();
    if (sweeps) {
      for (Pkcs15Object note : leftovers.pendingNotes()) {
        remover.release(List.of(note), PURPOSE);
        edit.directories.remove(note, PURPOSE);
      }
      new KeyPins(edit).removeOrphanFiles();
      if (catalog.isOwn() || depth == Depth.ALL) {
        reclaimLeaks();
      }
    }
  }

  /**
   * On another's card, files with our ids are deleted only if something shows that they are ours.
   */
  private void sweepFiles(boolean proved) throws IOException {
    List<FilePath> orphans = edit.files.orphans();
    boolean ours = proved || catalog.isOwn();
    for (FilePath file : orphans) {
      ours = ours || leftovers.looksOurs(file);
    }
    for (FilePath file : ours ? orphans : List.<FilePath>of()) {
      edit.files.delete(file, PURPOSE);
    }
  }

  private void reclaimLeaks() throws IOException {
    for (Region leak : edit.space.leaks()) {
      if (edit.permissions.isMet(edit.permissions.update(leak.file()))) {
        edit.wipe(leak, PURPOSE);
        edit.space.give(leak, PinEntries.id(edit.permissions.user()));
      }
    }
    edit.saveFreed();
  }

  private List<Pkcs15Object> supersededAttributes() throws IOException {
    List<Pkcs15Object> superseded = new ArrayList<>();
    Cells cells = new Cells(catalog);
    for (Pkcs15Object key : leftovers.keysWithTwoCells()) {
      List<Pkcs15Object> all =
          KeyEntries.attributesOf(key, catalog.objects(ObjectClass.DATA_OBJECT));
      all.remove(requireNonNull(cells.of(key)).entry());
      superseded.addAll(all);
    }
    return superseded;
  }
}
