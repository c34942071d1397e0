package org.p15kit.pkcs15.store.space;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.p15kit.cardio.apdu.Secrecy;
import org.p15kit.cardio.iso.FilePath;
import org.p15kit.pkcs15.card.CardSession;
import org.p15kit.pkcs15.card.FileContent;
import org.p15kit.pkcs15.card.Region;
import org.p15kit.pkcs15.card.WritePlan;
import org.p15kit.pkcs15.model.NoRoomException;
import org.p15kit.pkcs15.store.directory.Catalog;
import org.p15kit.pkcs15.store.layout.FileIds;
import org.p15kit.pkcs15.syntax.AccessMode;
import org.p15kit.pkcs15.syntax.Bytes;
import org.p15kit.pkcs15.syntax.UnusedSpace;

/**
 * Finds room for new values: in a shared file with the right protection, or in value files. Secret
 * values go only where reading needs the user PIN, others only where it does not.
 */
public record SpaceAllocator(
    Catalog catalog, WritePlan plan, FreeSpace space, ValueFiles files, Compactor compactor) {
  /** Where a value goes, and whether its file must be created. */
  public record Place(Region region, boolean isNewFile) {}

  /** Takes room for values of these lengths, compacting first if necessary. */
  public List<Place> allocate(List<Integer> lengths, boolean secret) throws IOException {
    int total = lengths.stream().mapToInt(Integer::intValue).sum();
    List<Region> areas = usableAreas(secret);
    int free = areas.stream().mapToInt(Region::length).sum();
    boolean sharedOnly =
        secret && !catalog.layout().secretFiles().isEmpty() && catalog.unused() != null;
    plan.reportSpace(total, sharedOnly || !areas.isEmpty() ? free : null);
    List<Region> found = fit(lengths, areas);
    if (found == null && free >= total) {
      compactor.runUntil(() -> fit(lengths, usableAreas(secret)) != null);
      found = fit(lengths, usableAreas(secret));
    }
    if (found != null) {
      found.forEach(space::take);
      return found.stream().map(region -> new Place(region, false)).toList();
    }
    CardSession session = catalog.session();
    if (sharedOnly || (!session.isKnownFamily() && !areas.isEmpty())) {
      int largest = usableAreas(secret).stream().mapToInt(Region::length).max().orElse(0);
      throw new NoRoomException("the card's free space", total, free >= total ? largest : free);
    }
    String lacking = secret ? "is known to need the PIN for reading" : "anyone may read";
    session.requireKnownFamily("store this, as UnusedSpace offers no area that " + lacking);
    List<Place> places = new ArrayList<>();
    for (int length : lengths) {
      places.add(inNewFile(length));
    }
    return places;
  }

  public Place inNewFile(int length) throws IOException {
    return new Place(new Region(files.reserve(FileIds.VALUE_FILES), 0, length), true);
  }

  /** Prefers one area for all, so that they take few commands to write. */
  private static @Nullable List<Region> fit(List<Integer> lengths, List<Region> areas) {
    int total = lengths.stream().mapToInt(Integer::intValue).sum();
    Optional<Region> forAll = areas.stream().filter(area -> area.length() >= total).findFirst();
    List<Region> rest = new ArrayList<>(forAll.map(List::of).orElse(areas));
    List<Region> found = new ArrayList<>();
    for (int length : lengths) {
      Region area = rest.stream().filter(each -> each.length() >= length).findFirst().orElse(null);
      if (area == null) {
        return null;
      }
      found.add(area.first(length));
      rest.set(rest.indexOf(area), area.between(area.offset() + length, area.end()));
    }
    return found;
  }

  private List<Region> usableAreas(boolean secret) throws IOException {
    List<Region> areas = new ArrayList<>();
    boolean complete = catalog.isComplete();
    for (FreeSpace.Area area : space.areas()) {
      Region region = area.region();
      // An entry that we cannot read may point here, unless nothing was ever written.
      if (userMayWrite(area.rules(), secret)
          && catalog.permissions().mayUpdate(region.file())
          && isPrivate(region.file()) == secret
          && (complete || FileContent.isBlank(catalog.files().read(region, Secrecy.SECRET)))) {
        areas.add(region);
      }
    }
    return areas;
  }

  /** For a secret, the rules must also keep others from writing. */
  private boolean userMayWrite(UnusedSpace rules, boolean secret) throws IOException {
    Bytes user = catalog.permissions().userPin();
    return rules.accessControlRules().isEmpty()
        ? user.equals(rules.authId()) || (!secret && rules.authId() == null)
        : allowsUpdate(rules, Set.of(user)) && (!secret || !allowsUpdate(rules, Set.of()));
  }

  /** An authId guards only writing, so it takes more to know that reading is guarded. */
  private boolean isPrivate(FilePath file) throws IOException {
    boolean refusedToRead = catalog.session().readProtectedFiles().contains(file);
    return catalog.layout().secretFiles().contains(file)
        || catalog.access(file).map(a -> !a.read().always()).orElse(refusedToRead);
  }

  private static boolean allowsUpdate(UnusedSpace rules, Set<Bytes> verified) {
    return rules.accessControlRules().stream()
        .filter(rule -> rule.accessMode().has(AccessMode.UPDATE))
        .anyMatch(rule -> rule.securityCondition().isMetBy(verified));
  }
}
