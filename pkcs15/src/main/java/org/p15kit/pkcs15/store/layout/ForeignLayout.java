package org.p15kit.pkcs15.store.layout;

import java.io.IOException;
import java.util.List;
import java.util.function.Predicate;
import org.p15kit.cardio.apdu.Secrecy;
import org.p15kit.cardio.apdu.StatusException;
import org.p15kit.cardio.iso.FileInfo;
import org.p15kit.cardio.iso.FilePath;
import org.p15kit.pkcs15.card.CardSession;
import org.p15kit.pkcs15.card.FileContent;
import org.p15kit.pkcs15.card.Location;
import org.p15kit.pkcs15.card.Region;
import org.p15kit.pkcs15.model.PinException;
import org.p15kit.pkcs15.profile.Condition;
import org.p15kit.pkcs15.profile.FileAccess;
import org.p15kit.pkcs15.profile.Mechanism;
import org.p15kit.pkcs15.syntax.Pkcs15Object;

/**
 * An application that other software laid out. The card is asked about every file, and whatever no
 * entry uses may belong to the issuer.
 */
record ForeignLayout(CardSession session, Location location) implements CardLayout {
  @Override
  public boolean isOurs() {
    return false;
  }

  @Override
  public int keyVersion() {
    return KeyState.LATEST;
  }

  @Override
  public boolean isSizeOfSharedFile(int size) {
    return false;
  }

  @Override
  public boolean isInitialised() {
    return true;
  }

  @Override
  public FileInfo.Structure structureOf(FilePath directoryFile) {
    return FileInfo.Structure.UNKNOWN;
  }

  @Override
  public boolean isTruncated(Pkcs15Object entry) {
    return false;
  }

  @Override
  public boolean declaresKey(Mechanism cipher, int length) {
    return false;
  }

  @Override
  public Condition updateCondition(FilePath file) throws IOException {
    return session.access(location, file).map(FileAccess::update).orElse(Condition.ALWAYS);
  }

  @Override
  public Condition deleteCondition(FilePath file) throws IOException {
    return session.access(location, file).map(FileAccess::delete).orElse(Condition.ALWAYS);
  }

  @Override
  public List<FilePath> secretFiles() {
    return List.of();
  }

  @Override
  public List<Integer> keyPinReferences() {
    return List.of();
  }

  @Override
  public boolean revealsOrphansIn(int idRange) {
    return false;
  }

  @Override
  public List<Region> toJournal(List<Region> regions, Predicate<FilePath> isSharedOrValueFile) {
    return regions;
  }

  /** The files count as ours if one of them is blank or begins with a key's state. */
  @Override
  public List<FilePath> toDelete(List<FilePath> orphans) throws IOException {
    for (FilePath file : orphans) {
      try {
        byte[] start = session.files().read(new Region(file, 0, KeyState.LENGTH), Secrecy.SECRET);
        boolean isKey = KeyState.begins(start);
        if (FileContent.isBlank(start) || isKey) {
          return orphans;
        }
      } catch (StatusException | PinException unreadable) {
        // A key file cannot be read, so it shows nothing either way.
      }
    }
    return List.of();
  }
}
