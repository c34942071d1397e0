package org.p15kit.pkcs15.store.space;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.p15kit.cardio.iso.FileInfo;
import org.p15kit.cardio.iso.FilePath;
import org.p15kit.pkcs15.card.CardFiles;
import org.p15kit.pkcs15.card.Region;
import org.p15kit.pkcs15.model.Space;
import org.p15kit.pkcs15.store.directory.CardDirectory;
import org.p15kit.pkcs15.store.directory.Catalog;
import org.p15kit.pkcs15.store.directory.UsedRegion;
import org.p15kit.pkcs15.store.layout.FileIds;
import org.p15kit.pkcs15.syntax.Bytes;
import org.p15kit.pkcs15.syntax.Path;
import org.p15kit.pkcs15.syntax.UnusedSpace;

/**
 * The free areas of the shared files, which are the files that EF(UnusedSpace) mentions. Other
 * software ignores UnusedSpace, so whatever an entry uses is taken off what it lists.
 */
public final class FreeSpace {
  private final Catalog catalog;

  /** Each shared file's areas as they were read. New ones copy their path and access rules. */
  private final Map<FilePath, List<Area>> listed = new LinkedHashMap<>();

  private final Map<FilePath, Integer> sizes = new HashMap<>();
  private final List<String> faults = new ArrayList<>();
  private List<Area> free = new ArrayList<>();

  /** Free bytes, and an entry of UnusedSpace that says who may use them. */
  record Area(Region region, UnusedSpace rules) {
    static Area of(Region region, @Nullable Bytes authId) {
      return new Area(region, UnusedSpace.of(region.path(), authId, List.of()));
    }

    Area at(Region other) {
      return new Area(other, rules);
    }

    boolean hasRulesOf(Area other) {
      return Objects.equals(rules.authId(), other.rules.authId())
          && rules.accessControlRules().equals(other.rules.accessControlRules());
    }

    /** Tells whether the entry is just as p15kit writes them for its own shared files. */
    boolean isOurs(List<FilePath> secretFiles) {
      return secretFiles.contains(region.file())
          && rules.equals(of(region, FileIds.USER_PIN).rules);
    }

    UnusedSpace entry() {
      Path path = rules.path();
      return rules.withPath(
          new Path(path.path(), region.offset(), region.length(), path.aid(), Bytes.EMPTY));
    }
  }

  /** Starts with no shared file, as on a card that is about to be initialised. */
  public FreeSpace(Catalog catalog) {
    this.catalog = catalog;
  }

  /** Reads the free space, believing UnusedSpace about where the layout's own files end. */
  public static FreeSpace read(Catalog catalog) throws IOException {
    return new FreeSpace(catalog).load(false);
  }

  /** Reads every directory to the end of its file, and asks the size of every shared file. */
  public static FreeSpace readThoroughly(Catalog catalog) throws IOException {
    catalog.readWhole();
    return new FreeSpace(catalog).load(true);
  }

  /** Returns the area of an entry, or null if it names none, which is how OpenSC says "empty". */
  public static @Nullable Region regionOf(Catalog catalog, UnusedSpace entry) {
    Path path = entry.path();
    FilePath file = catalog.resolve(path);
    if (file == null || file.size() < 2 || path.index() == null || path.length() == null) {
      return null;
    }
    return new Region(
        file, Math.min(path.index(), Region.WHOLE), Math.min(path.length(), Region.WHOLE));
  }

  List<Area> areas() {
    return List.copyOf(free);
  }

  /** Returns each shared file from its start to its end. */
  List<Region> sharedFiles() {
    return listed.keySet().stream()
        .map(file -> new Region(file, 0, sizes.getOrDefault(file, 0)))
        .toList();
  }

  public boolean isShared(FilePath file) {
    return listed.containsKey(file);
  }

  /** Returns the path of some bytes, spelt as EF(UnusedSpace) spells that of their file. */
  public Path pathOf(Region region) {
    List<Area> known = listed.get(region.file());
    if (region.isWhole()) {
      return Path.of(region.file());
    }
    return known == null ? region.path() : known.get(0).at(region).entry().path();
  }

  /** Returns a line for each place where UnusedSpace lists bytes that are not free. */
  public List<String> faults() {
    return faults;
  }

  /** Returns the bytes of shared files that are neither used nor free. */
  public List<Region> leaks() throws IOException {
    List<Region> known = new ArrayList<>(free.stream().map(Area::region).toList());
    catalog.usedRegions().forEach(used -> known.add(used.region()));
    return sharedFiles().stream().flatMap(file -> file.minus(known).stream()).toList();
  }

  /** Takes bytes off the free list. */
  void take(Region region) {
    List<Area> rest = new ArrayList<>();
    for (Area area : free) {
      area.region().minus(List.of(region)).forEach(part -> rest.add(area.at(part)));
    }
    free = rest;
  }

  /** Puts bytes on the free list, under the rules of their file, or else for the PIN given. */
  public void release(Region region, @Nullable Bytes authId) {
    List<Area> known = listed.computeIfAbsent(region.file(), f -> List.of(Area.of(region, authId)));
    sizes.merge(region.file(), region.end(), Math::max);
    Area model =
        known.stream()
            .filter(area -> Objects.equals(area.rules().authId(), authId))
            .findFirst()
            .orElse(known.get(0));
    take(region);
    free.add(model.at(region));
    mergeNeighbours();
  }

  /** Returns what UnusedSpace should hold. An empty area marks the end of a full shared file. */
  List<UnusedSpace> entries() {
    List<Area> areas = new ArrayList<>(free);
    for (Region file : sharedFiles()) {
      if (free.stream()
          .map(Area::region)
          .noneMatch(area -> area.file().equals(file.file()) && area.end() == file.end())) {
        Area model = requireNonNull(listed.get(file.file())).get(0);
        areas.add(model.at(file.between(file.end(), file.end())));
      }
    }
    return areas.stream().map(Area::entry).toList();
  }

  /** Returns the used and free areas as the API shows them, or null without EF(UnusedSpace). */
  public @Nullable Space toSpace() throws IOException {
    if (catalog.unused() == null) {
      return null;
    }
    Map<Region, String> owners = new TreeMap<>(Region.ORDER);
    free.forEach(area -> owners.put(area.region(), null));
    for (UsedRegion used : catalog.usedRegions()) {
      Region region = used.region();
      int size = sizes.getOrDefault(region.file(), 0);
      if (used.owner() != null && region.offset() < size) {
        owners.put(
            region.between(region.offset(), Math.min(region.end(), size)),
            Objects.requireNonNullElse(used.owner().label(), used.name()));
      }
    }
    List<Space.Area> areas = new ArrayList<>();
    owners.forEach(
        (at, owner) ->
            areas.add(new Space.Area(at.file().toString(), at.offset(), at.length(), owner)));
    return new Space(areas);
  }

  private FreeSpace load(boolean measureAll) throws IOException {
    List<UsedRegion> used = catalog.usedRegions();
    CardDirectory<UnusedSpace> unused = catalog.unused();
    if (unused == null) {
      return this;
    }
    List<FilePath> secretFiles = catalog.layout().secretFiles();
    boolean isOurs = catalog.layout().canRebuild(unused.region());
    boolean isTorn = isOurs && (unused.file().hasGaps() || unused.file().hasRemains());
    for (Optional<UnusedSpace> entry : unused.entries()) {
      Region region = entry.map(each -> regionOf(catalog, each)).orElse(null);
      Area area = region == null ? null : new Area(region, entry.get());
      if (isOurs && (area == null || !area.isOurs(secretFiles))) {
        isTorn = true;
      } else if (area != null) {
        listed.computeIfAbsent(area.region().file(), f -> new ArrayList<>()).add(area);
      }
    }
    if (isTorn) {
      faults.add("UnusedSpace holds what is left of an interrupted write");
    }
    for (FilePath file : secretFiles) {
      listed.putIfAbsent(file, List.of(Area.of(new Region(file, 0, 0), FileIds.USER_PIN)));
    }
    for (FilePath file : List.copyOf(listed.keySet())) {
      addAreas(file, used, measureAll);
    }
    return this;
  }

  /** Frees a file's listed areas, as far as they lie within it and nothing uses them. */
  private void addAreas(FilePath file, List<UsedRegion> inUse, boolean measure) throws IOException {
    List<Area> areas = requireNonNull(listed.get(file));
    int size = areas.stream().mapToInt(area -> area.region().end()).max().orElse(0);
    if (measure || !catalog.layout().isSizeOfSharedFile(size)) {
      FileInfo info = catalog.files().info(file).orElse(null);
      if (info == null
          || (info.structure() != FileInfo.Structure.TRANSPARENT
              && info.structure() != FileInfo.Structure.UNKNOWN)) {
        faults.add("UnusedSpace lists " + file + ", which is missing or not transparent");
        listed.remove(file);
        return;
      }
      if (info.size().orElse(size) < size) {
        faults.add("UnusedSpace lists bytes past the end of " + file);
      }
      size = info.size().orElse(size);
    }
    size = Math.min(size, CardFiles.MAX_FILE);
    sizes.put(file, size);
    for (Area area : areas) {
      take(area.region());
      free.add(area);
    }
    take(new Region(file, size, 2 * Region.WHOLE));
    for (UsedRegion used : inUse) {
      if (free.stream().anyMatch(area -> area.region().overlaps(used.region()))) {
        if (!WriteJournal.isEntry(used.owner())) {
          faults.add("UnusedSpace lists as free what " + used.name() + " uses: " + used.region());
        }
        take(used.region());
      }
    }
    mergeNeighbours();
  }

  private void mergeNeighbours() {
    free.sort(Comparator.comparing(Area::region, Region.ORDER));
    for (int i = free.size() - 1; i > 0; i--) {
      Area before = free.get(i - 1);
      List<Region> both = Region.join(List.of(before.region(), free.get(i).region()));
      if (both.size() == 1 && before.hasRulesOf(free.get(i))) {
        free.set(i - 1, before.at(both.get(0)));
        free.remove(i);
      }
    }
  }
}
