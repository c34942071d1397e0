package org.p15kit.pkcs15.store.space;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.apache.commons.io.function.IOSupplier;
import org.jspecify.annotations.Nullable;
import org.p15kit.cardio.apdu.Secrecy;
import org.p15kit.cardio.iso.FilePath;
import org.p15kit.pkcs15.card.Region;
import org.p15kit.pkcs15.card.WritePlan;
import org.p15kit.pkcs15.model.ComputedOn;
import org.p15kit.pkcs15.model.NoRoomException;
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
 * free bytes, its entry is replaced, and only then are the old bytes freed.
 */
public final class Compactor {
  private final Catalog catalog;
  private final DirectoryEditor directories;
  private final SpaceEditor space;
  private final WriteJournal journal;
  private final WritePlan plan;

  /** The values whose directories have no room for a new entry. */
  private final Set<Region> immovable = new HashSet<>();

  /** A value, and the attributes before it if it is a key's secret, which stay together. */
  private record Movable(Region region, Pkcs15Object owner, @Nullable Pkcs15Object attributes) {}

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
    List<Movable> later = movableBehind(first);
    if (later.isEmpty()) {
      return false;
    }
    Movable last = later.get(later.size() - 1);
    Movable next = later.get(0);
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

  private void move(Movable value, Region area) throws IOException {
    Region from = value.region();
    Region to = area.first(from.length());
    String purpose = "move " + ObjectNames.of(value.owner());
    journal.record(List.of(from, to));
    space.free().take(to);
    space.save(purpose);
    plan.write(to.file(), to.offset(), plan.read(from), Secrecy.SECRET, purpose);
    Region spare = switchEntries(value, to.offset() - from.offset(), purpose) ? from : to;
    space.wipe(spare, purpose);
    space.free().release(spare, value.owner().authId());
    space.saveFreed();
    journal.finish();
  }

  /** As when a key is replaced, its SKDF entry decides between the two sets of attributes. */
  private boolean switchEntries(Movable value, int distance, String purpose) throws IOException {
    Pkcs15Object attributes = value.attributes();
    Pkcs15Object spare = null;
    try {
      if (attributes != null) {
        directories.append(List.of(moved(attributes, distance)), purpose);
        spare = moved(attributes, distance);
      }
      directories.replace(value.owner(), moved(value.owner(), distance), purpose);
      spare = attributes;
    } catch (NoRoomException full) {
      immovable.add(value.region());
    }
    if (spare != null) {
      directories.remove(spare, purpose);
    }
    return !immovable.contains(value.region());
  }

  private static Pkcs15Object moved(Pkcs15Object entry, int distance) {
    Path path = requireNonNull(entry.path());
    int index = requireNonNull(path.index()) + distance;
    return entry.withValue(
        new Path(path.path(), index, path.length(), path.aid(), path.extensions()));
  }

  /** Returns the values behind an area that we may move, in the order of the file. */
  private List<Movable> movableBehind(Region area) throws IOException {
    List<UsedRegion> all = catalog.usedRegions();
    List<Movable> values = new ArrayList<>();
    for (UsedRegion used :
        all.stream().sorted(Comparator.comparing(UsedRegion::region, Region.ORDER)).toList()) {
      Region region = used.region();
      if (used.owner() != null
          && region.file().equals(area.file())
          && region.offset() >= area.end()) {
        values.add(new Movable(region, used.owner(), null));
        joinKey(values);
      }
    }
    List<Movable> movable = new ArrayList<>();
    for (Movable value : values) {
      long owners = all.stream().filter(other -> other.region().overlaps(value.region())).count();
      if (!immovable.contains(value.region())
          && owners == (value.attributes() == null ? 1 : 2)
          && mayMove(value.owner())
          && (value.attributes() == null || mayMove(value.attributes()))) {
        movable.add(value);
      }
    }
    return movable;
  }

  /** Makes one value of the last two, if they are a key's attributes and its secret. */
  private void joinKey(List<Movable> values) throws IOException {
    int last = values.size() - 1;
    Movable secret = values.get(last);
    Movable before = last == 0 ? null : values.get(last - 1);
    if (before != null
        && before.region().end() == secret.region().offset()
        && secret.owner().objectClass() == ObjectClass.SECRET_KEY
        && catalog.attributesOf(secret.owner()).contains(before.owner())) {
      Region both = before.region().between(before.region().offset(), secret.region().end());
      values.remove(last);
      values.set(last - 1, new Movable(both, secret.owner(), before.owner()));
    }
  }

  private boolean mayMove(Pkcs15Object owner) throws IOException {
    return owner.value() instanceof Path
        && owner.objectClass() != ObjectClass.PRIVATE_KEY
        && (owner.objectClass() != ObjectClass.SECRET_KEY
            || new StoredValues(catalog).computedOn(owner) != ComputedOn.CARD)
        && owner.flags().has(ObjectFlag.MODIFIABLE)
        && catalog.permissions().isVerified(owner.authId())
        && directories.canChange(owner);
  }

  private List<FreeSpace.Area> freeAreas(FilePath file, int from) {
    return space.free().areas().stream()
        .filter(area -> area.region().file().equals(file) && area.region().offset() >= from)
        .filter(area -> catalog.permissions().isVerified(area.rules().authId()))
        .toList();
  }
}
