package org.p15kit.pkcs15.store.directory;

import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.p15kit.cardio.apdu.Secrecy;
import org.p15kit.cardio.apdu.StatusException;
import org.p15kit.cardio.iso.FilePath;
import org.p15kit.pkcs15.card.CardFiles;
import org.p15kit.pkcs15.card.FileContent;
import org.p15kit.pkcs15.card.Location;
import org.p15kit.pkcs15.model.PinException;
import org.p15kit.pkcs15.model.TokenException;
import org.p15kit.pkcs15.store.layout.FileIds;
import org.p15kit.pkcs15.syntax.Bytes;
import org.p15kit.pkcs15.syntax.Decoded;
import org.p15kit.pkcs15.syntax.Flags;
import org.p15kit.pkcs15.syntax.SyntaxException;
import org.p15kit.pkcs15.syntax.TokenFlag;
import org.p15kit.pkcs15.syntax.TokenInfo;

/**
 * EF(TokenInfo) as it was read. One that is missing or damaged gives a warning and a stand-in, so
 * that the card's objects can still be listed.
 *
 * @param bytes the file's content; empty if it could not be read
 */
public record TokenInfoFile(TokenInfo info, Bytes bytes, List<String> warnings) {
  static TokenInfoFile read(CardFiles files, Location location) throws IOException {
    FilePath file = location.resolve(location.tokenInfo(), files);
    try {
      return file == null || files.info(file).isEmpty()
          ? damaged("the file is missing")
          : parse(FileContent.at(files, file, location.tokenInfo(), Secrecy.PUBLIC));
    } catch (StatusException | TokenException refused) {
      return damaged(refused.getMessage());
    }
  }

  /** Reads with one command the file that has the short id which we give to TokenInfo. */
  static TokenInfoFile readByShortId(CardFiles files, Location location) throws IOException {
    int id = FileIds.shortId(Location.TOKEN_INFO);
    int most = files.limits().responseData();
    try {
      FilePath df = location.directory();
      return parse(
          files.queryIn(df, card -> card.shortFile(id).readBinary(0, most, Secrecy.PUBLIC)));
    } catch (StatusException | PinException refused) {
      return damaged(refused.getMessage());
    }
  }

  private static TokenInfoFile parse(byte[] bytes) {
    try {
      Decoded<TokenInfo> decoded = TokenInfo.read(bytes);
      List<String> warnings =
          decoded.warnings().stream().map(each -> "TokenInfo: " + each).toList();
      return new TokenInfoFile(decoded.value(), Bytes.of(bytes), warnings);
    } catch (SyntaxException e) {
      return damaged(e.getMessage());
    }
  }

  private static TokenInfoFile damaged(@Nullable String why) {
    // Read-only, since the lost TokenInfo may have said so.
    TokenInfo none =
        TokenInfo.of(Bytes.EMPTY, null, null, Flags.of(TokenFlag.READONLY), null, List.of(), null);
    return new TokenInfoFile(none, Bytes.EMPTY, List.of("TokenInfo is unreadable: " + why));
  }
}
