package org.p15kit.pkcs15.store.layout;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.IOException;
import java.util.List;
import java.util.OptionalInt;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.p15kit.cardio.iso.FileInfo;
import org.p15kit.cardio.iso.FilePath;
import org.p15kit.pkcs15.card.CardSession;
import org.p15kit.pkcs15.card.Location;
import org.p15kit.pkcs15.card.Region;
import org.p15kit.pkcs15.objects.Mechanisms;
import org.p15kit.pkcs15.profile.Condition;
import org.p15kit.pkcs15.profile.Mechanism;
import org.p15kit.pkcs15.syntax.Pkcs15Object;
import org.p15kit.pkcs15.syntax.TokenInfo;
import org.p15kit.pkcs15.syntax.TypeAttributes;

/**
 * The layout that p15kit initialises. Its files and their conditions are known without asking the
 * card. Its versions differ in the metadata of keys, and in the size of the shared file.
 */
public record OwnLayout(CardSession session, Location location, TokenInfo info)
    implements CardLayout {
  private static final String NAME = "p15kit/";
  private static final String FIRST_ID = NAME + 1;

  /** TokenInfo's manufacturerID, which carries the version. */
  public static final String LATEST_ID = NAME + KeyState.LATEST;

  public static final byte LATEST_DIGIT = '0' + KeyState.LATEST;

  /** The shared file has so many shares of the memory, each a multiple of 32 bytes. */
  public static final int SHARES = 14;

  private static final int FIRST_SHARES = 12;

  static boolean isNamedBy(TokenInfo info) {
    return FIRST_ID.equals(info.manufacturerID()) || LATEST_ID.equals(info.manufacturerID());
  }

  /** Returns where the digit of the version lies in a TokenInfo of ours. */
  public static OptionalInt versionOffset(byte[] tokenInfo) {
    return TokenInfo.manufacturerSuffixOffset(tokenInfo, NAME.getBytes(US_ASCII));
  }

  @Override
  public boolean isOurs() {
    return true;
  }

  /** The first release would take a later key's metadata for damaged, so it gets none. */
  @Override
  public int keyVersion() {
    return FIRST_ID.equals(info.manufacturerID()) ? KeyState.FIRST : KeyState.LATEST;
  }

  @Override
  public boolean isSizeOfSharedFile(int size) {
    return size > 0 && (size % (32 * SHARES) == 0 || size % (32 * FIRST_SHARES) == 0);
  }

  /** Locking is the commit of an initialisation. */
  @Override
  public boolean isInitialised() throws IOException {
    return !session.isUnlocked(location);
  }

  @Override
  public FileInfo.Structure structureOf(FilePath directoryFile) {
    if (!FileIds.FIXED.contains(directoryFile.lastId())) {
      return FileInfo.Structure.UNKNOWN;
    }
    return info.recordInfo() != null && directoryFile.lastId() != Location.UNUSED_SPACE
        ? FileInfo.Structure.LINEAR_VARIABLE
        : FileInfo.Structure.TRANSPARENT;
  }

  @Override
  public boolean isTruncated(Pkcs15Object entry) {
    return entry.typeAttributes() instanceof TypeAttributes.Absent;
  }

  /** Initialisation declares AES only if the card reports that it takes AES-128. */
  @Override
  public boolean declaresKey(Mechanism cipher, int length) {
    return cipher == Mechanism.AES && length == 16 && !Mechanisms.aesReferences(info).isEmpty();
  }

  /** The user PIN writes every file but the ODF. */
  @Override
  public Condition updateCondition(FilePath file) throws IOException {
    return file.lastId() == Location.ODF && session.isKnownFamily()
        ? Condition.pin(session.profile().pins().administrator())
        : Condition.ALWAYS;
  }

  @Override
  public Condition deleteCondition(FilePath file) {
    return Condition.ALWAYS;
  }

  @Override
  public List<FilePath> secretFiles() {
    return List.of(location.directory().child(FileIds.SHARED_FILE));
  }

  @Override
  public List<Integer> keyPinReferences() {
    return IntStream.rangeClosed(0x10, 0x1F).boxed().toList();
  }

  /** Room for a key's metadata is reserved in the shared file before its key file is created. */
  @Override
  public boolean revealsOrphansIn(int idRange) {
    return idRange == FileIds.KEY_FILES;
  }

  @Override
  public List<Region> toJournal(List<Region> regions, Predicate<FilePath> isSharedOrValueFile) {
    return regions.stream().filter(region -> !isSharedOrValueFile.test(region.file())).toList();
  }

  @Override
  public List<FilePath> toDelete(List<FilePath> orphans) {
    return orphans;
  }
}
