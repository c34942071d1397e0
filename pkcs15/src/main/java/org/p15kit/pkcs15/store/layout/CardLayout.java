package org.p15kit.pkcs15.store.layout;

import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.p15kit.cardio.iso.FileInfo;
import org.p15kit.cardio.iso.FilePath;
import org.p15kit.pkcs15.card.CardSession;
import org.p15kit.pkcs15.card.Location;
import org.p15kit.pkcs15.card.Region;
import org.p15kit.pkcs15.profile.Condition;
import org.p15kit.pkcs15.profile.Mechanism;
import org.p15kit.pkcs15.syntax.PinAttributes;
import org.p15kit.pkcs15.syntax.Pkcs15Object;
import org.p15kit.pkcs15.syntax.TokenInfo;

/**
 * All that depends on which software laid an application out. It is chosen by what TokenInfo says.
 */
public interface CardLayout {
  static Optional<CardLayout> namedBy(TokenInfo info, CardSession session, Location location) {
    return OwnLayout.isNamedBy(info) && location.directory().equals(Location.DEFAULT)
        ? Optional.of(new OwnLayout(session, location, info))
        : Optional.empty();
  }

  static CardLayout of(TokenInfo info, CardSession session, Location location) {
    return namedBy(info, session, location).orElse(new ForeignLayout(session, location));
  }

  /** Tells whether p15kit laid it out, so that whatever no entry uses was left by p15kit. */
  boolean isOurs();

  /** Returns the version of the metadata that new keys get. */
  int keyVersion();

  /**
   * Tells whether a directory says nothing that the others do not, so a tear in it loses nothing.
   */
  default boolean canRebuild(@Nullable Region directory) {
    return isOurs() && directory != null && directory.file().lastId() == Location.UNUSED_SPACE;
  }

  /** Tells whether a shared file can have this size, so that the card need not be asked. */
  boolean isSizeOfSharedFile(int size);

  /** Tells whether the application's initialisation was finished. If not, the card is blank. */
  boolean isInitialised() throws IOException;

  /** Returns a directory file's structure, or {@code UNKNOWN} if the card must be asked. */
  FileInfo.Structure structureOf(FilePath directoryFile);

  /** Tells whether an entry lacks a part that this layout always writes. */
  boolean isTruncated(Pkcs15Object entry);

  /** Tells whether TokenInfo proves that the card takes a cipher key, which saves asking it. */
  boolean declaresKey(Mechanism cipher, int length);

  /** Returns what must be verified, after the user PIN, to write a file or create one in a DF. */
  Condition updateCondition(FilePath file) throws IOException;

  /** Returns what must be verified, after the user PIN, to delete a file. */
  Condition deleteCondition(FilePath file) throws IOException;

  /** Returns the shared files that are set aside for secrets, listed in UnusedSpace or not. */
  List<FilePath> secretFiles();

  /** Returns the references that are set aside for the PINs that come with keys. */
  List<Integer> keyPinReferences();

  /** Tells whether a file has an id that is set aside for such PINs. */
  default boolean isKeyPinFile(FilePath file) {
    return !keyPinReferences().isEmpty() && FileIds.rangeOf(file) == FileIds.PIN_FILES;
  }

  /** Tells whether an entry is that of a PIN which came with a key. */
  default boolean isKeyPin(Pkcs15Object pin) {
    PinAttributes rules = pin.pinAttributes();
    return rules != null
        && keyPinReferences().contains(rules.pinReference())
        && FileIds.authId(rules.pinReference()).equals(pin.iD());
  }

  /**
   * Tells whether an orphaned file in a range of ids always comes with a leak or an orphaned entry,
   * so that the card need not be searched for one while the directories show neither.
   */
  boolean revealsOrphansIn(int idRange);

  /** Returns the regions that need a journal entry while they are written or erased. */
  List<Region> toJournal(List<Region> regions, Predicate<FilePath> isSharedOrValueFile);

  /** Returns those of the orphaned files with our ids that may be deleted unasked. */
  List<FilePath> toDelete(List<FilePath> orphans) throws IOException;
}
