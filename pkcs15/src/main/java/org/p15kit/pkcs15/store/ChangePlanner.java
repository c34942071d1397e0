package org.p15kit.pkcs15.store;

import java.io.IOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalInt;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.p15kit.cardio.iso.FilePath;
import org.p15kit.pkcs15.card.CardPins;
import org.p15kit.pkcs15.card.WritePlan;
import org.p15kit.pkcs15.model.RefusedException;
import org.p15kit.pkcs15.objects.ObjectChange;
import org.p15kit.pkcs15.objects.ObjectNames;
import org.p15kit.pkcs15.store.directory.Catalog;
import org.p15kit.pkcs15.store.directory.DirectoryEditor;
import org.p15kit.pkcs15.store.directory.Permissions;
import org.p15kit.pkcs15.store.layout.FileIds;
import org.p15kit.pkcs15.store.repair.ConsistencyCheck;
import org.p15kit.pkcs15.store.repair.Recovery;
import org.p15kit.pkcs15.store.space.Compactor;
import org.p15kit.pkcs15.store.space.FreeSpace;
import org.p15kit.pkcs15.store.space.SpaceAllocator;
import org.p15kit.pkcs15.store.space.SpaceEditor;
import org.p15kit.pkcs15.store.space.ValueFiles;
import org.p15kit.pkcs15.store.space.WriteJournal;
import org.p15kit.pkcs15.store.write.KeyDraft;
import org.p15kit.pkcs15.store.write.KeyPins;
import org.p15kit.pkcs15.store.write.ObjectRemover;
import org.p15kit.pkcs15.store.write.ObjectWriter;
import org.p15kit.pkcs15.store.write.SecretKeyWriter;
import org.p15kit.pkcs15.syntax.Pkcs15Object;

/** Plans one change to an application. It connects the planners, and calls them in order. */
final class ChangePlanner {
  private final Catalog catalog;
  private final DirectoryEditor directories;
  private final SpaceEditor space;
  private final ValueFiles files;
  private final Compactor compactor;
  private final ObjectRemover remover;
  private final SecretKeyWriter keyWriter;
  private final ObjectWriter objectWriter;
  private final Recovery recovery;

  /**
   * Takes a catalog and its free space, which planning changes, and the plan to add the writes to.
   *
   * @param provedPrivate see {@link SpaceAllocator}
   * @param now the time for TokenInfo's lastUpdate, or null if the plan writes a new TokenInfo
   */
  ChangePlanner(
      Catalog catalog,
      FreeSpace free,
      WritePlan plan,
      CardPins pins,
      Set<FilePath> provedPrivate,
      @Nullable Instant now) {
    this.catalog = catalog;
    Permissions permissions = new Permissions(catalog, pins);
    directories = new DirectoryEditor(catalog, plan, permissions, now);
    space = new SpaceEditor(catalog, plan, permissions, directories, free);
    files = new ValueFiles(catalog, plan, permissions);
    WriteJournal journal = new WriteJournal(catalog, directories, free);
    compactor = new Compactor(catalog, plan, permissions, directories, space, journal);
    SpaceAllocator allocator =
        new SpaceAllocator(catalog, plan, permissions, free, files, compactor, provedPrivate);
    KeyPins keyPins = new KeyPins(catalog, plan, pins, directories, files);
    remover = new ObjectRemover(catalog, permissions, directories, space, files, journal, keyPins);
    keyWriter =
        new SecretKeyWriter(
            catalog,
            plan,
            permissions,
            directories,
            space,
            allocator,
            files,
            journal,
            keyPins,
            remover);
    objectWriter =
        new ObjectWriter(
            catalog, plan, permissions, directories, space, allocator, files, journal, remover);
    recovery = new Recovery(catalog, directories, space, files, journal, keyPins, remover);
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
    // An earlier try at such keys can have left only key files, which the layout may reveal.
    boolean onlyPlainKeys =
        !changes.isEmpty()
            && changes.stream()
                .allMatch(c -> c instanceof ObjectChange.PutKey k && k.pin() == null);
    boolean quick = onlyPlainKeys && catalog.layout().revealsOrphansIn(FileIds.KEY_FILES);
    recovery.run(quick ? Recovery.Depth.QUICK : Recovery.Depth.FILES);
    if (!drafts.isEmpty()) {
      keyWriter.write(drafts, () -> {});
    }
    for (ObjectChange change : changes) {
      if (change instanceof ObjectChange.Rename rename) {
        Pkcs15Object old = rename.old();
        directories.replaceKey(old, old.withLabel(rename.label()), "rename the key");
      } else if (change instanceof ObjectChange.PutObject put) {
        objectWriter.write(put);
      } else if (change instanceof ObjectChange.Delete delete) {
        remover.delete(delete.old());
      }
    }
  }

  void planRepair() throws IOException {
    for (Pkcs15Object object : ConsistencyCheck.dangling(catalog)) {
      if (ConsistencyCheck.isRemovable(catalog, object) && directories.canChange(object)) {
        directories.remove(object, "remove " + ObjectNames.of(object) + ", whose value is gone");
      }
    }
    recovery.run(Recovery.Depth.ALL);
    compactor.run(() -> false);
    space.saveFreed();
    directories.closeGaps();
  }

  private List<KeyDraft> drafts(List<ObjectChange> changes) throws IOException {
    List<KeyDraft> drafts = new ArrayList<>();
    for (ObjectChange change : changes) {
      if (change instanceof ObjectChange.PutKey put) {
        drafts.add(KeyDraft.of(put, catalog));
      } else if (change instanceof ObjectChange.UpdateKey update) {
        drafts.add(KeyDraft.of(update, catalog));
      }
    }
    return drafts;
  }
}
