package org.p15kit.pkcs15.store.directory;

import static org.p15kit.cardio.iso.FileInfo.Structure.UNKNOWN;

import java.io.IOException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.p15kit.cardio.apdu.StatusException;
import org.p15kit.cardio.iso.FileInfo;
import org.p15kit.cardio.iso.FilePath;
import org.p15kit.pkcs15.backend.Labels;
import org.p15kit.pkcs15.card.CardFiles;
import org.p15kit.pkcs15.card.CardSession;
import org.p15kit.pkcs15.card.Location;
import org.p15kit.pkcs15.card.Region;
import org.p15kit.pkcs15.model.PinException;
import org.p15kit.pkcs15.model.TokenException;
import org.p15kit.pkcs15.model.UnreadableException;
import org.p15kit.pkcs15.objects.KeyEntries;
import org.p15kit.pkcs15.profile.FileAccess;
import org.p15kit.pkcs15.profile.NewFile;
import org.p15kit.pkcs15.store.layout.CardLayout;
import org.p15kit.pkcs15.store.layout.FileIds;
import org.p15kit.pkcs15.store.layout.KeyState;
import org.p15kit.pkcs15.syntax.Bytes;
import org.p15kit.pkcs15.syntax.Directory;
import org.p15kit.pkcs15.syntax.ObjectClass;
import org.p15kit.pkcs15.syntax.ObjectValue;
import org.p15kit.pkcs15.syntax.Path;
import org.p15kit.pkcs15.syntax.Pkcs15Object;
import org.p15kit.pkcs15.syntax.Pkcs15Objects;
import org.p15kit.pkcs15.syntax.TokenInfo;
import org.p15kit.pkcs15.syntax.UnusedSpace;
import org.p15kit.pkcs15.syntax.Url;
import org.p15kit.pkcs15.syntax.Warning;

/**
 * The directories of one application, each read when it is first needed. A change is planned on a
 * {@link #copy}, which then describes the card as it will be after the planned writes.
 */
public final class Catalog {
  /** Far more than any card has; each costs commands. */
  private static final int MAX_DIRECTORIES = 64;

  private final CardSession session;
  private final CardFiles files;
  private final Location location;
  private final CardLayout layout;
  private TokenInfoFile tokenInfo;
  private @Nullable CardDirectory<Pkcs15Objects> odf;
  private final Map<Pkcs15Objects, CardDirectory<Pkcs15Object>> directories = new LinkedHashMap<>();

  /** The directories that could not be read, and why. Those behind a PIN are tried again. */
  private final Map<Pkcs15Objects, IOException> failures = new LinkedHashMap<>();

  private @Nullable CardDirectory<UnusedSpace> unused;
  private boolean unusedWasRead;
  private @Nullable String unusedFailure;

  /** Whether files are read to their end, even where the layout lets reading stop early. */
  private boolean readsWhole;

  private Catalog(CardSession session, Location location, TokenInfoFile tokenInfo)
      throws IOException {
    this.session = session;
    this.files = session.files();
    this.location = location;
    this.layout = CardLayout.of(tokenInfo.info(), session, location);
    this.tokenInfo = tokenInfo;
    this.readsWhole = !tokenInfo.rulesOutGaps();
  }

  /** Returns the application in a location, or null if it has no ODF. */
  public static @Nullable Catalog open(CardSession session, Location location) throws IOException {
    CardFiles files = session.files();
    FileInfo info = location.info();
    FilePath odf = location.resolve(location.odf(), files);
    // A DF in the creation state is most likely empty, which one command shows.
    if (info != null
        && info.lifeCycle() == FileInfo.LifeCycle.CREATION
        && (odf == null || files.info(odf).isEmpty())) {
      return null;
    }
    TokenInfoFile tokenInfo = readTokenInfo(session, location);
    return files.exists(odf) ? new Catalog(session, location, tokenInfo) : null;
  }

  /** Returns an application that is about to be created, so far without object directories. */
  public static Catalog planned(
      CardSession session, TokenInfo info, NewFile odf, NewFile unusedSpace) throws IOException {
    Location location = new Location(Location.DEFAULT, null, null, List.of());
    TokenInfoFile tokenInfo = TokenInfoFile.parse(info.encode());
    Catalog catalog = new Catalog(session, location, tokenInfo);
    catalog.odf = catalog.reader("ODF", Directory::odf).empty(Location.DEFAULT, odf);
    catalog.unused =
        catalog.reader("UnusedSpace", Directory::unusedSpace).empty(Location.DEFAULT, unusedSpace);
    catalog.unusedWasRead = true;
    catalog.readsWhole = true;
    return catalog;
  }

  /** Tries our short file id first. If a layout of ours answers, its other files have them too. */
  private static TokenInfoFile readTokenInfo(CardSession session, Location location)
      throws IOException {
    CardFiles files = session.files();
    if (session.profile().hasShortFileIds() && location.info() != null) {
      TokenInfoFile found = TokenInfoFile.readByShortId(files, location);
      if (CardLayout.namedBy(found.info(), session, location).isPresent()) {
        for (int id : FileIds.FIXED) {
          files.assumeShortId(location.directory().child(id), FileIds.shortId(id));
        }
        return found;
      }
    }
    return TokenInfoFile.read(files, location);
  }

  /** Returns a catalog that knows all that this one has read, and can change without it. */
  public Catalog copy() throws IOException {
    return copy(tokenInfo);
  }

  /** Returns a copy in the latest version of our layout, if it is in our layout. */
  public Catalog upgraded() throws IOException {
    return copy(layout.isOurs() ? tokenInfo.upgraded() : tokenInfo);
  }

  private Catalog copy(TokenInfoFile described) throws IOException {
    Catalog copy = new Catalog(session, location, described);
    copy.odf = odf == null ? null : odf.copy();
    directories.forEach((entry, directory) -> copy.directories.put(entry, directory.copy()));
    copy.failures.putAll(failures);
    copy.unused = unused == null ? null : unused.copy();
    copy.unusedWasRead = unusedWasRead;
    copy.unusedFailure = unusedFailure;
    copy.readsWhole = readsWhole;
    return copy;
  }

  public CardSession session() {
    return session;
  }

  public CardFiles files() {
    return files;
  }

  public Location location() {
    return location;
  }

  public CardLayout layout() {
    return layout;
  }

  public Permissions permissions() {
    return new Permissions(this);
  }

  public TokenInfoFile tokenInfoFile() {
    return tokenInfo;
  }

  public TokenInfo tokenInfo() {
    return tokenInfo.info();
  }

  void setTokenInfo(TokenInfoFile written) {
    tokenInfo = written;
  }

  public FilePath df() {
    return location.directory();
  }

  public @Nullable FilePath resolve(@Nullable Path path) {
    return path == null ? null : location.resolve(path, files);
  }

  /** Returns the access conditions that a file states, if it exists and they can be understood. */
  public Optional<FileAccess> access(FilePath file) throws IOException {
    return session.access(location, file);
  }

  public CardDirectory<Pkcs15Objects> odf() throws IOException {
    if (odf == null) {
      odf = read(reader("ODF", Directory::odf), location.odf());
    }
    return odf;
  }

  /** Returns the readable directories of a class, by the ODF's entries. */
  Map<Pkcs15Objects, CardDirectory<Pkcs15Object>> directories(ObjectClass objectClass)
      throws IOException {
    Map<Pkcs15Objects, CardDirectory<Pkcs15Object>> found = new LinkedHashMap<>();
    for (Pkcs15Objects entry : odf().values()) {
      if (entry.kind().objectClass() == objectClass) {
        load(entry);
        CardDirectory<Pkcs15Object> directory = directories.get(entry);
        if (directory != null && found.values().stream().noneMatch(directory::hasSameRegion)) {
          found.put(entry, directory);
        }
      }
    }
    return found;
  }

  /** Tells whether a directory of a class has been read. */
  public boolean hasRead(ObjectClass objectClass) {
    return directories.keySet().stream().anyMatch(e -> e.kind().objectClass() == objectClass);
  }

  /** Asks the card whether an entry that was read earlier is still in its place. */
  public boolean isUnchanged(Pkcs15Object entry) throws IOException {
    for (CardDirectory<Pkcs15Object> directory : directories(entry.objectClass()).values()) {
      int index = directory.entries().indexOf(Optional.of(entry));
      Region region = directory.region();
      if (index >= 0 && region != null && region.isWhole()) {
        return directory.file().isUnchanged(index, files, region.file());
      }
    }
    return false;
  }

  /** Returns every entry of a class, repeated ones included. */
  public List<Pkcs15Object> entries(ObjectClass objectClass) throws IOException {
    return directories(objectClass).values().stream().flatMap(d -> d.values().stream()).toList();
  }

  /** Returns a new list of the objects of a class. Of two entries for a key, the first counts. */
  public List<Pkcs15Object> objects(ObjectClass objectClass) throws IOException {
    List<Pkcs15Object> objects = new ArrayList<>();
    Set<Bytes> keyIds = new HashSet<>();
    for (CardDirectory<Pkcs15Object> directory : directories(objectClass).values()) {
      for (Pkcs15Object entry : directory.distinctValues()) {
        if (objectClass != ObjectClass.SECRET_KEY
            || keyIds.add(entry.iD())
            || attributesOf(entry).isEmpty()) {
          objects.add(entry);
        }
      }
    }
    return objects;
  }

  public List<Pkcs15Object> pins() throws IOException {
    return objects(ObjectClass.AUTH_OBJECT);
  }

  public List<Pkcs15Object> objects() throws IOException {
    List<Pkcs15Object> objects = new ArrayList<>();
    for (ObjectClass objectClass : ObjectClass.values()) {
      objects.addAll(objects(objectClass));
    }
    return objects;
  }

  /** Returns an entry as it is after compaction. A key is found by its iD, others by the label. */
  public Pkcs15Object current(Pkcs15Object old) throws IOException {
    Function<Pkcs15Object, Object> name =
        old.objectClass() == ObjectClass.SECRET_KEY ? Pkcs15Object::iD : Pkcs15Object::label;
    return objects(old.objectClass()).stream()
        .filter(entry -> !KeyEntries.isAttributes(entry))
        .filter(entry -> Objects.equals(name.apply(entry), name.apply(old)))
        .findFirst()
        .orElseThrow();
  }

  /** Returns the DODF entries that point at attributes of a key. */
  public List<Pkcs15Object> attributesOf(Pkcs15Object key) throws IOException {
    return KeyEntries.attributesOf(key, objects(ObjectClass.DATA_OBJECT));
  }

  /** Returns where an object's value lies, a key's state included; null if not in a file. */
  public @Nullable Region regionOf(Pkcs15Object object) {
    Region region = regionOf(object.path());
    return region != null && KeyEntries.isAttributes(object) && region.offset() >= KeyState.LENGTH
        ? region.between(region.offset() - KeyState.LENGTH, region.end())
        : region;
  }

  @Nullable Region regionOf(@Nullable Path path) {
    FilePath file = resolve(path);
    return path == null || file == null ? null : Region.of(file, path);
  }

  /** Returns all the bytes that are in use, which takes reading every directory. */
  public List<UsedRegion> usedRegions() throws IOException {
    List<Path> standard =
        new ArrayList<>(List.of(location.odf(), location.tokenInfo(), location.unusedSpace()));
    standard.add(Path.of(Location.DIR));
    odf().values().forEach(entry -> standard.add(entry.path()));
    List<UsedRegion> used = new ArrayList<>();
    for (Path path : standard) {
      Optional.ofNullable(regionOf(path)).ifPresent(at -> used.add(new UsedRegion(at, null)));
    }
    for (ObjectClass objectClass : ObjectClass.values()) {
      for (Pkcs15Object entry : entries(objectClass)) {
        Optional.ofNullable(regionOf(entry)).ifPresent(at -> used.add(new UsedRegion(at, entry)));
      }
    }
    return used;
  }

  /** Returns the files of which any byte is in use. */
  public Set<FilePath> usedFiles() throws IOException {
    return usedRegions().stream().map(used -> used.region().file()).collect(Collectors.toSet());
  }

  /** Returns EF(UnusedSpace), or null if the card has none that can be read. */
  public @Nullable CardDirectory<UnusedSpace> unused() throws IOException {
    if (!unusedWasRead) {
      try {
        if (files.exists(resolve(location.unusedSpace()))) {
          unused = read(reader("UnusedSpace", Directory::unusedSpace), location.unusedSpace());
        }
        unusedFailure = null;
        unusedWasRead = true;
      } catch (StatusException | TokenException refused) {
        unusedFailure = refused.getMessage();
      }
    }
    return unused;
  }

  /** Tells whether every entry of every directory is understood, so that all uses are known. */
  public boolean isComplete() throws IOException {
    for (ObjectClass objectClass : ObjectClass.values()) {
      for (CardDirectory<Pkcs15Object> directory : directories(objectClass).values()) {
        if (!directory.isWhollyReadable()
            || !directory.values().stream().allMatch(Pkcs15Object::isUnderstood)) {
          return false;
        }
      }
    }
    return failures.isEmpty() && odf().isWhollyReadable();
  }

  /** Returns why each directory that was asked for could not be read. */
  public List<String> failures() {
    List<String> lines = new ArrayList<>();
    failures.forEach(
        (entry, why) -> lines.add(entry.name() + " was not read: " + why.getMessage()));
    if (unusedFailure != null) {
      lines.add("UnusedSpace was not read: " + unusedFailure);
    }
    return lines;
  }

  /** Throws what kept a directory of this class from being read, if anything did. */
  void requireRead(ObjectClass objectClass) throws IOException {
    directories(objectClass);
    for (Map.Entry<Pkcs15Objects, IOException> failure : failures.entrySet()) {
      if (failure.getKey().kind().objectClass() == objectClass) {
        throw failure.getValue();
      }
    }
  }

  public List<String> warnings() throws IOException {
    List<String> warnings = new ArrayList<>(location.warnings());
    warnings.addAll(tokenInfo.warnings());
    loaded().forEach(directory -> warnings.addAll(Warning.texts(directory.warnings())));
    warnings.addAll(failures());
    return warnings;
  }

  /** Returns the directories that have been read, the ODF and UnusedSpace among them. */
  public List<CardDirectory<?>> loaded() throws IOException {
    List<CardDirectory<?>> all = new ArrayList<>(List.of(odf()));
    all.addAll(directories.values());
    if (unused != null) {
      all.add(unused);
    }
    return all;
  }

  /** Has the directories read to the end of their files, where entries may lie behind a gap. */
  public void readWhole() {
    if (directories.keySet().stream().anyMatch(e -> structureOf(resolve(e.path())) != UNKNOWN)) {
      directories.clear();
    }
    readsWhole = true;
  }

  /** Adds and returns the directory in a file that is about to be created. */
  public CardDirectory<Pkcs15Object> addEmpty(Pkcs15Objects entry, NewFile file) {
    return directories.computeIfAbsent(entry, listed -> reader(listed).empty(df(), file));
  }

  void add(Pkcs15Objects entry, CardDirectory<Pkcs15Object> directory) {
    directories.put(entry, directory);
  }

  DirectoryReader<Pkcs15Object> reader(Pkcs15Objects entry) {
    return reader(entry.name(), bytes -> Directory.objects(entry.kind().objectClass(), bytes));
  }

  private <T> DirectoryReader<T> reader(String name, Function<byte[], Directory<T>> parser) {
    return new DirectoryReader<>(files, name, parser);
  }

  private void load(Pkcs15Objects entry) throws IOException {
    IOException failure = failures.get(entry);
    if (directories.containsKey(entry) || (failure != null && !(failure instanceof PinException))) {
      return;
    }
    try {
      if (directories.size() + failures.size() >= MAX_DIRECTORIES) {
        throw new UnreadableException("The card lists over " + MAX_DIRECTORIES + " directories.");
      }
      if (entry.location() instanceof ObjectValue.Direct direct) {
        directories.put(entry, reader(entry).readOnly(direct.content().toArray()));
      } else if (entry.location() instanceof Path path) {
        directories.put(entry, read(reader(entry), path));
      } else {
        throw new UnreadableException(
            entry.location() instanceof Url url
                ? "It lies at " + Labels.quote(url.url()) + ", and a URL is never fetched."
                : "It is encrypted.");
      }
      failures.remove(entry);
    } catch (StatusException | TokenException refused) {
      failures.put(entry, refused);
    }
  }

  private <T> CardDirectory<T> read(DirectoryReader<T> reader, Path path) throws IOException {
    FilePath file = resolve(path);
    if (file == null) {
      throw new UnreadableException("The path " + path + " names no file.");
    }
    return reader.read(file, path, structureOf(file));
  }

  /** Returns the structure to rely on. A file whose structure is unknown is read to its end. */
  private FileInfo.Structure structureOf(@Nullable FilePath file) {
    return file == null || readsWhole ? UNKNOWN : layout.structureOf(file);
  }
}
