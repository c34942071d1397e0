package org.p15kit.pkcs15.store.write;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalInt;
import org.apache.commons.io.function.IOConsumer;
import org.jspecify.annotations.Nullable;
import org.p15kit.cardio.apdu.Secrecy;
import org.p15kit.cardio.iso.FileInfo;
import org.p15kit.cardio.iso.FilePath;
import org.p15kit.cardio.iso.IsoCard;
import org.p15kit.pkcs15.card.CardFiles;
import org.p15kit.pkcs15.card.CardPins;
import org.p15kit.pkcs15.card.CardSession;
import org.p15kit.pkcs15.card.Location;
import org.p15kit.pkcs15.card.Region;
import org.p15kit.pkcs15.card.WritePlan;
import org.p15kit.pkcs15.model.NoRoomException;
import org.p15kit.pkcs15.model.RefusedException;
import org.p15kit.pkcs15.model.Setup;
import org.p15kit.pkcs15.objects.Mechanisms;
import org.p15kit.pkcs15.profile.CardFacts;
import org.p15kit.pkcs15.profile.CardProfile;
import org.p15kit.pkcs15.profile.Condition;
import org.p15kit.pkcs15.profile.FileAccess;
import org.p15kit.pkcs15.profile.NewFile;
import org.p15kit.pkcs15.store.directory.CardDirectory;
import org.p15kit.pkcs15.store.directory.Catalog;
import org.p15kit.pkcs15.store.layout.FileIds;
import org.p15kit.pkcs15.store.layout.OwnLayout;
import org.p15kit.pkcs15.store.space.FreeSpace;
import org.p15kit.pkcs15.syntax.Bytes;
import org.p15kit.pkcs15.syntax.DirRecord;
import org.p15kit.pkcs15.syntax.Flags;
import org.p15kit.pkcs15.syntax.ObjectClass;
import org.p15kit.pkcs15.syntax.Pkcs15Object;
import org.p15kit.pkcs15.syntax.Pkcs15Objects;
import org.p15kit.pkcs15.syntax.RecordInfo;
import org.p15kit.pkcs15.syntax.TokenFlag;
import org.p15kit.pkcs15.syntax.TokenInfo;

/**
 * Plans a new application in our layout, with the access conditions of annex B. The card enforces
 * none until it is locked, so up to then the work can start again, and no key is sent before.
 */
public final class CardInitialiser {
  /** File sizes are fractions of the card's memory, of which at most this much is counted. */
  private static final int MAX_MEMORY = 64 * 1024;

  /** What a card is taken to have if it does not report its memory. */
  private static final int ASSUMED_MEMORY = 43 * 1024;

  private static final int MIN_MEMORY = 6 * 1024;
  private static final int SMALL_FILE = 255;
  private static final int DIR_SIZE = 128;

  /** What the MF, the DF and the PINs take, with some to spare. */
  private static final int BASE_MEMORY = 512;

  private final CardSession session;
  private final CardProfile profile;
  private final CardFiles files;
  private final CardPins pins;
  private final WritePlan plan;
  private final Setup setup;
  private final InitialPins initial;
  private final Condition user;
  private final Condition administrator;
  private int memoryUsed = BASE_MEMORY;

  /** The planned application without keys, and the memory that it leaves if the card reports it. */
  public record EmptyApplication(Catalog catalog, FreeSpace space, OptionalInt freeMemory) {}

  public CardInitialiser(CardSession session, CardPins pins, WritePlan plan, Setup setup)
      throws IOException {
    this.session = session;
    this.profile = session.requireKnownFamily("initialise the card");
    this.files = session.files();
    this.pins = pins;
    this.plan = plan;
    this.setup = setup;
    this.initial = new InitialPins(profile.pins(), setup, plan);
    this.user = Condition.pin(profile.pins().user());
    this.administrator = Condition.pin(profile.pins().administrator());
  }

  /** Plans everything but the content of EF(UnusedSpace), and {@link #lock}. */
  public EmptyApplication createFiles(Instant now) throws IOException {
    CardProfile.Stage stage = session.stage();
    files.runSelecting(
        null, card -> profile.admitFormat(card, stage, initial.pin, initial.puk, initial.soPin));
    CardFacts facts = session.facts();
    boolean records = setup.layout() == Setup.Layout.RECORDS;
    if (records && !facts.records()) {
      throw new RefusedException(
          RefusedException.Reason.UNSUPPORTED,
          profile.name() + " cards have no record files. Choose the transparent layout.");
    }
    Integer memory = memoryWhenErased(stage);
    if (memory != null && memory < MIN_MEMORY) {
      throw new NoRoomException("the card's memory", MIN_MEMORY, memory);
    }
    // Rounded, so that a card which is erased first gets the sizes of a blank one.
    int budget =
        memory == null ? ASSUMED_MEMORY : Math.min((memory + 1024) / 4096 * 4096, MAX_MEMORY);
    int share = budget / 32;
    createDfs(stage);
    plan.setCardBlank(true);
    TokenInfo info = createTokenInfo(facts, records, now);
    NewFile odf = file(Location.ODF, SMALL_FILE, records, Condition.ALWAYS, administrator);
    NewFile shared = file(FileIds.SHARED_FILE, OwnLayout.SHARES * share, false, user, user);
    NewFile unused = file(Location.UNUSED_SPACE, share, false, Condition.ALWAYS, user);
    Catalog catalog = Catalog.planned(session, info, odf, unused);
    List<byte[]> odfEntries = createDirectories(catalog, share, records);
    create(Location.DEFAULT, odf);
    fill(catalog.odf(), odfEntries, "list the directories");
    create(Location.DEFAULT, shared);
    create(Location.DEFAULT, unused);
    FreeSpace space = new FreeSpace(catalog);
    space.release(
        new Region(Location.DEFAULT.child(shared.id()), 0, shared.size()), FileIds.USER_PIN);
    return new EmptyApplication(
        catalog, space, memory == null ? OptionalInt.empty() : OptionalInt.of(memory - memoryUsed));
  }

  /** Plans turning the access conditions on, and logging in. */
  public void lock() {
    plan.setCardBlank(false);
    IOConsumer<IsoCard> lock = card -> profile.lock(card, initial.pin, initial.puk);
    plan.add(FilePath.MF, "lock the card", 0, () -> files.runIn(Location.DEFAULT, lock));
    if (!profile.hasShortFileIds()) {
      // The next write selects its file anyway, and by its path it needs no current DF.
      plan.then(files::forgetSelection);
    }
    plan.then(() -> session.setStage(CardProfile.Stage.LOCKED));
    plan.then(() -> pins.verifyJustSet(initial.user, initial.pin));
  }

  /** Plans the MF with its PINs and EF(DIR), and the application's DF. */
  private void createDfs(CardProfile.Stage stage) {
    plan.then(initial::passGeneratedToKeeper);
    boolean erases = stage == CardProfile.Stage.LOCKED;
    String purpose = erases ? "erase the card and set its PINs" : "set the PINs";
    plan.add(FilePath.MF, purpose, 0, () -> format(stage));
    FileAccess dirAccess = new FileAccess(Condition.ALWAYS, administrator, administrator);
    create(FilePath.MF, new NewFile(Location.DIR.lastId(), DIR_SIZE, false, 0, dirAccess));
    byte[] dir = DirRecord.of(Location.AID, label(), Location.DEFAULT).encode();
    plan.write(Location.DIR, 0, dir, Secrecy.PUBLIC, "list the application");
    FilePath df = Location.DEFAULT;
    FileAccess access = new FileAccess(Condition.ALWAYS, user, administrator);
    IOConsumer<IsoCard> createDf =
        card -> profile.createApplication(card, df.lastId(), Location.AID.toArray(), access);
    plan.add(df, "create the application", 0, () -> files.runSelecting(df, createDf));
  }

  private void format(CardProfile.Stage stage) throws IOException {
    session.setStage(null);
    files.runSelecting(
        FilePath.MF, card -> profile.format(card, stage, initial.pin, initial.puk, initial.soPin));
    files.forgetContents();
  }

  /** TokenInfo comes first, since it marks an unfinished card as ours. */
  private TokenInfo createTokenInfo(CardFacts facts, boolean records, Instant now) {
    TokenInfo info =
        TokenInfo.of(
            Bytes.of(requireNonNull(setup.serial()).getBytes(UTF_8)),
            OwnLayout.LATEST_ID,
            label(),
            Flags.of(TokenFlag.LOGIN_REQUIRED),
            records ? new RecordInfo(0, null, 0, 0, 0, 0, 0) : null,
            Mechanisms.declare(facts.mechanisms()),
            now);
    byte[] bytes = info.encode();
    create(
        Location.DEFAULT, file(Location.TOKEN_INFO, bytes.length, false, Condition.ALWAYS, user));
    FilePath file = Location.DEFAULT.child(Location.TOKEN_INFO);
    plan.write(file, 0, bytes, Secrecy.PUBLIC, "describe the token");
    return info;
  }

  /** Plans the object directories and the AODF's content, and returns the ODF's entries. */
  private List<byte[]> createDirectories(Catalog catalog, int share, boolean records)
      throws IOException {
    Map<ObjectClass, Integer> sizes = new LinkedHashMap<>();
    sizes.put(ObjectClass.AUTH_OBJECT, SMALL_FILE + (profile.createsPins() ? share / 2 : 0));
    // The small part is the room for a copy of one entry.
    sizes.put(ObjectClass.SECRET_KEY, 3 * share + SMALL_FILE);
    sizes.put(ObjectClass.DATA_OBJECT, 3 * share + SMALL_FILE);
    // Every directory is read before every change, which is cheap only with short file ids.
    if (profile.hasShortFileIds()) {
      sizes.put(ObjectClass.CERTIFICATE, share / 2);
      sizes.put(ObjectClass.PUBLIC_KEY, share / 2);
    }
    List<byte[]> odfEntries = new ArrayList<>();
    for (Map.Entry<ObjectClass, Integer> size : sizes.entrySet()) {
      int id = FileIds.directory(size.getKey());
      NewFile file = file(id, size.getValue(), records, Condition.ALWAYS, user);
      create(Location.DEFAULT, file);
      Pkcs15Objects entry = FileIds.odfEntry(Location.DEFAULT, size.getKey());
      CardDirectory<Pkcs15Object> directory = catalog.addEmpty(entry, file);
      if (size.getKey() == ObjectClass.AUTH_OBJECT) {
        List<byte[]> entries = initial.entries.stream().map(Pkcs15Object::encode).toList();
        fill(directory, entries, "list the PINs");
      }
      odfEntries.add(entry.encode());
    }
    return odfEntries;
  }

  private void fill(CardDirectory<?> directory, List<byte[]> entries, String purpose)
      throws IOException {
    directory.edit(plan, purpose, () -> {}, (file, out) -> file.overwrite(entries, out));
  }

  private NewFile file(int id, int size, boolean records, Condition read, Condition update) {
    int shortId = profile.hasShortFileIds() ? FileIds.shortId(id) : 0;
    return new NewFile(id, size, records, shortId, new FileAccess(read, update, administrator));
  }

  private void create(FilePath df, NewFile file) {
    memoryUsed += file.size() + profile.fileOverhead();
    plan.create(df, file, "create a file");
  }

  /** Returns the memory that is free once the card is erased, or less, if the card reports it. */
  private @Nullable Integer memoryWhenErased(CardProfile.Stage stage) throws IOException {
    OptionalInt free = files.query(profile::freeBytes);
    if (free.isEmpty()) {
      return null;
    }
    int memory = free.getAsInt();
    if (stage != CardProfile.Stage.BLANK && files.info(Location.DEFAULT).isPresent()) {
      for (int id : files.queryIn(Location.DEFAULT, profile::listFiles).orElse(List.of())) {
        FileInfo info = files.info(Location.DEFAULT.child(id)).orElse(null);
        memory += profile.fileOverhead();
        if (info != null && info.structure() != FileInfo.Structure.UNKNOWN) {
          memory += info.size().orElse(0);
        }
      }
    }
    return memory;
  }

  private String label() {
    return Objects.requireNonNullElse(setup.label(), "p15kit token");
  }
}
