package org.p15kit.pkcs15.store;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.p15kit.cardio.apdu.Secrecy;
import org.p15kit.cardio.iso.FileInfo;
import org.p15kit.cardio.iso.FilePath;
import org.p15kit.keys.model.Secret;
import org.p15kit.pkcs15.card.FileContent;
import org.p15kit.pkcs15.model.ComputedOn;
import org.p15kit.pkcs15.model.Finding;
import org.p15kit.pkcs15.model.Finding.Kind;
import org.p15kit.pkcs15.model.PinException;
import org.p15kit.pkcs15.model.UnreadableException;
import org.p15kit.pkcs15.objects.ObjectCheck;
import org.p15kit.pkcs15.objects.ObjectNames;
import org.p15kit.pkcs15.objects.PinEntries;
import org.p15kit.pkcs15.syntax.Bytes;
import org.p15kit.pkcs15.syntax.ObjectClass;
import org.p15kit.pkcs15.syntax.ObjectFlag;
import org.p15kit.pkcs15.syntax.Path;
import org.p15kit.pkcs15.syntax.Pkcs15Object;
import org.p15kit.pkcs15.syntax.TypeAttributes;

/** Checks that a card's entries, files and free space agree. */
final class Checker {
  private static final String INTERRUPTED = ", left by an interrupted change";

  private final Edit edit;
  private final Catalog catalog;
  private final List<Finding> findings = new ArrayList<>();

  /** Nothing that the edit plans is carried out. */
  Checker(Edit edit) {
    this.edit = edit;
    this.catalog = edit.catalog;
  }

  List<Finding> run() throws IOException {
    entries();
    values();
    leftovers();
    objects();
    findings.addAll(new AccessCheck(catalog, edit.permissions).run());
    findings.addAll(new EidCheck(catalog).run());
    return findings;
  }

  /** Returns the objects whose file is missing or ends before their value does. */
  static List<Pkcs15Object> dangling(Catalog catalog) throws IOException {
    List<Pkcs15Object> dangling = new ArrayList<>();
    for (ObjectClass objectClass : ObjectClass.values()) {
      for (Pkcs15Object object : catalog.objects(objectClass)) {
        Region region = Claim.regionOf(catalog, object);
        if (region != null && !Pending.isNote(object)) {
          FileInfo info = catalog.files().info(region.file()).orElse(null);
          if (info == null
              || (!region.isWhole() && region.end() > info.size().orElse(Region.WHOLE))) {
            dangling.add(object);
          }
        }
      }
    }
    return dangling;
  }

  /** A private key's file, or any file of an unknown card, may only be refusing to be selected. */
  static boolean isRemovable(Catalog catalog, Pkcs15Object object) throws IOException {
    return catalog.session().profile() != null
        && object.objectClass() != ObjectClass.PRIVATE_KEY
        && object.flags().has(ObjectFlag.MODIFIABLE);
  }

  private void entries() throws IOException {
    catalog.failures().forEach(failure -> add(Kind.BAD_ENTRY, failure, false));
    boolean described = !catalog.header().bytes().isEmpty();
    for (String warning : catalog.header().warnings()) {
      add(described ? Kind.NOTE : Kind.BAD_ENTRY, warning, false);
    }
    for (Listing<?> listing : catalog.listings()) {
      listing.warnings().forEach(warning -> findings.add(ObjectCheck.finding(warning)));
      if (listing.file().hasHoles()) {
        add(
            Kind.BAD_ENTRY,
            listing.name() + " has an erased entry that hides later ones from OpenSC",
            listing.place() != null);
      }
    }
    List<Pkcs15Object> guards = catalog.objects(ObjectClass.AUTH_OBJECT);
    for (ObjectClass objectClass : ObjectClass.values()) {
      for (Pkcs15Object object : catalog.objects(objectClass)) {
        if (catalog.isOwn() && object.typeAttributes() instanceof TypeAttributes.Absent) {
          add(Kind.BAD_ENTRY, "the entry of " + ObjectNames.of(object) + " is cut short", false);
        }
        Bytes authId = object.authId();
        if (authId != null && guards.stream().noneMatch(guard -> authId.equals(guard.iD()))) {
          add(
              objectClass == ObjectClass.AUTH_OBJECT ? Kind.NOTE : Kind.DANGLING,
              "%s names the PIN %s, which no AODF lists"
                  .formatted(ObjectNames.of(object), authId.hex()),
              false);
        }
      }
    }
  }

  private void values() throws IOException {
    List<Pkcs15Object> dangling = dangling(catalog);
    for (Pkcs15Object object : dangling) {
      add(
          object.objectClass() == ObjectClass.PRIVATE_KEY ? Kind.NOTE : Kind.DANGLING,
          "%s points at %s, which is not there".formatted(ObjectNames.of(object), object.path()),
          isRemovable(catalog, object));
    }
    List<Claim> claims = new ArrayList<>(new LinkedHashSet<>(Claim.all(catalog)));
    claims.removeIf(claim -> Pending.isNote(claim.owner()));
    List<Pkcs15Object> repeated = new Leftovers(catalog).repeatedEntries();
    claims.removeIf(claim -> repeated.contains(claim.owner()));
    for (int i = 0; i < claims.size(); i++) {
      Claim one = claims.get(i);
      for (Claim other : claims.subList(i + 1, claims.size())) {
        // Whole files are shared on purpose, as by a private key and its public half.
        if (one.region().overlaps(other.region())
            && !(one.region().isWhole() && other.region().isWhole())) {
          add(
              Kind.OVERLAP,
              "%s and %s both use %s".formatted(one.name(), other.name(), other.region()),
              false);
        }
      }
    }
    edit.space.faults().forEach(fault -> add(Kind.OVERLAP, fault, true));
    if (edit.pins.verified().isEmpty()) {
      return;
    }
    Cells cells = new Cells(catalog);
    for (Pkcs15Object key : catalog.objects(ObjectClass.SECRET_KEY)) {
      try {
        if (!dangling.contains(key)) {
          secretAndAttributes(key, cells);
        }
      } catch (UnreadableException damaged) {
        add(Kind.BAD_ENTRY, requireNonNull(damaged.getMessage()), false);
      } catch (PinException otherPin) {
        add(Kind.NOTE, ObjectNames.of(key) + " was not read, since another PIN guards it", false);
      }
    }
  }

  private void secretAndAttributes(Pkcs15Object key, Cells cells) throws IOException {
    Cells.Cell cell = cells.of(key);
    KeyValues values = new KeyValues(catalog);
    if (cells.record(key) != null && cell != null && values.computedOn(key) == ComputedOn.HOST) {
      Secret secret = values.secret(key);
      int check = KeyState.check(secret);
      secret.wipe();
      if (cell.state().check() != 0 && cell.state().check() != check) {
        add(
            Kind.BAD_ENTRY,
            "the secret of " + ObjectNames.of(key) + " is not the one written",
            false);
      }
    }
  }

  private void objects() throws IOException {
    List<Pkcs15Object> objects = new ArrayList<>();
    for (ObjectClass objectClass : ObjectClass.values()) {
      objects.addAll(catalog.objects(objectClass));
    }
    objects.removeIf(Pending::isNote);
    findings.addAll(ObjectCheck.run(objects, this::untraced));
  }

  /** Reads a public value as a secret, since the check is for those that should have been one. */
  private byte[] untraced(Pkcs15Object object) throws IOException {
    FilePath file = catalog.resolve(object.path());
    return file != null && object.value() instanceof Path path
        ? FileContent.at(catalog.files(), file, path, Secrecy.SECRET)
        : new KeyValues(catalog).value(object);
  }

  private void leftovers() throws IOException {
    Leftovers leftovers = new Leftovers(catalog);
    boolean sure = catalog.isComplete();
    for (Pkcs15Object entry : leftovers.repeatedEntries()) {
      add(Kind.ORPHAN, "a second entry for " + ObjectNames.of(entry) + INTERRUPTED, true);
    }
    for (Pkcs15Object entry : leftovers.orphanAttributes()) {
      add(Kind.ORPHAN, ObjectNames.of(entry) + " holds the attributes of no key", sure);
    }
    for (Pkcs15Object key : leftovers.keysWithTwoCells()) {
      add(Kind.ORPHAN, "spare attributes for " + ObjectNames.of(key) + INTERRUPTED, true);
    }
    for (Pkcs15Object note : leftovers.pendingNotes()) {
      add(Kind.ORPHAN, "a note about " + note.path() + INTERRUPTED, sure);
    }
    for (Pkcs15Object pin : KeyPins.unused(catalog)) {
      add(Kind.ORPHAN, "the " + PinEntries.name(pin) + " guards no key", sure);
    }
    List<FilePath> orphans = edit.files.orphans();
    orphans.forEach(file -> add(Kind.ORPHAN, "no entry points at the file " + file, sure));
    for (int reference : new KeyPins(edit).orphanFiles()) {
      add(Kind.ORPHAN, "an unlisted PIN with reference " + reference + INTERRUPTED, sure);
    }
    Set<FilePath> known = new HashSet<>(orphans);
    Claim.regions(catalog).forEach(region -> known.add(region.file()));
    for (FilePath file : edit.files.all()) {
      boolean pin = catalog.isOwn() && (file.lastId() & 0xFF00) == Layout.PIN_FILES;
      if (!known.contains(file) && !edit.space.isPool(file) && !pin) {
        add(Kind.NOTE, "no entry points at " + file + ", which other software made", false);
      }
    }
    for (Region leak : edit.space.leaks()) {
      add(Kind.LEAK, leak + " are neither used nor listed as free", sure);
    }
  }

  private void add(Kind kind, String message, boolean repairable) {
    findings.add(new Finding(kind, message, repairable));
  }
}
