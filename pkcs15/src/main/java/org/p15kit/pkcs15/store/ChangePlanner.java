package org.p15kit.pkcs15.store;

import java.io.IOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;
import org.p15kit.pkcs15.card.CardPins;
import org.p15kit.pkcs15.card.WritePlan;
import org.p15kit.pkcs15.model.RefusedException;
import org.p15kit.pkcs15.objects.ObjectChange;
import org.p15kit.pkcs15.objects.ObjectNames;
import org.p15kit.pkcs15.store.directory.Catalog;
import org.p15kit.pkcs15.store.directory.DirectoryEditor;
import org.p15kit.pkcs15.store.layout.FileIds;
import org.p15kit.pkcs15.store.repair.ConsistencyCheck;
import org.p15kit.pkcs15.store.repair.Recovery;
import org.p15kit.pkcs15.store.space.Compactor;
import org.p15kit.pkcs15.store.space.FreeSpace;
import org.p15kit.pkcs15.store.space.SpaceAllocator;
import org.p15kit.pkcs15.store.space.SpaceEditor;
import org.p15kit.pkcs15.store.space.ValueFiles;
import org.p15kit.pkcs15.store.space.WriteJournal;
import org.p15kit.pkcs15.store.value.KeyMetadata;
import org.p15kit.pkcs15.store.write.KeyDraft;
import org.p15kit.pkcs15.store.write.KeyPins;
import org.p15kit.pkcs15.store.write.ObjectEditor;
import org.p15kit.pkcs15.store.write.SecretKeyWriter;
import org.p15kit.pkcs15.syntax.Pkcs15Object;

/** Plans one change to an application. It connects the planners, and calls them in order. */
final class ChangePlanner {
  private final Catalog catalog;
  private final WritePlan plan;
  private final DirectoryEditor directories;
  private final SpaceEditor space;
  private final ValueFiles files;
  private final Compactor compactor;
  private final ObjectEditor objects;
  private final SecretKeyWriter keyWriter;
  private final Recovery recovery;

  /**
   * Takes a catalog and its free space, which planning changes, and the plan to add the writes to.
   *
   * @param now the time for TokenInfo's lastUpdate, or null if the plan writes a new TokenInfo
   */
  ChangePlanner(
      Catalog catalog, FreeSpace free, WritePlan plan, CardPins pins, @Nullable Instant now) {
    this.catalog = catalog;
    this.plan = plan;
    directories = new DirectoryEditor(catalog, plan, now);
    space = new SpaceEditor(catalog, plan, directories, free);
    files = new ValueFiles(catalog, plan);
    compactor = new Compactor(catalog, plan, directories, space);
    WriteJournal journal = new WriteJournal(catalog, directories, free);
    SpaceAllocator allocator = new SpaceAllocator(catalog, plan, free, files, compactor);
    KeyPins keyPins = new KeyPins(catalog, plan, pins, directories, files);
    objects =
        new ObjectEditor(catalog, plan, directories, space, allocator, files, journal, keyPins);
    keyWriter =
        new SecretKeyWriter(
            catalog, plan, directories, space, allocator, files, journal, keyPins, objects);
    recovery = new Recovery(catalog, directories, space, files, journal, keyPins, objects);
  }

  /** Plans the keys of a card that is being initialised. It is locked once they have room. */
  void planFirstKeys(List<ObjectChange> changes, OptionalInt freeMemory, Runnable lock)
      throws IOException {
    files.startEmpty(freeMemory);
    keyWriter.write(drafts(changes), lock);
  }

  void plan(List<ObjectChange> changes) throws IOException {
    List<KeyDraft> drafts = drafts(changes);
    boolean secrets =
        !drafts.isEmpty()
            || changes.stream()
                .anyMatch(c -> c instanceof ObjectChange.PutObject put && put.object().isPrivate());
    if (secrets && catalog.session().isUnlocked(catalog.location())) {
      throw new RefusedException(
          RefusedException.Reason.UNSUPPORTED,
          "The card does not enforce its PINs yet. Finalise it with the tool that initialised it.");
    }
    boolean quick =
        !changes.isEmpty()
            && changes.stream().allMatch(ChangePlanner::leavesOnlyKeyFiles)
            && catalog.layout().revealsOrphansIn(FileIds.KEY_FILES);
    recovery.run(quick ? Recovery.Depth.QUICK : Recovery.Depth.FILES);
    if (!drafts.isEmpty()) {
      keyWriter.write(drafts, null);
    }
    for (ObjectChange change : changes) {
      if (change instanceof ObjectChange.Rename rename) {
        Pkcs15Object old = rename.old();
        directories.replace(old, old.withLabel(rename.label()), "rename the key");
      } else if (change instanceof ObjectChange.PutObject put) {
        objects.put(put);
      } else if (change instanceof ObjectChange.Delete delete) {
        objects.delete(delete.old());
      }
    }
    directories.finish();
  }

  void planRepair() throws IOException {
    for (Pkcs15Object object : ConsistencyCheck.dangling(catalog)) {
      if (ConsistencyCheck.isRemovable(catalog, object) && directories.canChange(object)) {
        directories.remove(object, "remove " + ObjectNames.of(object) + ", whose value is gone");
      }
    }
    recovery.run(Recovery.Depth.ALL);
    new KeyMetadata(catalog).mendCounters(plan);
    compactor.runUntil(() -> false);
    space.saveFreed();
    directories.tidy();
    directories.finish();
  }

  /** Plans writing the keys of version 1 again, one at a time, so that room for one is enough. */
  void planUpgrade() throws IOException {
    directories.writeVersion();
    recovery.run(Recovery.Depth.FILES);
    for (KeyDraft draft : KeyDraft.upgrades(catalog, plan)) {
      keyWriter.write(List.of(draft), null);
    }
    directories.finish();
  }

  /**
   * Tells whether an interrupted attempt at a change can have left no orphans but key files. One at
   * a deletion has left none, or the object would be gone.
   */
  private static boolean leavesOnlyKeyFiles(ObjectChange change) {
    return change instanceof ObjectChange.Delete
        || (change instanceof ObjectChange.PutKey put && put.pin() == null);
  }

  private List<KeyDraft> drafts(List<ObjectChange> changes) throws IOException {
    List<KeyDraft> drafts = new ArrayList<>();
    for (ObjectChange change : changes) {
      if (change instanceof ObjectChange.PutKey put) {
        drafts.add(KeyDraft.of(put, catalog, plan));
      } else if (change instanceof ObjectChange.UpdateKey update) {
        drafts.add(KeyDraft.of(update, catalog, plan));
      }
    }
    return drafts;
  }
}
