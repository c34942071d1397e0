package org.p15kit.pkcs15.card;

import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.p15kit.cardio.iso.FileInfo;
import org.p15kit.cardio.iso.FilePath;
import org.p15kit.pkcs15.syntax.Bytes;
import org.p15kit.pkcs15.syntax.Ddo;
import org.p15kit.pkcs15.syntax.Path;

/**
 * Where a PKCS #15 application may lie.
 *
 * @param info the DF's control information, if it was selected
 * @param ddo EF(DIR)'s paths for the ODF, TokenInfo and UnusedSpace, if it gives any
 */
public record Location(
    FilePath directory, @Nullable FileInfo info, @Nullable Ddo ddo, List<String> warnings) {
  /** The standard's application identifier. */
  public static final Bytes AID = Bytes.fromHex("A000000063504B43532D3135");

  public static final FilePath DEFAULT = FilePath.MF.child(0x5015);
  public static final FilePath DIR = FilePath.MF.child(0x2F00);
  public static final int ODF = 0x5031;
  public static final int TOKEN_INFO = 0x5032;
  public static final int UNUSED_SPACE = 0x5033;

  /** Selects the DF that has an AID, and returns its location; null if the card has none. */
  static @Nullable Location byName(
      CardFiles files, Bytes aid, @Nullable FilePath path, @Nullable Ddo ddo, List<String> warnings)
      throws IOException {
    FileSelector selector = files.selector();
    FileInfo info = selector.byName(aid.toArray()).orElse(null);
    if (info == null) {
      return null;
    }
    FilePath directory = path != null ? path : likelyPath(aid, info);
    if (directory == null) {
      directory = selector.pathOf(aid.toArray());
    }
    selector.bindName(directory, aid.toArray());
    return new Location(directory, info, ddo, warnings);
  }

  /** Returns the path of a DF that was selected by name, taking it for a child of the MF. */
  static @Nullable FilePath likelyPath(Bytes aid, FileInfo info) {
    if (info.fileId().isPresent()) {
      return FilePath.MF.resolve(FilePath.of(info.fileId().getAsInt()));
    }
    return aid.equals(AID) ? DEFAULT : null;
  }

  public Path odf() {
    return orDefault(ddo == null ? null : ddo.odfPath(), ODF);
  }

  public Path tokenInfo() {
    return orDefault(ddo == null ? null : ddo.tokenInfoPath(), TOKEN_INFO);
  }

  public Path unusedSpace() {
    return orDefault(ddo == null ? null : ddo.unusedPath(), UNUSED_SPACE);
  }

  /** Returns the absolute path of a file, or null if the path names none. */
  public @Nullable FilePath resolve(Path path, CardFiles files) {
    Bytes aid = path.aid();
    FilePath base = aid == null ? directory : files.selector().pathOf(aid.toArray());
    FilePath file = path.file();
    if (file == null) {
      return aid != null && path.path().isEmpty() ? base : null;
    }
    return base.resolve(file);
  }

  private Path orDefault(@Nullable Path given, int id) {
    return given != null && given.file() != null ? given : Path.of(directory.child(id));
  }
}
