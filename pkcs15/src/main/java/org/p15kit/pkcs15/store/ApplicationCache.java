package org.p15kit.pkcs15.store;

import java.io.IOException;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.p15kit.cardio.apdu.Secrecy;
import org.p15kit.cardio.apdu.StatusException;
import org.p15kit.cardio.iso.FilePath;
import org.p15kit.pkcs15.card.ApplicationFinder;
import org.p15kit.pkcs15.card.CardPins;
import org.p15kit.pkcs15.card.CardSession;
import org.p15kit.pkcs15.card.Location;
import org.p15kit.pkcs15.card.Region;
import org.p15kit.pkcs15.model.PinException;
import org.p15kit.pkcs15.model.Remedy;
import org.p15kit.pkcs15.model.UnreadableException;
import org.p15kit.pkcs15.store.directory.CardDirectory;
import org.p15kit.pkcs15.store.directory.Catalog;
import org.p15kit.pkcs15.store.space.FreeSpace;
import org.p15kit.pkcs15.store.value.KeyMetadata;
import org.p15kit.pkcs15.syntax.Bytes;
import org.p15kit.pkcs15.syntax.ObjectClass;
import org.p15kit.pkcs15.syntax.Pkcs15Object;
import org.p15kit.pkcs15.syntax.UnusedSpace;

/** The application on a card as far as it has been read within one transaction. */
final class ApplicationCache implements CardPins.Context {
  private final CardSession session;

  private @Nullable Catalog catalog;
  private boolean wasRead;
  private @Nullable KeyMetadata metadata;

  /** What an earlier transaction read, which is believed only as {@link #recallKey} confirms it. */
  private @Nullable Catalog earlier;

  private @Nullable Catalog recalled;
  private final Map<Region, Bytes> earlierMetadata = new HashMap<>();

  ApplicationCache(CardSession session) {
    this.session = session;
  }

  /** Replaces the cached catalog; with null, the card is read again. */
  void replace(@Nullable Catalog known) {
    catalog = known;
    wasRead = known != null;
    earlier = null;
    earlierMetadata.clear();
    forgetKeys();
  }

  /** Ends the transaction. */
  void end() {
    earlier = wasRead ? catalog : earlier;
    catalog = null;
    wasRead = false;
    forgetKeys();
  }

  /**
   * Returns a key that an earlier transaction read, if the card has not been reset since, and still
   * has the key's entry in its place and its metadata before its secret. Until anything else is
   * read, {@link #forUsingKeys} then returns what that transaction read.
   */
  @Nullable Pkcs15Object recallKey(Bytes id) throws IOException {
    Catalog known = earlier;
    if (wasRead
        || known == null
        || !known.hasRead(ObjectClass.SECRET_KEY)
        || !session.isKnownFamily()
        || session.verifiedPins().isEmpty()) {
      return null;
    }
    Pkcs15Object key =
        known.objects(ObjectClass.SECRET_KEY).stream()
            .filter(each -> id.equals(each.iD()))
            .findFirst()
            .orElse(null);
    if (key == null || !KeyMetadata.mayLieBeforeSecret(known, key)) {
      return null;
    }
    forgetKeys();
    Catalog copy = known.copy();
    metadata = new KeyMetadata(copy, earlierMetadata);
    recalled = copy;
    if (copy.isUnchanged(key) && metadata.readBeforeSecret(key)) {
      return key;
    }
    forgetKeys();
    return null;
  }

  /** Returns the catalog, or the one that a key was recalled from. */
  Catalog forUsingKeys() throws IOException {
    return recalled != null ? recalled : catalog();
  }

  private void forgetKeys() {
    if (metadata != null) {
      metadata.wipe();
    }
    metadata = null;
    recalled = null;
  }

  /** Returns the application; null if there is none, or one of ours that was never locked. */
  @Nullable Catalog find() throws IOException {
    if (!wasRead) {
      forgetKeys();
      Catalog found = new ApplicationFinder(session).open(at -> Catalog.open(session, at));
      catalog = found != null && found.layout().isInitialised() ? found : null;
      wasRead = true;
    }
    return catalog;
  }

  Catalog catalog() throws IOException {
    Catalog found = find();
    if (found == null) {
      throw session.isKnownFamily()
          ? new UnreadableException(
              Remedy.INITIALISE,
              "The card holds no finished PKCS #15 application. Initialise it first.")
          : new UnreadableException(
              "The card holds no PKCS #15 application, and is of no family that p15kit knows.");
    }
    return found;
  }

  KeyMetadata metadata() throws IOException {
    if (metadata == null) {
      Catalog read = catalog();
      metadata = new KeyMetadata(read, earlierMetadata);
    }
    return metadata;
  }

  @Override
  public Location location() throws IOException {
    return catalog().location();
  }

  @Override
  public List<Pkcs15Object> authObjects() throws IOException {
    return catalog().pins();
  }

  /** An unknown card's conditions cannot be read, so it is asked for a byte of each shared file. */
  @Override
  public void beforeLogin() throws IOException {
    CardDirectory<UnusedSpace> unused = session.isKnownFamily() ? null : catalog().unused();
    if (unused == null) {
      return;
    }
    Set<FilePath> tried = new HashSet<>(session.readProtectedFiles());
    for (UnusedSpace entry : unused.values()) {
      Region region = FreeSpace.regionOf(catalog(), entry);
      if (region != null && tried.add(region.file()) && needsPin(region.file())) {
        session.readProtectedFiles().add(region.file());
      }
    }
  }

  private boolean needsPin(FilePath file) throws IOException {
    try {
      Arrays.fill(session.files().read(new Region(file, 0, 1), Secrecy.SECRET), (byte) 0);
      return false;
    } catch (PinException refused) {
      return true;
    } catch (StatusException | UnreadableException unusable) {
      return false;
    }
  }
}
