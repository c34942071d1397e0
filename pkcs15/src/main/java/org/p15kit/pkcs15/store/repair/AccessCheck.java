package org.p15kit.pkcs15.store.repair;

import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.p15kit.cardio.iso.FileInfo;
import org.p15kit.cardio.iso.FilePath;
import org.p15kit.pkcs15.card.Location;
import org.p15kit.pkcs15.model.Finding;
import org.p15kit.pkcs15.model.Finding.Kind;
import org.p15kit.pkcs15.model.PinRole;
import org.p15kit.pkcs15.objects.ObjectNames;
import org.p15kit.pkcs15.objects.PinEntries;
import org.p15kit.pkcs15.profile.FileAccess;
import org.p15kit.pkcs15.store.directory.Catalog;
import org.p15kit.pkcs15.store.directory.UsedRegion;
import org.p15kit.pkcs15.store.space.WriteJournal;
import org.p15kit.pkcs15.syntax.DirectoryKind;
import org.p15kit.pkcs15.syntax.ObjectClass;
import org.p15kit.pkcs15.syntax.ObjectFlag;
import org.p15kit.pkcs15.syntax.Pkcs15Object;
import org.p15kit.pkcs15.syntax.Pkcs15Objects;

/**
 * Compares files' access conditions with annex B. What anyone may write, and a secret that anyone
 * may read, is a fault; the annex's other recommendations give notes.
 */
record AccessCheck(Catalog catalog, List<Finding> findings) {
  void run() throws IOException {
    if (!catalog.session().isKnownFamily()) {
      add(Kind.NOTE, "the access conditions of this unknown card were not checked");
      return;
    }
    if (catalog.session().isUnlocked(catalog.location())) {
      add(Kind.ACCESS, "the card was never finalised, so it enforces no access condition");
    }
    checkUpdate(FilePath.MF, "the MF", true);
    checkUpdate(Location.DIR, "EF(DIR)", true);
    checkUpdate(catalog.df(), "the application's DF", false);
    Location location = catalog.location();
    checkUpdate(catalog.resolve(location.tokenInfo()), "TokenInfo", false);
    checkUpdate(catalog.resolve(location.unusedSpace()), "UnusedSpace", false);
    checkUpdate(catalog.resolve(location.odf()), "the ODF", true);
    for (Pkcs15Objects entry : catalog.odf().values()) {
      boolean trusted =
          entry.kind() == DirectoryKind.TRUSTED_CERTIFICATES
              || entry.kind() == DirectoryKind.TRUSTED_PUBLIC_KEYS;
      checkUpdate(catalog.resolve(entry.path()), entry.name(), trusted);
    }
    for (UsedRegion used : catalog.usedRegions()) {
      if (used.owner() != null && !WriteJournal.isEntry(used.owner())) {
        checkValue(used.region().file(), used.owner());
      }
    }
  }

  private void checkUpdate(@Nullable FilePath file, String name, boolean issuerOnly)
      throws IOException {
    FileAccess access = file == null ? null : catalog.access(file).orElse(null);
    if (access == null) {
      return;
    }
    List<Pkcs15Object> all = catalog.pins();
    if (access.update().always()) {
      add(Kind.ACCESS, "anyone may change " + name + " without a PIN");
    } else if (issuerOnly
        && PinEntries.first(all, PinRole.SO) != null
        && catalog.permissions().pinsMeeting(access.update()).stream()
            .anyMatch(pin -> PinEntries.role(pin) == PinRole.USER)) {
      add(Kind.NOTE, "the user may change " + name + ", which annex B keeps for the issuer");
    }
  }

  private void checkValue(FilePath file, Pkcs15Object object) throws IOException {
    FileAccess access = catalog.access(file).orElse(null);
    var structure = catalog.files().cachedInfo(file).map(FileInfo::structure);
    if (access == null || structure.orElse(null) == FileInfo.Structure.DIRECTORY) {
      return;
    }
    boolean secret =
        object.flags().has(ObjectFlag.PRIVATE)
            || object.objectClass() == ObjectClass.SECRET_KEY
            || object.objectClass() == ObjectClass.PRIVATE_KEY;
    if (secret && access.read().always()) {
      add(Kind.ACCESS, "anyone may read or use %s in %s".formatted(ObjectNames.of(object), file));
    }
    if (access.update().always()) {
      add(Kind.ACCESS, "anyone may overwrite %s in %s".formatted(ObjectNames.of(object), file));
    }
  }

  private void add(Kind kind, String message) {
    Finding finding = new Finding(kind, message, false);
    if (!findings.contains(finding)) {
      findings.add(finding);
    }
  }
}
