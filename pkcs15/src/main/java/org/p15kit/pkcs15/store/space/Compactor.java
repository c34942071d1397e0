package org.p15kit.pkcs15.store.space;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.commons.io.function.IOSupplier;
import org.p15kit.cardio.apdu.Secrecy;
import org.p15kit.cardio.iso.FilePath;
import org.p15kit.pkcs15.card.Region;
import org.p15kit.pkcs15.card.WritePlan;
import org.p15kit.pkcs15.model.ComputedOn;
import org.p15kit.pkcs15.objects.ObjectNames;
import org.p15kit.pkcs15.store.directory.Catalog;
import org.p15kit.pkcs15.store.directory.DirectoryEditor;
import org.p15kit.pkcs15.store.directory.UsedRegion;
import org.p15kit.pkcs15.store.value.StoredValues;
import org.p15kit.pkcs15.syntax.ObjectClass;
import org.p15kit.pkcs15.syntax.ObjectFlag;
import org.p15kit.pkcs15.syntax.Path;
import org.p15kit.pkcs15.syntax.Pkcs15Object;

/**
 * Joins free areas by moving values towards the start of their shared file. A value is copied to
 * free bytes, its entry is switched with one command, and only then are the old bytes freed.
 */
public final class Compactor {
  private final Catalog catalog;
  private final DirectoryEditor directories;
  private final SpaceEditor space;
  private final WriteJournal journal;
  private final WritePlan plan;

  /** The values that the plan moves, by their new places, where the card does not have them yet. */
  private final Map<Region, byte[]> moved = new HashMap<>();

  /** The values whose entries cannot be switched with one command. */
  private final Set<Region> immovable = new HashSet<>();

  public Compactor(
      Catalog catalog, WritePlan plan, DirectoryEditor directories, SpaceEditor space) {
    this.catalog = catalog;
    this.plan = plan;
    this.directories = directories;
    this.space = space;
    this.journal = new WriteJournal(catalog, directories, space.free());
  }

  public void runUntil(IOSupplier<Boolean> isEnough) throws IOException {
    if (!catalog.isComplete()) {
      return;
    }
    for (Region shared : space.free().sharedFiles()) {
      boolean isWritable = catalog.permissions().mayUpdate(shared.file());
      int from = 0;
      while (isWritable && !isEnough.get()) {
        List<FreeSpace.Area> areas = freeAreas(shared.file(), from);
        if (areas.size() < 2) {
          break;
        }
        if (!moveOne(areas)) {
          from = areas.get(0).region().end();
        }
      }
    }
  }

  /** Makes one move that brings the first free area nearer to the others, if any move can. */
  private boolean moveOne(List<FreeSpace.Area> areas) throws IOException {
    Region first = areas.get(0).region();
    List<UsedRegion> later = movableBehind(first);
    if (later.isEmpty()) {
      return false;
    }
    UsedRegion last = later.get(later.size() - 1);
    UsedRegion next = later.get(0);
    if (last.region().length() > first.length() && next.region().offset() == first.end()) {
      // The last value does not fit, so the next one moves away, which widens the area.
      for (FreeSpace.Area target : areas) {
        if (target.hasRulesOf(areas.get(0)) && target.region().length() >= next.region().length()) {
          move(next, target.region());
          return true;
        }
      }
    }
    // Filling the area from the back often closes it in a move or two.
    for (int i = later.size() - 1; i >= 0; i--) {
      if (later.get(i).region().length() <= first.length()) {
        move(later.get(i), first);
        return true;
      }
    }
    return false;
  }

  private void move(UsedRegion value, Region area) throws IOException {
    Pkcs15Object owner = requireNonNull(value.owner());
    Region from = value.region();
    Region to = area.first(from.length());
    byte[] planned = moved.remove(from);
    byte[] bytes = planned != null ? planned : catalog.files().read(from, Secrecy.SECRET);
    Path path = requireNonNull(owner.path());
    int index = requireNonNull(path.index()) + to.offset() - from.offset();
    Path fresh = new Path(path.path(), index, path.length(), path.aid(), path.extensions());
    String purpose = "move " + ObjectNames.of(owner);
    journal.record(List.of(from, to));
    space.free().take(to);
    space.save(purpose);
    plan.write(to.file(), to.offset(), bytes, Secrecy.SECRET, purpose);
    boolean switched = directories.tryReplace(owner, owner.withValue(fresh), purpose);
    moved.put(switched ? to : from, bytes);
    if (!switched) {
      immovable.add(from);
    }
    Region spare = switched ? from : to;
    space.wipe(spare, purpose);
    space.free().release(spare, owner.authId());
    space.saveFreed();
    journal.finish();
  }

  /** Returns the values behind an area that one entry alone points at, and that we may change. */
  private List<UsedRegion> movableBehind(Region area) throws IOException {
    List<UsedRegion> all = catalog.usedRegions();
    List<UsedRegion> movable = new ArrayList<>();
    for (UsedRegion used : all) {
      Region region = used.region();
      Pkcs15Object owner = used.owner();
      if (owner != null
          && region.file().equals(area.file())
          && region.offset() >= area.end()
          && owner.value() instanceof Path
          && owner.objectClass() != ObjectClass.PRIVATE_KEY
          && (owner.objectClass() != ObjectClass.SECRET_KEY
              || new StoredValues(catalog).computedOn(owner) != ComputedOn.CARD)
          && owner.flags().has(ObjectFlag.MODIFIABLE)
          && catalog.permissions().isVerified(owner.authId())
          && !immovable.contains(region)
          && all.stream().filter(other -> other.region().overlaps(region)).count() == 1
          && directories.canChange(owner)) {
        movable.add(used);
      }
    }
    movable.sort(Comparator.comparing(UsedRegion::region, Region.ORDER));
    return movable;
  }

  private List<FreeSpace.Area> freeAreas(FilePath file, int from) {
    return space.free().areas().stream()
        .filter(area -> area.region().file().equals(file) && area.region().offset() >= from)
        .filter(area -> catalog.permissions().isVerified(area.rules().authId()))
        .toList();
  }
}
