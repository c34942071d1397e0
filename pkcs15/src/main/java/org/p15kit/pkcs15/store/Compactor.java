package org.p15kit.pkcs15.store;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.p15kit.cardio.apdu.Secrecy;
import org.p15kit.cardio.iso.FilePath;
import org.p15kit.pkcs15.model.ComputedOn;
import org.p15kit.pkcs15.objects.ObjectNames;
import org.p15kit.pkcs15.syntax.ObjectClass;
import org.p15kit.pkcs15.syntax.ObjectFlag;
import org.p15kit.pkcs15.syntax.Path;
import org.p15kit.pkcs15.syntax.Pkcs15Object;

/**
 * Joins free space by moving values towards the start of their pool. A value is copied to free
 * bytes, its entry is switched with one command, and only then are the old bytes given up.
 */
final class Compactor {
  private final Edit edit;

  /** What lies where once the planned moves are made; the card does not know yet. */
  private final Map<Region, byte[]> moved = new HashMap<>();

  private final Set<Region> stuck = new HashSet<>();

  interface Goal {
    boolean isReached() throws IOException;
  }

  Compactor(Edit edit) {
    this.edit = edit;
  }

  void run(Goal goal) throws IOException {
    if (!edit.catalog.isComplete()) {
      return;
    }
    for (Region pool : edit.space.pools()) {
      if (!edit.permissions.isMet(edit.permissions.update(pool.file()))) {
        continue;
      }
      int from = 0;
      while (!goal.isReached()) {
        List<FreeSpace.Area> holes = holes(pool.file(), from);
        if (holes.size() < 2) {
          break;
        }
        if (!narrow(holes)) {
          from = holes.get(0).region().end();
        }
      }
    }
  }

  /** Makes one move that brings the first hole nearer to the others, if any move can. */
  private boolean narrow(List<FreeSpace.Area> holes) throws IOException {
    Region hole = holes.get(0).region();
    List<Claim> later = movable(hole);
    if (later.isEmpty()) {
      return false;
    }
    // Filling the hole from the back often closes it in a move or two.
    Claim last = later.get(later.size() - 1);
    Claim next = later.get(0);
    if (last.region().length() > hole.length() && next.region().offset() == hole.end()) {
      // If it is too large for the hole, it goes out of the way, and returns once the hole is
      // wider.
      for (FreeSpace.Area target : holes) {
        if (target.hasTermsOf(holes.get(0)) && target.region().length() >= next.region().length()) {
          move(next, target.region());
          return true;
        }
      }
    }
    for (int i = later.size() - 1; i >= 0; i--) {
      if (later.get(i).region().length() <= hole.length()) {
        move(later.get(i), hole);
        return true;
      }
    }
    return false;
  }

  private void move(Claim claim, Region area) throws IOException {
    Pkcs15Object owner = requireNonNull(claim.owner());
    Region from = claim.region();
    Region to = area.between(area.offset(), area.offset() + from.length());
    byte[] bytes = moved.remove(from);
    if (bytes == null) {
      bytes = edit.catalog.files().read(from.file(), from.offset(), from.length(), Secrecy.SECRET);
    }
    Path path = requireNonNull(owner.path());
    int index = requireNonNull(path.index()) + to.offset() - from.offset();
    Path fresh = new Path(path.path(), index, path.length(), path.aid(), path.extensions());
    String purpose = "move " + ObjectNames.of(owner);
    Pending pending = new Pending(edit);
    pending.mark(List.of(from, to));
    edit.space.take(to);
    edit.saveSpace(purpose);
    edit.script.write(to.file(), to.offset(), bytes, Secrecy.SECRET, purpose);
    boolean switched = edit.directories.tryReplace(owner, owner.withValue(fresh), purpose);
    moved.put(switched ? to : from, bytes);
    if (!switched) {
      stuck.add(from);
    }
    Region spare = switched ? from : to;
    edit.wipe(spare, purpose);
    edit.space.give(spare, owner.authId());
    edit.saveFreed();
    pending.finish();
  }

  /** Returns the values behind a hole that one entry alone points at, and that we may change. */
  private List<Claim> movable(Region hole) throws IOException {
    List<Claim> all = Claim.all(edit.catalog);
    List<Claim> movable = new ArrayList<>();
    for (Claim claim : all) {
      Region region = claim.region();
      Pkcs15Object owner = claim.owner();
      if (owner != null
          && region.file().equals(hole.file())
          && region.offset() >= hole.end()
          && owner.value() instanceof Path
          && owner.objectClass() != ObjectClass.PRIVATE_KEY
          && (owner.objectClass() != ObjectClass.SECRET_KEY
              || new KeyValues(edit.catalog).computedOn(owner) != ComputedOn.CARD)
          && owner.flags().has(ObjectFlag.MODIFIABLE)
          && (owner.authId() == null || edit.pins.verified().contains(owner.authId()))
          && !stuck.contains(region)
          && all.stream().filter(other -> other.region().overlaps(region)).count() == 1
          && edit.directories.canChange(owner)) {
        movable.add(claim);
      }
    }
    movable.sort(Comparator.comparing(Claim::region, Region.ORDER));
    return movable;
  }

  private List<FreeSpace.Area> holes(FilePath pool, int from) {
    return edit.space.areas().stream()
        .filter(area -> area.region().file().equals(pool) && area.region().offset() >= from)
        .filter(
            area ->
                area.terms().authId() == null
                    || edit.pins.verified().contains(area.terms().authId()))
        .toList();
  }
}
