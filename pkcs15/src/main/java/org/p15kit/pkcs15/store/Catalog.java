package org.p15kit.pkcs15.store;

import java.io.IOException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.p15kit.cardio.apdu.StatusException;
import org.p15kit.cardio.iso.FileInfo;
import org.p15kit.cardio.iso.FilePath;
import org.p15kit.pkcs15.backend.Labels;
import org.p15kit.pkcs15.card.CardFiles;
import org.p15kit.pkcs15.card.CardSession;
import org.p15kit.pkcs15.card.Location;
import org.p15kit.pkcs15.model.PinException;
import org.p15kit.pkcs15.model.TokenException;
import org.p15kit.pkcs15.model.UnreadableException;
import org.p15kit.pkcs15.objects.KeyEntries;
import org.p15kit.pkcs15.profile.CardProfile;
import org.p15kit.pkcs15.syntax.Bytes;
import org.p15kit.pkcs15.syntax.Directory;
import org.p15kit.pkcs15.syntax.ObjectClass;
import org.p15kit.pkcs15.syntax.ObjectValue;
import org.p15kit.pkcs15.syntax.Path;
import org.p15kit.pkcs15.syntax.Pkcs15Object;
import org.p15kit.pkcs15.syntax.Pkcs15Objects;
import org.p15kit.pkcs15.syntax.UnusedSpace;
import org.p15kit.pkcs15.syntax.Url;
import org.p15kit.pkcs15.syntax.Warning;

/** The directories of one application, each read when it is first needed. */
final class Catalog {
  /** Far more than any card has; each costs commands. */
  private static final int MAX_DIRECTORIES = 64;

  private final CardSession session;
  private final CardFiles files;
  private final ListingReader reader;
  private Header header;
  private @Nullable Listing<Pkcs15Objects> odf;
  private final Map<Pkcs15Objects, Listing<Pkcs15Object>> directories = new LinkedHashMap<>();

  /** The directories that could not be read, and why. Those behind a PIN are tried again. */
  private final Map<Pkcs15Objects, IOException> failures = new LinkedHashMap<>();

  private @Nullable Listing<UnusedSpace> unused;
  private boolean unusedSought;
  private @Nullable String unusedFailure;
  private boolean readsWhole;

  Catalog(CardSession session, Header header) throws IOException {
    this.session = session;
    this.files = session.files();
    this.reader = new ListingReader(files);
    this.header = header;
  }

  /** Returns the application in a place, or null if there is no ODF. */
  static @Nullable Catalog open(CardSession session, Location location) throws IOException {
    if (isBlank(session.files(), location)) {
      return null;
    }
    Catalog catalog = new Catalog(session, Header.read(session, location));
    FilePath odf = catalog.resolve(location.odf());
    if (odf == null || (!catalog.files.hasShortId(odf) && catalog.files.info(odf).isEmpty())) {
      return null;
    }
    return catalog;
  }

  /** A DF in the creation state is most likely empty, which one command shows. */
  private static boolean isBlank(CardFiles files, Location location) throws IOException {
    FileInfo info = location.info();
    FilePath odf = location.resolve(location.odf(), files);
    return info != null
        && info.lifeCycle() == FileInfo.LifeCycle.CREATION
        && (odf == null || files.info(odf).isEmpty());
  }

  CardSession session() {
    return session;
  }

  CardFiles files() {
    return files;
  }

  ListingReader reader() {
    return reader;
  }

  Header header() {
    return header;
  }

  void header(Header changed) {
    header = changed;
  }

  boolean isOwn() {
    return header.isOwn();
  }

  FilePath directory() {
    return header.location().directory();
  }

  @Nullable FilePath resolve(@Nullable Path path) {
    return path == null ? null : header.location().resolve(path, files);
  }

  /** Tells whether the card is known not to enforce its access conditions yet. */
  boolean isUnlocked() throws IOException {
    if (session.profile() == null) {
      return false;
    }
    FileInfo info = header.location().info();
    FileInfo.LifeCycle cycle = info == null ? FileInfo.LifeCycle.UNKNOWN : info.lifeCycle();
    return cycle == FileInfo.LifeCycle.UNKNOWN
        ? session.stage() != CardProfile.Stage.LOCKED
        : cycle == FileInfo.LifeCycle.CREATION || cycle == FileInfo.LifeCycle.INITIALISATION;
  }

  Listing<Pkcs15Objects> odf() throws IOException {
    if (odf == null) {
      odf = read("ODF", header.location().odf(), true, Directory::odf);
    }
    return odf;
  }

  /** Returns the readable directories of a class, by the ODF's entries. */
  Map<Pkcs15Objects, Listing<Pkcs15Object>> directories(ObjectClass objectClass)
      throws IOException {
    Map<Pkcs15Objects, Listing<Pkcs15Object>> found = new LinkedHashMap<>();
    for (Pkcs15Objects entry : odf().values()) {
      if (entry.kind().objectClass() == objectClass) {
        load(entry);
        Listing<Pkcs15Object> listing = directories.get(entry);
        if (listing != null && found.values().stream().noneMatch(l -> isSamePlace(l, listing))) {
          found.put(entry, listing);
        }
      }
    }
    return found;
  }

  /** Returns every entry of a class, repeated ones included. */
  List<Pkcs15Object> entries(ObjectClass objectClass) throws IOException {
    List<Pkcs15Object> entries = new ArrayList<>();
    for (Listing<Pkcs15Object> listing : directories(objectClass).values()) {
      entries.addAll(listing.values());
    }
    return entries;
  }

  /** Returns the objects of a class. Of an entry and its successor, the first still counts. */
  List<Pkcs15Object> objects(ObjectClass objectClass) throws IOException {
    List<Pkcs15Object> objects = new ArrayList<>();
    Set<Bytes> keyIds = new HashSet<>();
    for (Listing<Pkcs15Object> listing : directories(objectClass).values()) {
      for (Pkcs15Object entry : listing.distinctValues()) {
        if (objectClass != ObjectClass.SECRET_KEY
            || keyIds.add(entry.iD())
            || KeyEntries.attributesOf(entry, entries(ObjectClass.DATA_OBJECT)).isEmpty()) {
          objects.add(entry);
        }
      }
    }
    return objects;
  }

  /** Returns EF(UnusedSpace), or null if the card has none that can be read. */
  @Nullable Listing<UnusedSpace> unused() throws IOException {
    if (!unusedSought) {
      Path path = header.location().unusedSpace();
      FilePath file = resolve(path);
      try {
        if (file != null && (files.hasShortId(file) || files.info(file).isPresent())) {
          unused = read("UnusedSpace", path, false, Directory::unusedSpace);
        }
        unusedFailure = null;
        unusedSought = true;
      } catch (StatusException | TokenException refused) {
        unusedFailure = refused.getMessage();
      }
    }
    return unused;
  }

  /** Tells whether every entry of every directory is understood, so that all uses are known. */
  boolean isComplete() throws IOException {
    for (ObjectClass objectClass : ObjectClass.values()) {
      for (Listing<Pkcs15Object> listing : directories(objectClass).values()) {
        if (!listing.isWhollyReadable()
            || !listing.values().stream().allMatch(Pkcs15Object::isUnderstood)) {
          return false;
        }
      }
    }
    return failures.isEmpty() && odf().isWhollyReadable();
  }

  /** Returns why each directory that was asked for could not be read. */
  List<String> failures() {
    List<String> lines = new ArrayList<>();
    failures.forEach((entry, why) -> lines.add(name(entry) + " was not read: " + why.getMessage()));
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

  List<String> warnings() throws IOException {
    List<String> warnings = new ArrayList<>(header.location().warnings());
    warnings.addAll(header.warnings());
    listings().forEach(listing -> warnings.addAll(Warning.texts(listing.warnings())));
    warnings.addAll(failures());
    return warnings;
  }

  /** Returns the directories that have been read. */
  List<Listing<?>> listings() throws IOException {
    List<Listing<?>> all = new ArrayList<>(List.of(odf()));
    all.addAll(directories.values());
    if (unused != null) {
      all.add(unused);
    }
    return all;
  }

  /** From now on reads files to their end, where other software may have left entries. */
  void readWhole() {
    if (isOwn() && !readsWhole) {
      readsWhole = true;
      directories.clear();
    }
  }

  /** Takes the ODF and EF(UnusedSpace) of a card that is about to be initialised. */
  void adopt(Listing<Pkcs15Objects> newOdf, Listing<UnusedSpace> newUnused) {
    odf = newOdf;
    unused = newUnused;
    unusedSought = true;
    readsWhole = true;
  }

  /** Takes a directory that is about to be created. */
  void adopt(Pkcs15Objects entry, Listing<Pkcs15Object> listing) {
    directories.put(entry, listing);
  }

  static String name(Pkcs15Objects entry) {
    String kind =
        switch (entry.kind().objectClass()) {
          case PRIVATE_KEY -> "PrKDF";
          case PUBLIC_KEY -> "PuKDF";
          case SECRET_KEY -> "SKDF";
          case CERTIFICATE -> "CDF";
          case DATA_OBJECT -> "DODF";
          case AUTH_OBJECT -> "AODF";
        };
    return entry.path() == null ? kind : kind + " " + entry.path();
  }

  static Function<byte[], Directory<Pkcs15Object>> parser(ObjectClass objectClass) {
    return bytes -> Directory.objects(objectClass, bytes);
  }

  private void load(Pkcs15Objects entry) throws IOException {
    IOException failure = failures.get(entry);
    if (directories.containsKey(entry) || (failure != null && !(failure instanceof PinException))) {
      return;
    }
    Function<byte[], Directory<Pkcs15Object>> parser = parser(entry.kind().objectClass());
    try {
      if (directories.size() + failures.size() >= MAX_DIRECTORIES) {
        throw new UnreadableException("The card lists over " + MAX_DIRECTORIES + " directories.");
      }
      if (entry.location() instanceof ObjectValue.Direct direct) {
        directories.put(entry, reader.fixed(name(entry), direct.content().toArray(), parser));
      } else if (entry.location() instanceof Path path) {
        directories.put(entry, read(name(entry), path, true, parser));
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

  private <T> Listing<T> read(
      String name, Path path, boolean mayBeRecords, Function<byte[], Directory<T>> parser)
      throws IOException {
    FilePath file = resolve(path);
    if (file == null) {
      throw new UnreadableException("The path " + path + " names no file.");
    }
    ListingReader.Mode mode = ListingReader.Mode.UNKNOWN;
    if (isOwn() && !readsWhole && Layout.fixedFiles().contains(file.lastId())) {
      mode =
          mayBeRecords && header.info().recordInfo() != null
              ? ListingReader.Mode.OWN_RECORDS
              : ListingReader.Mode.OWN_TRANSPARENT;
    }
    return reader.read(name, file, path, mode, parser);
  }

  private static boolean isSamePlace(Listing<?> one, Listing<?> other) {
    return one.place() != null && one.place().equals(other.place());
  }
}
