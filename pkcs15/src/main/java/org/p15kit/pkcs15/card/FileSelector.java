package org.p15kit.pkcs15.card;

import java.io.IOException;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.p15kit.cardio.apdu.Command;
import org.p15kit.cardio.apdu.Response;
import org.p15kit.cardio.apdu.Secrecy;
import org.p15kit.cardio.apdu.StatusException;
import org.p15kit.cardio.apdu.StatusWord;
import org.p15kit.cardio.iso.FileInfo;
import org.p15kit.cardio.iso.FilePath;
import org.p15kit.cardio.iso.IsoCard;

/**
 * Selects files, and remembers what is selected so that no SELECT is sent twice. A card of a known
 * family gets only the forms that all of them take: P2=00 with Le, and no P1 of 1 to 3.
 */
final class FileSelector {
  private static final int BY_ID = 0x00;
  private static final int EF_BY_ID = 0x02;
  private static final int DF_BY_ID = 0x01;
  private static final int BY_NAME = 0x04;
  private static final int BY_PATH = 0x08;
  private static final int FCI = 0x00;
  private static final int FCP = 0x04;
  private static final int NO_ANSWER = 0x0C;

  /** Stand-in file ids for DFs that are known only by name start here. They are never sent. */
  private static final int FIRST_ALIAS = 0xFF00;

  private final IsoCard card;

  /** Cards of no known family each take only some forms of SELECT, so others are tried. */
  private final boolean tryOtherForms;

  private final Map<FilePath, byte[]> names = new HashMap<>();
  private final Logins logins;

  // The P2 that last worked, with control information asked for and without.
  private int p2WithInfo = FCI;
  private int p2WithoutInfo;

  private @Nullable FilePath directory;
  private @Nullable FilePath file;

  FileSelector(IsoCard card, boolean tryOtherForms, Logins logins) {
    this.card = card;
    this.tryOtherForms = tryOtherForms;
    this.logins = logins;
    this.p2WithoutInfo = tryOtherForms ? NO_ANSWER : FCI;
  }

  /**
   * Selects the DF that has a name. Where it lies is not known until {@link #bindName} is called.
   * SELECT by name may end a login, so while there is one, the DF's path is tried first.
   */
  Optional<FileInfo> byName(byte[] name) throws IOException {
    forget();
    FilePath path = logins.pathInsteadOf(name);
    Optional<FileInfo> found = path == null ? Optional.empty() : atPath(path, name);
    if (found.isEmpty()) {
      found = sendSelect(BY_NAME, name, true);
      found
          .filter(info -> isNamed(info, name))
          .ifPresent(info -> logins.rememberDirectory(name, info));
    }
    return found;
  }

  /** Records that the DF just selected by name goes by this path. */
  void bindName(FilePath path, byte[] name) {
    names.put(path, name.clone());
    setCurrent(path, null);
  }

  /** Returns a path for a DF that is known only by its name, making one up if need be. */
  FilePath pathOf(byte[] name) {
    for (Map.Entry<FilePath, byte[]> known : names.entrySet()) {
      if (Arrays.equals(known.getValue(), name)) {
        return known.getKey();
      }
    }
    FilePath alias = FilePath.MF.child(FIRST_ALIAS + names.size() % 0xFF);
    names.put(alias, name.clone());
    return alias;
  }

  Optional<FileInfo> select(FilePath path, boolean isDirectory, boolean wantInfo)
      throws IOException {
    byte[] name = names.get(path);
    boolean isChild = path.size() > 1 && path.parent().equals(directory);
    if (!isChild && path.size() > 1 && names.containsKey(path.parent())) {
      isChild = select(path.parent(), true, false).isPresent();
    }
    FilePath before = directory;
    forget();
    Optional<FileInfo> found;
    if (name != null) {
      found = byName(name);
    } else if (isChild || path.size() == 1) {
      found = child(path.lastId(), isDirectory, wantInfo);
    } else {
      found = byPath(path, wantInfo);
      if (found.isEmpty() && tryOtherForms) {
        before = null;
        found = walk(path, isDirectory, wantInfo);
      }
    }
    if (found.isEmpty()) {
      // A SELECT by id that fails leaves the current DF as it was.
      directory = isChild ? before : null;
    } else if (isDirectory
        || path.size() == 1
        || found.get().structure() == FileInfo.Structure.DIRECTORY) {
      setCurrent(path, null);
    } else {
      setCurrent(path.parent(), path);
    }
    return found;
  }

  boolean isCurrent(FilePath path) {
    return path.equals(file);
  }

  boolean isIn(FilePath path) {
    return path.equals(directory);
  }

  void setCurrent(@Nullable FilePath newDirectory, @Nullable FilePath newFile) {
    directory = newDirectory;
    file = newFile;
  }

  void forget() {
    setCurrent(null, null);
  }

  /** Forgets the names of DFs that were erased. */
  void forgetNames() {
    names.clear();
    logins.cardErased();
  }

  private Optional<FileInfo> atPath(FilePath path, byte[] name) throws IOException {
    try {
      return byPath(path, true).filter(info -> isNamed(info, name));
    } catch (StatusException otherApplet) {
      return Optional.empty();
    }
  }

  /** A card of a known family need not repeat the name: its DFs lie where their ids say. */
  private boolean isNamed(FileInfo info, byte[] name) {
    return info.dfName().map(stated -> Arrays.equals(stated, name)).orElse(!tryOtherForms);
  }

  private Optional<FileInfo> byPath(FilePath path, boolean wantInfo) throws IOException {
    byte[] bytes = path.bytes();
    return sendSelect(BY_PATH, Arrays.copyOfRange(bytes, 2, bytes.length), wantInfo);
  }

  private Optional<FileInfo> walk(FilePath path, boolean isDirectory, boolean wantInfo)
      throws IOException {
    for (int i = 0; i < path.size() - 1; i++) {
      if (child(path.id(i), true, false).isEmpty()) {
        return Optional.empty();
      }
    }
    return child(path.lastId(), isDirectory, wantInfo);
  }

  private Optional<FileInfo> child(int id, boolean isDirectory, boolean wantInfo)
      throws IOException {
    byte[] bytes = FilePath.of(id).bytes();
    Optional<FileInfo> found = sendSelect(BY_ID, bytes, wantInfo);
    return found.isEmpty() && tryOtherForms
        ? sendSelect(isDirectory ? DF_BY_ID : EF_BY_ID, bytes, wantInfo)
        : found;
  }

  private Optional<FileInfo> sendSelect(int p1, byte[] data, boolean wantInfo) throws IOException {
    if (data.length > card.limits().commandData()) {
      return Optional.empty();
    }
    Set<Integer> p2Values = new LinkedHashSet<>(List.of(wantInfo ? p2WithInfo : p2WithoutInfo));
    if (tryOtherForms) {
      p2Values.addAll(List.of(FCI, FCP, NO_ANSWER));
    }
    for (int p2 : p2Values) {
      Command select = Command.of(0x00, 0xA4, p1, p2).withData(data, Secrecy.PUBLIC);
      Response response =
          card.send(p2 == NO_ANSWER ? select : select.expecting(256, Secrecy.PUBLIC));
      StatusWord status = response.status();
      if (status.isSuccess() || status.sw1() == 0x62) {
        p2WithInfo = wantInfo ? p2 : p2WithInfo;
        p2WithoutInfo = wantInfo ? p2WithoutInfo : p2;
        return Optional.of(FileInfo.parse(response.data()));
      }
      if (status.equals(StatusWord.FILE_NOT_FOUND)) {
        break;
      }
      // A blank card of a known family may refuse an AID with any status, but not a file id.
      if (!tryOtherForms && p1 != BY_NAME) {
        throw new StatusException("select file " + FilePath.fromBytes(data), status);
      }
    }
    return Optional.empty();
  }
}
