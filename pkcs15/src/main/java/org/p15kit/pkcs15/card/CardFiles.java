package org.p15kit.pkcs15.card;

import java.io.IOException;
import java.security.MessageDigest;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.commons.io.function.IOConsumer;
import org.apache.commons.io.function.IOFunction;
import org.jspecify.annotations.Nullable;
import org.p15kit.cardio.apdu.Limits;
import org.p15kit.cardio.apdu.Secrecy;
import org.p15kit.cardio.apdu.StatusException;
import org.p15kit.cardio.apdu.StatusWord;
import org.p15kit.cardio.iso.ElementaryFile;
import org.p15kit.cardio.iso.FileInfo;
import org.p15kit.cardio.iso.FilePath;
import org.p15kit.cardio.iso.IsoCard;
import org.p15kit.keys.crypto.Wiper;
import org.p15kit.pkcs15.model.PinException;
import org.p15kit.pkcs15.model.UnreadableException;
import org.p15kit.pkcs15.profile.CardProfile;
import org.p15kit.pkcs15.profile.NewFile;

/** A card's files by absolute path, for the length of one transaction. */
public final class CardFiles {
  /** The largest offset that READ BINARY can name. */
  public static final int MAX_FILE = 0x7FFF;

  private static final int MAX_SHORT_ID_OFFSET = 0xFF;

  private final IsoCard card;
  private final CardProfile profile;
  private final FileSelector selector;
  private final Map<FilePath, FileInfo> infos = new HashMap<>();
  private final Map<FilePath, Integer> shortIds = new HashMap<>();

  CardFiles(IsoCard card, CardProfile profile, FileSelector selector) {
    this.card = card;
    this.profile = profile;
    this.selector = selector;
  }

  /** Returns the most that one command carries. */
  public Limits limits() {
    return card.limits();
  }

  /** Returns a file's control information, or nothing if there is no such file. */
  public Optional<FileInfo> info(FilePath path) throws IOException {
    if (!infos.containsKey(path)) {
      Optional<FileInfo> info = selector.select(path, false, true);
      info.ifPresent(found -> infos.put(path, found));
      info.ifPresent(found -> found.shortFileId().ifPresent(id -> shortIds.put(path, id)));
    }
    return cachedInfo(path);
  }

  /** Returns the control information of a file that must exist. */
  public FileInfo requireInfo(FilePath path) throws IOException {
    return info(path).orElseThrow(() -> missing(path));
  }

  /** Returns a file's control information if it has been read already, sending nothing. */
  public Optional<FileInfo> cachedInfo(FilePath path) {
    return Optional.ofNullable(infos.get(path));
  }

  /** Tells whether a file exists. One with a known short file id does, which saves a SELECT. */
  public boolean exists(@Nullable FilePath path) throws IOException {
    return path != null && (hasShortId(path) || info(path).isPresent());
  }

  /** Forgets all that is known of the card's files, after they were erased. */
  public void forgetContents() {
    infos.clear();
    shortIds.clear();
    selector.forgetNames();
  }

  /** Forgets which file is current, so that the next is selected by its whole path. */
  public void forgetSelection() {
    selector.forget();
  }

  /** Records a short file id, which saves selecting the file. */
  public void assumeShortId(FilePath path, int id) {
    shortIds.put(path, id);
  }

  /** Tells whether a file can be read without selecting it first. */
  public boolean hasShortId(FilePath path) {
    return shortIds.containsKey(path);
  }

  /** Reads a region; the result is shorter if the file ends first. */
  public byte[] read(Region region, Secrecy secrecy) throws IOException {
    int offset = region.offset();
    int length = Math.min(region.length(), MAX_FILE - offset);
    return length <= 0
        ? new byte[0]
        : queryFile(region.file(), offset, file -> file.read(offset, length, secrecy));
  }

  /** Reads one record, counted from 1. */
  public Optional<byte[]> readRecord(FilePath path, int number, Secrecy secrecy)
      throws IOException {
    return queryFile(path, 0, file -> file.readRecord(number, secrecy));
  }

  /** Reads all records of a public file end to end, or nothing if the card has no such command. */
  public Optional<byte[]> readAllRecords(FilePath path) throws IOException {
    try {
      return Optional.of(queryFile(path, 0, file -> file.readRecordsFrom(1, Secrecy.PUBLIC)));
    } catch (StatusException unsupported) {
      return Optional.empty();
    }
  }

  /** Writes bytes, and reads them back. */
  public void write(FilePath path, int offset, byte[] bytes, Secrecy secrecy) throws IOException {
    write(path, List.of(new Patch(offset, bytes)), secrecy);
  }

  /** Writes patches that cover one range in their order, and then reads the range back. */
  public void write(FilePath path, List<Patch> patches, Secrecy secrecy) throws IOException {
    try (Wiper wiper = new Wiper()) {
      Patch whole = Patch.merge(patches);
      wiper.add(whole.bytes());
      for (Patch patch : patches) {
        runOnFile(path, patch.offset(), ef -> ef.write(patch.offset(), patch.bytes(), secrecy));
      }
      requireSame(
          path,
          whole.bytes(),
          read(new Region(path, whole.offset(), whole.bytes().length), secrecy));
    }
  }

  /** Appends or updates a public record, and reads it back. */
  public void writeRecord(FilePath path, int number, byte[] bytes, boolean isNew)
      throws IOException {
    if (isNew) {
      runOnFile(path, 0, file -> file.appendRecord(bytes, Secrecy.PUBLIC));
    } else {
      runOnFile(path, 0, file -> file.updateRecord(number, bytes, Secrecy.PUBLIC));
    }
    requireSame(path, bytes, readRecord(path, number, Secrecy.PUBLIC).orElse(new byte[0]));
  }

  /** Sends commands to an EF, the first of them for this offset. Failures name the file. */
  public <R> R queryFile(FilePath path, int offset, IOFunction<ElementaryFile, R> query)
      throws IOException {
    if (path.size() < 2) {
      throw missing(path);
    }
    Integer shortId = shortIds.get(path);
    ElementaryFile file = card.currentFile();
    if (!selector.isCurrent(path)) {
      if (shortId != null && offset <= MAX_SHORT_ID_OFFSET && selector.isIn(path.parent())) {
        file = card.shortFile(shortId);
      } else {
        select(path);
      }
    }
    selector.setCurrent(path.parent(), null);
    try {
      R result = query.apply(file);
      selector.setCurrent(path.parent(), path);
      return result;
    } catch (StatusException refusal) {
      throw explain(path, refusal);
    }
  }

  public void runOnFile(FilePath path, int offset, IOConsumer<ElementaryFile> commands)
      throws IOException {
    queryFile(path, offset, asQuery(commands));
  }

  /** Sends commands with a DF current. They may select any of its EFs. */
  public <R> R queryIn(FilePath directory, IOFunction<IsoCard, R> query) throws IOException {
    if (!selector.isIn(directory) && selector.select(directory, true, false).isEmpty()) {
      throw missing(directory);
    }
    selector.setCurrent(directory, null);
    try {
      return query.apply(card);
    } catch (StatusException refusal) {
      throw explain(directory, refusal);
    }
  }

  public void runIn(FilePath directory, IOConsumer<IsoCard> commands) throws IOException {
    queryIn(directory, asQuery(commands));
  }

  /** Sends commands that select nothing. */
  public <R> R query(IOFunction<IsoCard, R> query) throws IOException {
    return query.apply(card);
  }

  /** Sends commands that may select anything, and that end in this DF if it is not null. */
  public void runSelecting(@Nullable FilePath endsIn, IOConsumer<IsoCard> commands)
      throws IOException {
    selector.forget();
    commands.accept(card);
    selector.setCurrent(endsIn, null);
  }

  /** Creates a file, which is then selected. */
  public void create(FilePath directory, NewFile file) throws IOException {
    runIn(directory, iso -> profile.createFile(iso, file));
    FilePath path = directory.child(file.id());
    selector.setCurrent(directory, path);
    if (file.shortId() != 0) {
      shortIds.put(path, file.shortId());
    }
  }

  public void delete(FilePath path) throws IOException {
    if (!selector.isCurrent(path)) {
      select(path);
    }
    infos.remove(path);
    shortIds.remove(path);
    runIn(path.parent(), iso -> profile.deleteFile(iso, path.lastId()));
  }

  /** Computes a MAC with the key in a file of the current DF, by the commands of ISO 7816-8. */
  public static byte[] checksum(IsoCard card, int algorithm, int id, byte[] input)
      throws IOException {
    byte[] references = {
      (byte) 0x80, 1, (byte) algorithm, (byte) 0x81, 2, (byte) (id >> 8), (byte) id
    };
    card.manageSecurityEnvironment(0x41, 0xB4, references);
    return card.computeChecksum(input);
  }

  FileSelector selector() {
    return selector;
  }

  private void select(FilePath path) throws IOException {
    if (selector.select(path, false, false).isEmpty()) {
      throw missing(path);
    }
  }

  private static <T> IOFunction<T, T> asQuery(IOConsumer<T> commands) {
    return target -> {
      commands.accept(target);
      return target;
    };
  }

  private static void requireSame(FilePath path, byte[] written, byte[] found)
      throws UnreadableException {
    boolean same = MessageDigest.isEqual(written, found);
    Arrays.fill(found, (byte) 0);
    if (!same) {
      throw new UnreadableException(
          "The card gave back other bytes than were written to %s. Try again, or take another card."
              .formatted(path));
    }
  }

  private static UnreadableException missing(FilePath path) {
    return new UnreadableException("The card has no file " + path + ". Run a check on the card.");
  }

  private static IOException explain(FilePath path, StatusException refusal) {
    String operation = refusal.operation() + " in " + path;
    if (refusal.status().equals(StatusWord.ACCESS_DENIED)) {
      String message =
          "Cannot %s: %s. Give the PIN that guards it, which may be the SO PIN."
              .formatted(operation, refusal.status());
      return new PinException(PinException.Reason.REQUIRED, "", -1, message);
    }
    return new StatusException(operation, refusal.status());
  }
}
