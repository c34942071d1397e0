package org.p15kit.pkcs15.store;

import java.io.IOException;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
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
import org.p15kit.pkcs15.syntax.DirectoryKind;
import org.p15kit.pkcs15.syntax.ObjectClass;
import org.p15kit.pkcs15.syntax.ObjectFlag;
import org.p15kit.pkcs15.syntax.Pkcs15Object;
import org.p15kit.pkcs15.syntax.Pkcs15Objects;

/**
 * Compares files' access conditions with annex B. What anyone may write, and a secret that anyone
 * may read, is a fault; the annex's other recommendations give notes.
 */
final class AccessCheck {
  private final Catalog catalog;
  private final Permissions permissions;
  private final Set<Finding> findings = new LinkedHashSet<>();

  AccessCheck(Catalog catalog, Permissions permissions) {
    this.catalog = catalog;
    this.permissions = permissions;
  }

  Collection<Finding> run() throws IOException {
    if (catalog.session().profile() == null) {
      add(Kind.NOTE, "the access conditions of this unknown card were not checked");
      return findings;
    }
    if (catalog.isUnlocked()) {
      add(Kind.ACCESS, "the card was never finalised, so it enforces no access condition");
    }
    guarded(FilePath.MF, "the MF", true);
    guarded(Location.DIR, "EF(DIR)", true);
    guarded(catalog.directory(), "the application's DF", false);
    Location location = catalog.header().location();
    guarded(catalog.resolve(location.tokenInfo()), "TokenInfo", false);
    guarded(catalog.resolve(location.unusedSpace()), "UnusedSpace", false);
    guarded(catalog.resolve(location.odf()), "the ODF", true);
    for (Pkcs15Objects entry : catalog.odf().values()) {
      boolean trusted =
          entry.kind() == DirectoryKind.TRUSTED_CERTIFICATES
              || entry.kind() == DirectoryKind.TRUSTED_PUBLIC_KEYS;
      guarded(catalog.resolve(entry.path()), Catalog.name(entry), trusted);
    }
    for (Claim claim : Claim.all(catalog)) {
      if (claim.owner() != null && !Pending.isNote(claim.owner())) {
        value(claim.region().file(), claim.owner());
      }
    }
    return findings;
  }

  private void guarded(@Nullable FilePath file, String name, boolean byOfficer) throws IOException {
    FileAccess access = file == null ? null : permissions.of(file);
    if (access == null) {
      return;
    }
    List<Pkcs15Object> all = catalog.objects(ObjectClass.AUTH_OBJECT);
    if (access.update().always()) {
      add(Kind.ACCESS, "anyone may change " + name + " without a PIN");
    } else if (byOfficer
        && PinEntries.first(all, PinRole.SO) != null
        && permissions.named(access.update()).stream()
            .anyMatch(pin -> PinEntries.role(pin) == PinRole.USER)) {
      add(Kind.NOTE, "the user may change " + name + ", which annex B keeps for the issuer");
    }
  }

  private void value(FilePath file, Pkcs15Object object) throws IOException {
    FileAccess access = permissions.of(file);
    boolean isDirectory =
        catalog
            .files()
            .knownInfo(file)
            .filter(i -> i.structure() == FileInfo.Structure.DIRECTORY)
            .isPresent();
    if (access == null || isDirectory) {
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
    findings.add(new Finding(kind, message, false));
  }
}
