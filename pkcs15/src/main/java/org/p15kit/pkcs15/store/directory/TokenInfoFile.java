package org.p15kit.pkcs15.store.directory;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;
import org.p15kit.ber.Tlv;
import org.p15kit.cardio.apdu.Secrecy;
import org.p15kit.cardio.apdu.StatusException;
import org.p15kit.cardio.iso.FilePath;
import org.p15kit.pkcs15.card.CardFiles;
import org.p15kit.pkcs15.card.FileContent;
import org.p15kit.pkcs15.card.Location;
import org.p15kit.pkcs15.card.Patch;
import org.p15kit.pkcs15.model.PinException;
import org.p15kit.pkcs15.model.TokenException;
import org.p15kit.pkcs15.store.layout.FileIds;
import org.p15kit.pkcs15.store.layout.OwnLayout;
import org.p15kit.pkcs15.syntax.Bytes;
import org.p15kit.pkcs15.syntax.Decoded;
import org.p15kit.pkcs15.syntax.Flags;
import org.p15kit.pkcs15.syntax.GeneralizedTime;
import org.p15kit.pkcs15.syntax.SyntaxException;
import org.p15kit.pkcs15.syntax.TokenFlag;
import org.p15kit.pkcs15.syntax.TokenInfo;

/**
 * EF(TokenInfo) as it was read. One that is missing or damaged gives a warning and a stand-in, so
 * that the card's objects can still be listed.
 *
 * @param info what it says, without the traces of an interrupted change
 * @param bytes the file's content; empty if it could not be read
 * @param wasInterrupted whether it is in our layout, and a change to the card was not finished
 */
public record TokenInfoFile(
    TokenInfo info, Bytes bytes, List<String> warnings, boolean wasInterrupted) {
  private static final byte[] EPOCH = "19700101000000Z".getBytes(US_ASCII);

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

  /** Tells whether the file would show an interrupted change, and shows none. */
  boolean rulesOutGaps() {
    return !wasInterrupted && TokenInfo.lastUpdateOffset(bytes.toArray()).isPresent();
  }

  /** Returns the file as it is to be read once its version of our layout is the latest. */
  TokenInfoFile upgraded() {
    byte[] raised = bytes.toArray();
    OwnLayout.versionOffset(raised).ifPresent(at -> raised[at] = OwnLayout.LATEST_DIGIT);
    return new TokenInfoFile(parse(raised).info, bytes, warnings, wasInterrupted);
  }

  /** Returns the write that gives the card the version that {@link #info} has, if it needs one. */
  @Nullable Patch versionToWrite() {
    OptionalInt at = OwnLayout.versionOffset(bytes.toArray());
    return at.isPresent()
            && OwnLayout.LATEST_ID.equals(info.manufacturerID())
            && bytes.at(at.getAsInt()) != OwnLayout.LATEST_DIGIT
        ? Patch.ofByte(at.getAsInt(), OwnLayout.LATEST_DIGIT)
        : null;
  }

  /** Returns the file after its version and this text for lastUpdate have been written. */
  TokenInfoFile withLastUpdate(byte[] text) {
    byte[] written = bytes.toArray();
    System.arraycopy(
        text, 0, written, TokenInfo.lastUpdateOffset(written).orElseThrow(), text.length);
    Patch version = versionToWrite();
    if (version != null) {
      written[version.offset()] = version.bytes()[0];
    }
    return parse(written);
  }

  /** Returns the bytes with a torn version as the latest, and a valid lastUpdate. */
  private static byte[] mended(byte[] bytes) {
    byte[] mended = bytes.clone();
    OptionalInt version = OwnLayout.versionOffset(bytes);
    if (version.isPresent() && Tlv.isPadding(bytes[version.getAsInt()])) {
      mended[version.getAsInt()] = OwnLayout.LATEST_DIGIT;
    }
    OptionalInt time = TokenInfo.lastUpdateOffset(bytes);
    if (version.isPresent() && time.isPresent()) {
      mended[time.getAsInt() + EPOCH.length - 1] = 'Z';
      String text = new String(mended, time.getAsInt(), EPOCH.length, US_ASCII);
      if (new GeneralizedTime(text).instant() == null) {
        System.arraycopy(EPOCH, 0, mended, time.getAsInt(), EPOCH.length);
      }
    }
    return mended;
  }

  static TokenInfoFile parse(byte[] bytes) {
    try {
      byte[] mended = mended(bytes);
      Decoded<TokenInfo> decoded = TokenInfo.read(mended);
      List<String> warnings =
          decoded.warnings().stream().map(each -> "TokenInfo: " + each).toList();
      return new TokenInfoFile(
          decoded.value(), Bytes.of(bytes), warnings, !Arrays.equals(bytes, mended));
    } catch (SyntaxException e) {
      return damaged(e.getMessage());
    }
  }

  private static TokenInfoFile damaged(@Nullable String why) {
    // Read-only, since the lost TokenInfo may have said so.
    TokenInfo none =
        TokenInfo.of(Bytes.EMPTY, null, null, Flags.of(TokenFlag.READONLY), null, List.of(), null);
    return new TokenInfoFile(none, Bytes.EMPTY, List.of("TokenInfo is unreadable: " + why), false);
  }
}
