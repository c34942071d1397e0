package org.p15kit.pkcs15.store;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.p15kit.pkcs15.model.RefusedException;
import org.p15kit.pkcs15.objects.ObjectChange;
import org.p15kit.pkcs15.objects.ObjectNames;
import org.p15kit.pkcs15.syntax.Pkcs15Object;

/** Turns changes into a script for a card that is initialised, or about to be. */
final class Planner {
  private final Edit edit;

  Planner(Edit edit) {
    this.edit = edit;
  }

  /** Returns the free space, with directories read to their end if anything seems left over. */
  static FreeSpace space(Catalog catalog, boolean thorough) throws IOException {
    if (!thorough) {
      FreeSpace space = FreeSpace.read(catalog, false);
      if (space.faults().isEmpty() && !new Leftovers(catalog).show(space)) {
        return space;
      }
    }
    catalog.readWhole();
    return FreeSpace.read(catalog, true);
  }

  /** Plans the first keys of a card; it is locked once their room is reserved. */
  void planFirst(List<ObjectChange> changes, Formatter formatter) throws IOException {
    new KeyWriter(edit).plan(drafts(changes), formatter::lock);
  }

  void plan(List<ObjectChange> changes) throws IOException {
    List<KeyDraft> drafts = drafts(changes);
    boolean secrets =
        !drafts.isEmpty()
            || changes.stream()
                .anyMatch(c -> c instanceof ObjectChange.PutObject put && put.object().isPrivate());
    if (secrets && edit.catalog.isUnlocked()) {
      throw new RefusedException(
          RefusedException.Reason.UNSUPPORTED,
          "The card does not enforce its PINs yet. Finalise it with the tool that initialised it.");
    }
    // Keys in our own pool leave a trace in the directories; files of their own do not.
    boolean traced =
        edit.catalog.isOwn()
            && !changes.isEmpty()
            && drafts.size() == changes.size()
            && drafts.stream().allMatch(draft -> draft.pin() == null && !draft.keepsSecret());
    new Recovery(edit).plan(traced ? Recovery.Depth.QUICK : Recovery.Depth.FILES);
    if (!drafts.isEmpty()) {
      new KeyWriter(edit).plan(drafts, () -> {});
    }
    for (ObjectChange change : changes) {
      if (change instanceof ObjectChange.Rename rename) {
        edit.directories.replaceKey(
            rename.old(), rename.old().withLabel(rename.label()), "rename the key");
      } else if (change instanceof ObjectChange.PutObject put) {
        new ObjectWriter(edit).plan(put);
      } else if (change instanceof ObjectChange.Delete delete) {
        new Remover(edit).delete(delete.old());
      }
    }
  }

  void planRepair() throws IOException {

    for (Pkcs15Object object : Checker.dangling(edit.catalog)) {
      if (Checker.isRemovable(edit.catalog, object) && edit.directories.canChange(object)) {

        edit.directories.remove(
            object, "remove " + ObjectNames.of(object) + ", whose value is gone");
      }
    }
    new Recovery(edit).plan(Recovery.Depth.ALL);
    new Compactor(edit).run(() -> false);
    edit.saveFreed();
    edit.closeGaps();
  }

  private List<KeyDraft> drafts(List<ObjectChange> changes) throws IOException {
    List<KeyDraft> drafts = new ArrayList<>();
    for (ObjectChange change : changes) {
      if (change instanceof ObjectChange.PutKey put) {
        drafts.add(KeyDraft.of(put, edit.catalog));
      } else if (change instanceof ObjectChange.UpdateKey update) {
        drafts.add(KeyDraft.of(update, edit.catalog));
      }
    }
    return drafts;
  }
}
