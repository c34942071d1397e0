package org.p15kit.pkcs15.store.repair;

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
import org.p15kit.pkcs15.card.Region;
import org.p15kit.pkcs15.card.WritePlan;
import org.p15kit.pkcs15.model.ComputedOn;
import org.p15kit.pkcs15.model.Finding;
import org.p15kit.pkcs15.model.Finding.Kind;
import org.p15kit.pkcs15.model.PinException;
import org.p15kit.pkcs15.model.UnreadableException;
import org.p15kit.pkcs15.objects.ObjectCheck;
import org.p15kit.pkcs15.objects.ObjectNames;
import org.p15kit.pkcs15.objects.PinEntries;
import org.p15kit.pkcs15.store.directory.CardDirectory;
import org.p15kit.pkcs15.store.directory.Catalog;
import org.p15kit.pkcs15.store.directory.UsedRegion;
import org.p15kit.pkcs15.store.space.FreeSpace;
import org.p15kit.pkcs15.store.space.ValueFiles;
import org.p15kit.pkcs15.store.space.WriteJournal;
import org.p15kit.pkcs15.store.value.KeyMetadata;
import org.p15kit.pkcs15.store.value.StoredValues;
import org.p15kit.pkcs15.store.write.KeyPins;
import org.p15kit.pkcs15.syntax.Bytes;
import org.p15kit.pkcs15.syntax.ObjectClass;
import org.p15kit.pkcs15.syntax.ObjectFlag;
import org.p15kit.pkcs15.syntax.Pkcs15Object;

/** Checks that a card's entries, files and free space agree. */
public final class ConsistencyCheck {
  private static final String INTERRUPTED = ", left by an interrupted change";

  private final Catalog catalog;
  private final FreeSpace space;
  private final ValueFiles files;
  private final List<Finding> findings = new ArrayList<>();

  /** Reads every directory to the end of its file. */
  public ConsistencyCheck(Catalog catalog) throws IOException {
    this.catalog = catalog;
    this.space = FreeSpace.readThoroughly(catalog);
    // It is only asked which files exist, so its plan stays empty.
    this.files = new ValueFiles(catalog, new WritePlan(catalog.files()));
  }

  public List<Finding> run() throws IOException {
    checkEntries();
    checkValues();
    checkOrphans();
    List<Pkcs15Object> objects = catalog.objects();
    objects.removeIf(WriteJournal::isEntry);
    // Public values are kept out of traces here, since the check is for private keys among them.
    StoredValues values = new StoredValues(catalog);
    findings.addAll(ObjectCheck.run(objects, object -> values.value(object, Secrecy.SECRET)));
    new AccessCheck(catalog, findings).run();
    new EidCheck(catalog, findings).run();
    return findings;
  }

  /** Returns the objects whose file is missing or ends before their value does. */
  public static List<Pkcs15Object> dangling(Catalog catalog) throws IOException {
    List<Pkcs15Object> dangling = new ArrayList<>();
    for (Pkcs15Object object : catalog.objects()) {
      Region region = catalog.regionOf(object);
      if (region != null && !WriteJournal.isEntry(object)) {
        FileInfo info = catalog.files().info(region.file()).orElse(null);
        if (info == null
            || (!region.isWhole() && region.end() > info.size().orElse(Region.WHOLE))) {
          dangling.add(object);
        }
      }
    }
    return dangling;
  }

  /**
   * Tells whether repair may drop a dangling entry. A private key's file, or any file of an unknown
   * card, may exist and merely refuse to be selected.
   */
  public static boolean isRemovable(Catalog catalog, Pkcs15Object object) throws IOException {
    return catalog.session().isKnownFamily()
        && object.objectClass() != ObjectClass.PRIVATE_KEY
        && object.flags().has(ObjectFlag.MODIFIABLE);
  }

  private void checkEntries() throws IOException {
    catalog.failures().forEach(failure -> add(Kind.BAD_ENTRY, failure, false));
    boolean isReadable = !catalog.tokenInfoFile().bytes().isEmpty();
    for (String warning : catalog.tokenInfoFile().warnings()) {
      add(isReadable ? Kind.NOTE : Kind.BAD_ENTRY, warning, false);
    }
    if (catalog.tokenInfoFile().wasInterrupted()) {
      add(Kind.ORPHAN, "an unfinished lastUpdate in TokenInfo" + INTERRUPTED, true);
    }
    for (CardDirectory<?> directory : catalog.loaded()) {
      if (catalog.layout().canRebuild(directory.region())) {
        // Its faults are among those of the free space.
        continue;
      }
      if (new InterruptedChange(catalog).hasOurRemains(directory)) {
        add(Kind.ORPHAN, "part of an entry in " + directory.name() + INTERRUPTED, true);
      }
      directory.warnings().forEach(warning -> findings.add(ObjectCheck.finding(warning)));
      if (directory.file().hasGaps()) {
        add(
            Kind.BAD_ENTRY,
            directory.name() + " has an erased entry that hides later ones from OpenSC",
            directory.region() != null);
      }
    }
    List<Pkcs15Object> pins = catalog.pins();
    for (Pkcs15Object object : catalog.objects()) {
      String name = ObjectNames.of(object);
      if (catalog.layout().isTruncated(object)) {
        add(Kind.BAD_ENTRY, "the entry of " + name + " is cut short", false);
      }
      Bytes authId = object.authId();
      if (authId != null && pins.stream().noneMatch(pin -> authId.equals(pin.iD()))) {
        Kind kind = object.objectClass() == ObjectClass.AUTH_OBJECT ? Kind.NOTE : Kind.DANGLING;
        add(kind, name + " names the PIN " + authId.hex() + ", which no AODF lists", false);
      }
    }
  }

  private void checkValues() throws IOException {
    List<Pkcs15Object> dangling = dangling(catalog);
    for (Pkcs15Object object : dangling) {
      add(
          object.objectClass() == ObjectClass.PRIVATE_KEY ? Kind.NOTE : Kind.DANGLING,
          "%s points at %s, which is not there".formatted(ObjectNames.of(object), object.path()),
          isRemovable(catalog, object));
    }
    checkOverlaps();
    if (catalog.session().verifiedPins().isEmpty()) {
      return;
    }
    KeyMetadata metadata = new KeyMetadata(catalog);
    for (Pkcs15Object key : catalog.objects(ObjectClass.SECRET_KEY)) {
      try {
        if (!dangling.contains(key)) {
          checkSecret(key, metadata);
        }
      } catch (UnreadableException damaged) {
        add(Kind.BAD_ENTRY, requireNonNull(damaged.getMessage()), false);
      } catch (PinException otherPin) {
        add(Kind.NOTE, ObjectNames.of(key) + " was not read, since another PIN guards it", false);
      }
    }
  }

  private void checkOverlaps() throws IOException {
    List<UsedRegion> used = new ArrayList<>(new LinkedHashSet<>(catalog.usedRegions()));
    List<Pkcs15Object> repeated = new InterruptedChange(catalog).repeatedEntries();
    used.removeIf(each -> WriteJournal.isEntry(each.owner()) || repeated.contains(each.owner()));
    for (int i = 0; i < used.size(); i++) {
      UsedRegion one = used.get(i);
      for (UsedRegion other : used.subList(i + 1, used.size())) {
        // Whole files are shared on purpose, as by a private key and its public half.
        if (one.region().overlaps(other.region())
            && !(one.region().isWhole() && other.region().isWhole())) {
          String names = one.name() + " and " + other.name();
          add(Kind.OVERLAP, names + " both use " + other.region(), false);
        }
      }
    }
    space.faults().forEach(fault -> add(Kind.OVERLAP, fault, true));
  }

  /** Reads a key's attributes, and compares a readable secret with its check value. */
  private void checkSecret(Pkcs15Object key, KeyMetadata metadata) throws IOException {
    KeyMetadata.Stored stored = metadata.of(key);
    if (stored != null && stored.counter().isTorn()) {
      add(Kind.ORPHAN, "a torn copy of the counter of " + ObjectNames.of(key) + INTERRUPTED, true);
    }
    if (stored != null && new StoredValues(catalog).computedOn(key) == ComputedOn.HOST) {
      metadata.secret(key).wipe();
    }
  }

  private void checkOrphans() throws IOException {
    InterruptedChange interrupted = new InterruptedChange(catalog);
    boolean repairable = catalog.isComplete();
    for (Pkcs15Object entry : interrupted.repeatedEntries()) {
      add(Kind.ORPHAN, "a second entry for " + ObjectNames.of(entry) + INTERRUPTED, true);
    }
    for (Pkcs15Object entry : interrupted.orphanAttributes()) {
      add(Kind.ORPHAN, ObjectNames.of(entry) + " holds the attributes of no key", repairable);
    }
    for (Pkcs15Object key : interrupted.keysWithSpareAttributes()) {
      add(Kind.ORPHAN, "spare attributes for " + ObjectNames.of(key) + INTERRUPTED, true);
    }
    for (Pkcs15Object entry : interrupted.journalEntries()) {
      add(Kind.ORPHAN, "a note about " + entry.path() + INTERRUPTED, repairable);
    }
    for (Pkcs15Object pin : KeyPins.unused(catalog)) {
      add(Kind.ORPHAN, "the " + PinEntries.name(pin) + " guards no key", repairable);
    }
    List<FilePath> orphans = files.orphans();
    orphans.forEach(file -> add(Kind.ORPHAN, "no entry points at the file " + file, repairable));
    for (int reference : KeyPins.unlisted(catalog, files)) {
      add(Kind.ORPHAN, "an unlisted PIN with reference " + reference + INTERRUPTED, repairable);
    }
    Set<FilePath> known = new HashSet<>(orphans);
    known.addAll(catalog.usedFiles());
    for (FilePath file : files.all()) {
      if (!known.contains(file) && !space.isShared(file) && !catalog.layout().isKeyPinFile(file)) {
        add(Kind.NOTE, "no entry points at " + file + ", which other software made", false);
      }
    }
    for (Region leak : space.leaks()) {
      add(Kind.LEAK, leak + " are neither used nor listed as free", repairable);
    }
  }

  private void add(Kind kind, String message, boolean repairable) {
    findings.add(new Finding(kind, message, repairable));
  }
}
