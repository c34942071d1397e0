package org.p15kit.pkcs15.store;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.OptionalInt;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.p15kit.cardio.apdu.Secrecy;
import org.p15kit.cardio.iso.FileInfo;
import org.p15kit.cardio.iso.FilePath;
import org.p15kit.pkcs15.card.CardFiles;
import org.p15kit.pkcs15.card.CardPins;
import org.p15kit.pkcs15.card.CardSession;
import org.p15kit.pkcs15.card.Location;
import org.p15kit.pkcs15.model.NoRoomException;
import org.p15kit.pkcs15.model.RefusedException;
import org.p15kit.pkcs15.model.Setup;
import org.p15kit.pkcs15.objects.Mechanisms;
import org.p15kit.pkcs15.profile.CardFacts;
import org.p15kit.pkcs15.profile.CardProfile;
import org.p15kit.pkcs15.profile.Condition;
import org.p15kit.pkcs15.profile.FileAccess;
import org.p15kit.pkcs15.profile.NewFile;
import org.p15kit.pkcs15.syntax.Bytes;
import org.p15kit.pkcs15.syntax.DirRecord;
import org.p15kit.pkcs15.syntax.Directory;
import org.p15kit.pkcs15.syntax.Flags;
import org.p15kit.pkcs15.syntax.ObjectClass;
import org.p15kit.pkcs15.syntax.Path;
import org.p15kit.pkcs15.syntax.Pkcs15Object;
import org.p15kit.pkcs15.syntax.Pkcs15Objects;
import org.p15kit.pkcs15.syntax.RecordInfo;
import org.p15kit.pkcs15.syntax.TokenFlag;
import org.p15kit.pkcs15.syntax.TokenInfo;

/**
 * Plans a new application with the access conditions of annex B. The card enforces none until it is
 * locked, so up to then the work can start again; no secret of a package is sent before.
 */
final class Formatter {
  /** The memory that the sizes are shares of, where the card has more or does not tell. */
  private static final int MOST_MEMORY = 64 * 1024;

  private static final int ASSUMED_MEMORY = 43 * 1024;
  private static final int LEAST_MEMORY = 6 * 1024;
  private static final int SMALL_FILE = 255;
  private static final int DIR_SIZE = 128;

  /** What the MF, the DF and the PINs take, with some to spare. */
  private static final int FRAME = 512;

  private final CardSession session;
  private final CardProfile profile;
  private final CardFiles files;
  private final CardPins pins;
  private final Script script;
  private final Setup setup;
  private final FirstPins first;
  private final Condition user;
  private final Condition officer;
  private int spent = FRAME;

  Formatter(CardSession session, CardPins pins, Script script, Setup setup) throws IOException {
    this.session = session;
    this.profile = session.requireProfile("initialise the card");
    this.files = session.files();
    this.pins = pins;
    this.script = script;
    this.setup = setup;
    this.first = new FirstPins(profile.pins(), setup, script);
    this.user = Condition.pin(profile.pins().user());
    this.officer = Condition.pin(profile.pins().administrator());
  }

  /** Plans all but writing EF(UnusedSpace) and {@link #lock}, and returns what keys can join. */
  Edit start(Instant now) throws IOException {
    CardProfile.Stage stage = session.stage();
    files.roaming(
        null,
        card -> {
          profile.admitFormat(card, stage, first.pin, first.puk, first.soPin);
          return card;
        });
    CardFacts facts = session.facts();
    boolean records = setup.layout() == Setup.Layout.RECORDS;
    if (records && !facts.records()) {
      throw new RefusedException(
          RefusedException.Reason.UNSUPPORTED,
          profile.name() + " cards have no record files. Choose the transparent layout.");
    }
    Integer memory = memory(stage);
    if (memory != null && memory < LEAST_MEMORY) {
      throw new NoRoomException("the card's memory", LEAST_MEMORY, memory);
    }
    // Rounded, so that a card which is erased first gets the sizes of a blank one.
    int budget =
        memory == null ? ASSUMED_MEMORY : Math.min((memory + 1024) / 4096 * 4096, MOST_MEMORY);
    frame(stage);
    Catalog catalog = new Catalog(session, header(facts, records, now));
    List<Pkcs15Objects> odf = new ArrayList<>();
    for (ObjectClass objectClass : classes()) {
      FilePath file = Location.DEFAULT.child(Layout.directory(objectClass));
      Pkcs15Objects entry = new Pkcs15Objects(Layout.kind(objectClass), Path.of(file));
      NewFile made = create(file, size(objectClass, budget), records, Condition.ALWAYS, user);
      Listing<Pkcs15Object> listing =
          catalog.reader().empty(Catalog.name(entry), file, made, Catalog.parser(objectClass));
      if (objectClass == ObjectClass.AUTH_OBJECT) {
        fill(listing, first.entries.stream().map(Pkcs15Object::encode).toList(), "list the PINs");
      }
      catalog.adopt(entry, listing);
      odf.add(entry);
    }
    FilePath odfFile = Location.DEFAULT.child(Location.ODF);
    NewFile made = create(odfFile, SMALL_FILE, records, Condition.ALWAYS, officer);
    Listing<Pkcs15Objects> odfListing =
        catalog.reader().empty("ODF", odfFile, made, Directory::odf);
    fill(odfListing, odf.stream().map(Pkcs15Objects::encode).toList(), "list the directories");
    Region pool = new Region(Location.DEFAULT.child(Layout.POOL), 0, share(budget, 12));
    create(pool.file(), pool.length(), false, user, user);
    FilePath unused = Location.DEFAULT.child(Location.UNUSED_SPACE);
    made = create(unused, share(budget, 1), false, Condition.ALWAYS, user);
    catalog.adopt(
        odfListing, catalog.reader().empty("UnusedSpace", unused, made, Directory::unusedSpace));
    Edit edit = new Edit(catalog, script, pins, FreeSpace.fresh(catalog, pool), Set.of(), now);
    edit.files.startEmpty(memory == null ? null : memory - spent);
    edit.directories.alreadyTouched();
    return edit;
  }

  /** Plans turning the access conditions on, and logging in. */
  void lock() {
    script.add(
        FilePath.MF,
        "lock the card",
        0,
        () -> {
          files.within(
              Location.DEFAULT,
              card -> {
                profile.lock(card, first.pin, first.puk);
                return card;
              });
          if (!profile.hasShortFileIds()) {
            // The next write selects its file anyway, and by its path it needs no current DF.
            files.forgetSelection();
          }
        });
    script.then(() -> session.reached(CardProfile.Stage.LOCKED));
    script.then(() -> pins.verifyJustSet(first.user, first.pin));
  }

  /** Plans the MF with its PINs and EF(DIR), and the application's DF. */
  private void frame(CardProfile.Stage stage) {
    script.then(first::handOver);
    script.add(
        FilePath.MF,
        stage == CardProfile.Stage.LOCKED ? "erase the card and set its PINs" : "set the PINs",
        0,
        () -> {
          session.reached(null);
          files.roaming(
              FilePath.MF,
              card -> {
                profile.format(card, stage, first.pin, first.puk, first.soPin);
                return card;
              });
          files.forgetContents();
          pins.forget(null);
        });
    create(Location.DIR, DIR_SIZE, false, Condition.ALWAYS, officer);
    byte[] dir = DirRecord.of(Location.AID, label(), Location.DEFAULT).encode();
    script.write(Location.DIR, 0, dir, Secrecy.PUBLIC, "list the application");
    FileAccess access = new FileAccess(Condition.ALWAYS, user, officer);
    script.add(
        Location.DEFAULT,
        "create the application",
        0,
        () ->
            files.roaming(
                Location.DEFAULT,
                card -> {
                  profile.createApplication(
                      card, Location.DEFAULT.lastId(), Location.AID.toArray(), access);
                  return card;
                }));
  }

  /** Plans TokenInfo, which comes first since it marks an unfinished card as ours. */
  private Header header(CardFacts facts, boolean records, Instant now) {
    TokenInfo info =
        TokenInfo.of(
            Bytes.of(requireNonNull(setup.serial()).getBytes(UTF_8)),
            Layout.MARK,
            label(),
            Flags.of(TokenFlag.LOGIN_REQUIRED),
            records ? new RecordInfo(0, null, 0, 0, 0, 0, 0) : null,
            Mechanisms.declare(facts.mechanisms()),
            now);
    byte[] bytes = info.encode();
    FilePath file = Location.DEFAULT.child(Location.TOKEN_INFO);
    create(file, bytes.length, false, Condition.ALWAYS, user);
    script.write(file, 0, bytes, Secrecy.PUBLIC, "describe the token");
    Location location = new Location(Location.DEFAULT, null, null, List.of());
    return new Header(location, info, Bytes.of(bytes), List.of());
  }

  private NewFile create(
      FilePath file, int size, boolean records, Condition read, Condition update) {
    boolean named = profile.hasShortFileIds() && !file.equals(Location.DIR);
    NewFile made =
        new NewFile(
            file.lastId(),
            size,
            records,
            named ? Layout.shortId(file.lastId()) : 0,
            new FileAccess(read, update, officer));
    spent += size + profile.fileOverhead();
    script.add(file, "create a file", size, () -> files.create(profile, file.parent(), made));
    return made;
  }

  private void fill(Listing<?> listing, List<byte[]> entries, String purpose) throws IOException {
    listing.file().append(entries, listing.writes(script, purpose));
  }

  /** Every directory is read before every change, which is cheap only with short file ids. */
  private List<ObjectClass> classes() {
    List<ObjectClass> classes =
        new ArrayList<>(
            List.of(ObjectClass.AUTH_OBJECT, ObjectClass.SECRET_KEY, ObjectClass.DATA_OBJECT));
    if (profile.hasShortFileIds()) {
      classes.addAll(List.of(ObjectClass.CERTIFICATE, ObjectClass.PUBLIC_KEY));
    }
    return classes;
  }

  private int size(ObjectClass objectClass, int budget) {
    return switch (objectClass) {
      case SECRET_KEY, DATA_OBJECT -> share(budget, 3);
      case AUTH_OBJECT -> profile.createsPins() ? SMALL_FILE + share(budget, 1) / 2 : SMALL_FILE;
      default -> share(budget, 1) / 2;
    };
  }

  private static int share(int budget, int thirtySeconds) {
    return budget / 1024 * 32 * thirtySeconds;
  }

  /** Returns the memory that is free once the card is erased, or less, if the card tells. */
  private @Nullable Integer memory(CardProfile.Stage stage) throws IOException {
    OptionalInt free = files.aside(profile::freeBytes);
    if (free.isEmpty()) {
      return null;
    }
    int memory = free.getAsInt();
    if (stage != CardProfile.Stage.BLANK && files.info(Location.DEFAULT).isPresent()) {
      for (int id : files.within(Location.DEFAULT, profile::listFiles).orElse(List.of())) {
        FileInfo info = files.info(Location.DEFAULT.child(id)).orElse(null);
        boolean sized = info != null && info.structure() != FileInfo.Structure.UNKNOWN;
        memory += profile.fileOverhead() + (info != null && sized ? info.size().orElse(0) : 0);
      }
    }
    return memory;
  }

  private String label() {
    return Objects.requireNonNullElse(setup.label(), "p15kit token");
  }
}
