package org.p15kit.pkcs15.store;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.p15kit.cardio.apdu.Secrecy;
import org.p15kit.cardio.iso.FilePath;
import org.p15kit.pkcs15.model.NoRoomException;
import org.p15kit.pkcs15.objects.PinEntries;
import org.p15kit.pkcs15.profile.Condition;
import org.p15kit.pkcs15.profile.FileAccess;
import org.p15kit.pkcs15.syntax.AccessMode;
import org.p15kit.pkcs15.syntax.Bytes;
import org.p15kit.pkcs15.syntax.UnusedSpace;

/** Finds room for new values: in a pool with the right protection, or in files of their own. */
final class Placer {
  private final Edit edit;
  private final boolean secret;

  /** Where a value goes, and whether its file must be created. */
  record Place(Region region, boolean isNewFile) {}

  /** Secret values go only where reading needs the user PIN, others only where it does not. */
  Placer(Edit edit, boolean secret) {
    this.edit = edit;
    this.secret = secret;
  }

  /** Takes room for values of these lengths, compacting first if that is what it takes. */
  List<Place> place(List<Integer> lengths) throws IOException {
    int total = lengths.stream().mapToInt(Integer::intValue).sum();
    List<Region> areas = areas();
    int free = areas.stream().mapToInt(Region::length).sum();
    boolean pooled = secret && edit.catalog.isOwn() && edit.catalog.unused() != null;
    edit.script.noteSpace(total, pooled || !areas.isEmpty() ? free : null);
    List<Region> found = fit(lengths, areas);
    if (found == null && free >= total) {
      new Compactor(edit).run(() -> fit(lengths, areas()) != null);
      found = fit(lengths, areas());
    }
    if (found != null) {
      found.forEach(edit.space::take);
      return found.stream().map(region -> new Place(region, false)).toList();
    }
    if (pooled || (edit.catalog.session().profile() == null && !areas.isEmpty())) {
      int usable = areas().stream().mapToInt(Region::length).max().orElse(0);
      throw new NoRoomException("the card's free space", total, free >= total ? usable : free);
    }
    edit.catalog
        .session()
        .requireProfile(
            "store this, as UnusedSpace offers no area that "
                + (secret ? "is known to need the PIN for reading" : "anyone may read"));
    List<Place> places = new ArrayList<>();
    for (int length : lengths) {
      places.add(inNewFile(length));
    }
    return places;
  }

  Place inNewFile(int length) throws IOException {
    return new Place(new Region(edit.files.reserve(Layout.VALUE_FILES), 0, length), true);
  }

  /** Returns the conditions of a file for one value. */
  FileAccess access() throws IOException {
    Condition user = edit.permissions.byUser();
    return new FileAccess(secret ? user : Condition.ALWAYS, user, user);
  }

  /** Prefers one area for all, so that they take few commands to write. */
  private static @Nullable List<Region> fit(List<Integer> lengths, List<Region> areas) {
    int total = lengths.stream().mapToInt(Integer::intValue).sum();
    List<Region> rest =
        new ArrayList<>(areas.stream().filter(area -> area.length() >= total).limit(1).toList());
    if (rest.isEmpty()) {
      rest.addAll(areas);
    }
    List<Region> found = new ArrayList<>();
    for (int length : lengths) {
      Region area = rest.stream().filter(each -> each.length() >= length).findFirst().orElse(null);
      if (area == null) {
        return null;
      }
      found.add(area.between(area.offset(), area.offset() + length));
      rest.set(rest.indexOf(area), area.between(area.offset() + length, area.end()));
    }
    return found;
  }

  private List<Region> areas() throws IOException {
    List<Region> areas = new ArrayList<>();
    boolean complete = edit.catalog.isComplete();
    for (FreeSpace.Area area : edit.space.areas()) {
      // An entry that we cannot read may point here, unless nothing was ever written.
      if (mayWrite(area) && isPrivate(area) == secret && (complete || isBlank(area.region()))) {
        areas.add(area.region());
      }
    }
    return areas;
  }

  private boolean mayWrite(FreeSpace.Area area) throws IOException {
    UnusedSpace terms = area.terms();
    Bytes user = PinEntries.id(edit.permissions.user());
    boolean allowed =
        terms.accessControlRules().isEmpty()
            ? user.equals(terms.authId()) || (!secret && terms.authId() == null)
            : allows(terms, AccessMode.UPDATE, Set.of(user))
                && (!secret || !allows(terms, AccessMode.UPDATE, Set.of()));
    return allowed && edit.permissions.isMet(edit.permissions.update(area.region().file()));
  }

  /** An authId guards only writing, so it takes more to know that reading is guarded. */
  private boolean isPrivate(FreeSpace.Area area) throws IOException {
    FilePath file = area.region().file();
    if (edit.catalog.isOwn() && file.lastId() == Layout.POOL) {
      return true;
    }
    FileAccess access = edit.permissions.of(file);
    return access != null ? !access.read().always() : edit.provedPrivate.contains(file);
  }

  private boolean isBlank(Region region) throws IOException {
    byte[] bytes =
        edit.catalog.files().read(region.file(), region.offset(), region.length(), Secrecy.SECRET);
    return Leftovers.isBlank(bytes);
  }

  private static boolean allows(UnusedSpace terms, AccessMode mode, Set<Bytes> verified) {
    return terms.accessControlRules().stream()
        .anyMatch(
            rule -> rule.accessMode().has(mode) && rule.securityCondition().isMetBy(verified));
  }
}
