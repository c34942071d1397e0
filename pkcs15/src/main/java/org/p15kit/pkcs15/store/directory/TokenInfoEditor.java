package org.p15kit.pkcs15.store.directory;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.time.Instant;
import java.util.List;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;
import org.p15kit.cardio.apdu.Secrecy;
import org.p15kit.cardio.apdu.StatusException;
import org.p15kit.pkcs15.card.Patch;
import org.p15kit.pkcs15.card.Region;
import org.p15kit.pkcs15.card.WritePlan;
import org.p15kit.pkcs15.model.PinException;
import org.p15kit.pkcs15.syntax.GeneralizedTime;
import org.p15kit.pkcs15.syntax.TokenInfo;

/**
 * Plans the writes to TokenInfo around one change. lastUpdate comes first, so that other software's
 * caches expire even if the change fails. In our layout it lacks its closing Z for as long as a
 * directory may have a gap, which tells readers not to stop at blank bytes.
 */
final class TokenInfoEditor {
  private final Catalog catalog;
  private final WritePlan plan;

  /** The time of the change, until writing it is planned; null if none is to be written. */
  private @Nullable Instant now;

  private @Nullable Region lastUpdate;
  private byte[] time = new byte[0];
  private boolean expectsGaps;

  TokenInfoEditor(Catalog catalog, WritePlan plan, @Nullable Instant now) {
    this.catalog = catalog;
    this.plan = plan;
    this.now = now;
    this.expectsGaps = catalog.tokenInfoFile().wasInterrupted();
  }

  /** Plans what precedes the first change to a directory, unless that is planned already. */
  void begin() throws IOException {
    Instant clock = now;
    now = null;
    TokenInfoFile file = catalog.tokenInfoFile();
    Region region = catalog.regionOf(catalog.location().tokenInfo());
    if (clock == null || region == null || !catalog.permissions().mayUpdate(region.file())) {
      return;
    }
    OptionalInt offset = TokenInfo.lastUpdateOffset(file.bytes().toArray());
    if (offset.isPresent()) {
      Region at =
          new Region(region.file(), region.offset() + offset.getAsInt(), GeneralizedTime.LENGTH);
      Instant before =
          file.info().lastUpdate() instanceof GeneralizedTime was ? was.instant() : null;
      boolean isLater = before == null || before.isBefore(clock.minusSeconds(1));
      time =
          GeneralizedTime.of(isLater ? clock : requireNonNull(before).plusSeconds(1))
              .text()
              .getBytes(US_ASCII);
      lastUpdate = at;
      // Whether gaps are expected is known only when the whole change is planned.
      plan.add(at.file(), "note the time of the change", time.length, () -> write(at, opening()));
    }
    Patch version = file.versionToWrite();
    if (version != null) {
      plan.write(region.file(), List.of(version), "note the layout's version");
    }
  }

  /** Records that the change erases entries. */
  void expectGaps() {
    expectsGaps |= catalog.layout().isOurs();
  }

  /** Plans what follows the last change, and tells the catalog what TokenInfo then holds. */
  void finish(boolean gapsRemain) throws IOException {
    if (catalog.tokenInfoFile().wasInterrupted()) {
      begin();
    }
    Region at = lastUpdate;
    if (at == null) {
      return;
    }
    if (expectsGaps && !gapsRemain) {
      plan.add(at.file(), "note that the change is done", time.length, () -> write(at, time));
    }
    catalog.setTokenInfo(catalog.tokenInfoFile().withLastUpdate(gapsRemain ? opening() : time));
  }

  private byte[] opening() {
    byte[] text = time.clone();
    if (expectsGaps) {
      text[text.length - 1] = 0;
    }
    return text;
  }

  private void write(Region at, byte[] text) throws IOException {
    int offset = at.offset();
    try {
      catalog
          .files()
          .runOnFile(at.file(), offset, ef -> ef.updateBinary(offset, text, Secrecy.PUBLIC));
    } catch (PinException | StatusException refused) {
      // An unknown card's conditions could not be checked beforehand, and the change can go on.
      if (catalog.session().isKnownFamily()) {
        throw refused;
      }
    }
  }
}
