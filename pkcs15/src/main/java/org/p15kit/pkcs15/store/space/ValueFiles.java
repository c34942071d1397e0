package org.p15kit.pkcs15.store.space;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.Set;
import java.util.TreeMap;
import org.apache.commons.io.function.IOConsumer;
import org.jspecify.annotations.Nullable;
import org.p15kit.cardio.apdu.Secrecy;
import org.p15kit.cardio.iso.FileInfo;
import org.p15kit.cardio.iso.FilePath;
import org.p15kit.cardio.iso.IsoCard;
import org.p15kit.pkcs15.card.CardFiles;
import org.p15kit.pkcs15.card.CardSession;
import org.p15kit.pkcs15.card.WritePlan;
import org.p15kit.pkcs15.model.NoRoomException;
import org.p15kit.pkcs15.profile.CardProfile;
import org.p15kit.pkcs15.profile.FileAccess;
import org.p15kit.pkcs15.profile.Mechanism;
import org.p15kit.pkcs15.profile.NewFile;
import org.p15kit.pkcs15.store.directory.Catalog;
import org.p15kit.pkcs15.store.layout.FileIds;

/** The files that we create for one value, key or PIN: their ids, creation, deletion and memory. */
public final class ValueFiles {
  /** Ids are taken from the lowest up, and a card that cannot list its files holds few. */
  private static final int IDS_PROBED = 30;

  private final Catalog catalog;
  private final CardSession session;
  private final WritePlan plan;

  /** Whether each file that was asked about will exist once the planned writes are made. */
  private final Map<Integer, Boolean> exists = new TreeMap<>();

  private boolean listWasAsked;
  private boolean isListed;
  private @Nullable OptionalInt freeMemory;
  private int memoryNeeded;

  public ValueFiles(Catalog catalog, WritePlan plan) {
    this.catalog = catalog;
    this.session = catalog.session();
    this.plan = plan;
  }

  /** Records that the card is about to be initialised, and how much memory that leaves. */
  public void startEmpty(OptionalInt freeBytes) {
    listWasAsked = true;
    isListed = true;
    freeMemory = freeBytes;
  }

  /** Returns the value and key files to which no entry points; none on an unknown card. */
  public List<FilePath> orphans() throws IOException {
    List<FilePath> orphans = new ArrayList<>();
    if (!session.isKnownFamily()) {
      return orphans;
    }
    askForList();
    Set<FilePath> used = catalog.usedFiles();
    CardProfile profile = session.profile();
    boolean keyFiles = Arrays.stream(Mechanism.values()).anyMatch(m -> profile.takesKey(m, 16));
    // Key files first: in a foreign layout, the value file is what shows that they are ours.
    for (int range : List.of(FileIds.KEY_FILES, FileIds.VALUE_FILES)) {
      int probed = range == FileIds.VALUE_FILES || keyFiles ? IDS_PROBED : 0;
      for (int id = range + 1; id <= range + (isListed ? FileIds.RANGE_SIZE : probed); id++) {
        if (!used.contains(path(id)) && exists(id)) {
          orphans.add(path(id));
        }
      }
    }
    return orphans;
  }

  /** Returns the files in the application's DF, where the card can list them. */
  public List<FilePath> all() throws IOException {
    askForList();
    return isListed
        ? exists.keySet().stream().filter(exists::get).map(this::path).toList()
        : List.of();
  }

  /** Returns an unused id of a range. */
  public FilePath reserve(int range) throws IOException {
    // Recovery has deleted any orphan that the layout reveals, so the card need not be asked.
    boolean noOrphans = catalog.layout().revealsOrphansIn(range);
    if (!noOrphans) {
      askForList();
    }
    Set<FilePath> used = catalog.usedFiles();
    for (int id = range + 1; id <= range + FileIds.RANGE_SIZE; id++) {
      if (!used.contains(path(id)) && !(noOrphans ? exists.getOrDefault(id, false) : exists(id))) {
        exists.put(id, true);
        return path(id);
      }
    }
    throw new NoRoomException("the card's range of file ids", 1, 0);
  }

  /** Plans the creation of a file, by commands that the caller supplies. */
  public void create(FilePath file, int size, String purpose, IOConsumer<IsoCard> commands)
      throws IOException {
    admit(file, size, purpose);
    plan.add(file, purpose, size, () -> catalog.files().runIn(catalog.df(), commands));
  }

  public void create(FilePath file, int size, FileAccess access, String purpose)
      throws IOException {
    admit(file, size, purpose);
    plan.create(file.parent(), new NewFile(file.lastId(), size, false, 0, access), purpose);
  }

  /** Refuses if the planned files do not fit the card's memory, where the card reports that. */
  public void requireMemory() throws IOException {
    if (memoryNeeded > 0 && freeMemory == null) {
      freeMemory = catalog.files().query(session.profile()::freeBytes);
    }
    if (freeMemory != null && memoryNeeded > freeMemory.orElse(memoryNeeded)) {
      throw new NoRoomException("the card's memory", memoryNeeded, freeMemory.getAsInt());
    }
  }

  /** Plans deleting a file, which is overwritten first unless the card does that itself. */
  public void delete(FilePath file, String purpose) throws IOException {
    CardProfile profile = session.requireKnownFamily("delete a file");
    catalog.permissions().require(catalog.layout().deleteCondition(file), "delete " + file);
    if (!profile.deleteWipes()) {
      FileInfo info = catalog.files().info(file).orElse(null);
      if (info == null) {
        return;
      }
      int size = Math.min(info.size().orElse(0), CardFiles.MAX_FILE);
      // Only a working EF can be written; a key file's descriptor may say "transparent" too.
      if (info.structure() == FileInfo.Structure.TRANSPARENT
          && (info.descriptor().orElse(0) & 0x38) == 0
          && size > 0) {
        plan.write(file, 0, new byte[size], Secrecy.SECRET, "overwrite before deleting");
      }
    }
    exists.put(file.lastId(), false);
    plan.add(file, purpose, 0, () -> catalog.files().delete(file));
  }

  /** Tells whether a file of the application's DF exists. */
  public boolean exists(int id) throws IOException {
    if (!isListed && !exists.containsKey(id)) {
      exists.put(id, catalog.files().info(path(id)).isPresent());
    }
    return exists.getOrDefault(id, false);
  }

  /** Refuses a file that cannot be created, and counts the memory of one that can. */
  private void admit(FilePath file, int size, String purpose) throws IOException {
    CardProfile profile = session.requireKnownFamily(purpose);
    catalog.permissions().requireUpdate(catalog.df(), purpose);
    if (size > CardFiles.MAX_FILE) {
      throw new NoRoomException("one file of the card", size, CardFiles.MAX_FILE);
    }
    exists.put(file.lastId(), true);
    memoryNeeded += size + profile.fileOverhead();
  }

  private void askForList() throws IOException {
    if (!listWasAsked && session.isKnownFamily()) {
      listWasAsked = true;
      var ids = catalog.files().queryIn(catalog.df(), session.profile()::listFiles);
      isListed = ids.isPresent();
      ids.orElse(List.of()).forEach(id -> exists.putIfAbsent(id, true));
    }
  }

  private FilePath path(int id) {
    return catalog.df().child(id);
  }
}
