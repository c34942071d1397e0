package org.p15kit.pkcs15.store.write;

import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.p15kit.keys.model.Encoding;
import org.p15kit.keys.model.PinPolicy;
import org.p15kit.pkcs15.backend.KeyPin;
import org.p15kit.pkcs15.backend.Labels;
import org.p15kit.pkcs15.card.CardPins;
import org.p15kit.pkcs15.card.PinValues;
import org.p15kit.pkcs15.card.WritePlan;
import org.p15kit.pkcs15.model.RefusedException;
import org.p15kit.pkcs15.objects.PinEntries;
import org.p15kit.pkcs15.profile.CardProfile;
import org.p15kit.pkcs15.profile.PinScheme;
import org.p15kit.pkcs15.store.directory.Catalog;
import org.p15kit.pkcs15.store.directory.DirectoryEditor;
import org.p15kit.pkcs15.store.layout.FileIds;
import org.p15kit.pkcs15.store.space.ValueFiles;
import org.p15kit.pkcs15.syntax.ObjectClass;
import org.p15kit.pkcs15.syntax.Path;
import org.p15kit.pkcs15.syntax.PinAttributes;
import org.p15kit.pkcs15.syntax.PinFlag;
import org.p15kit.pkcs15.syntax.Pkcs15Object;

/** Plans creating and removing the PINs that packages bring for their keys. */
public final class KeyPins {
  private static final int DEFAULT_TRIES = 3;

  /** A status word cannot report more. */
  private static final int MAX_TRIES = 15;

  private final Catalog catalog;
  private final WritePlan plan;
  private final CardPins pins;
  private final DirectoryEditor directories;
  private final ValueFiles files;
  private final Map<KeyPin, Pkcs15Object> created = new LinkedHashMap<>();

  public KeyPins(
      Catalog catalog,
      WritePlan plan,
      CardPins pins,
      DirectoryEditor directories,
      ValueFiles files) {
    this.catalog = catalog;
    this.plan = plan;
    this.pins = pins;
    this.directories = directories;
    this.files = files;
  }

  /** Returns the entries of key PINs that guard nothing. */
  public static List<Pkcs15Object> unused(Catalog catalog) throws IOException {
    List<Pkcs15Object> pins = catalog.pins();
    pins.removeIf(pin -> !catalog.layout().isKeyPin(pin));
    if (!pins.isEmpty()) {
      for (ObjectClass objectClass : ObjectClass.values()) {
        for (Pkcs15Object object : catalog.entries(objectClass)) {
          pins.removeIf(pin -> PinEntries.id(pin).equals(object.authId()));
        }
      }
    }
    return pins;
  }

  /** Returns the references of key PINs that have a file but no entry. */
  public static List<Integer> unlisted(Catalog catalog, ValueFiles files) throws IOException {
    List<Integer> unlisted = new ArrayList<>();
    for (int reference : references(catalog)) {
      if (!isListed(catalog, reference) && files.exists(FileIds.PIN_FILES + reference)) {
        unlisted.add(reference);
      }
    }
    return unlisted;
  }

  /** Plans creating and verifying a PIN, unless that is planned already, and returns its entry. */
  Pkcs15Object create(KeyPin wanted) throws IOException {
    Pkcs15Object known = created.get(wanted);
    if (known != null) {
      return known;
    }
    if (references(catalog).isEmpty()) {
      throw refusal(wanted, "this card cannot be given another PIN");
    }
    CardProfile profile = catalog.session().profile();
    PinScheme scheme = profile.pins();
    if (wanted.value().length() > scheme.storedLength()) {
      throw refusal(wanted, "this card's PINs have at most " + scheme.storedLength() + " bytes");
    }
    int reference = freeReference(wanted);
    char[] text = plan.secrets.add(wanted.text());
    Pkcs15Object entry = entry(wanted, minLength(wanted.policy(), text), scheme, reference);
    byte[] value = plan.secrets.add(PinValues.encode(entry, text, true));
    int tries = Objects.requireNonNullElse(wanted.policy().maxFailedAttempts(), DEFAULT_TRIES);
    int id = FileIds.PIN_FILES + reference;
    files.create(
        catalog.df().child(id),
        profile.fileOverhead(),
        "create the " + PinEntries.name(entry),
        card -> profile.createPin(card, id, reference, value, Math.min(tries, MAX_TRIES)));
    plan.then(() -> pins.verifyJustSet(entry, value));
    created.put(wanted, entry);
    return entry;
  }

  /** Plans listing the created PINs in the AODF. */
  void listCreated() throws IOException {
    directories.append(List.copyOf(created.values()), "list the keys' PINs");
  }

  void removeUnused() throws IOException {
    for (Pkcs15Object pin : unused(catalog)) {
      if (catalog.isComplete()) {
        directories.remove(pin, "remove the " + PinEntries.name(pin));
        deleteFile(PinEntries.rules(pin).pinReference());
      }
    }
  }

  public void removeUnlisted() throws IOException {
    for (int reference : unlisted(catalog, files)) {
      deleteFile(reference);
    }
  }

  private void deleteFile(int reference) throws IOException {
    if (files.exists(FileIds.PIN_FILES + reference)) {
      files.delete(catalog.df().child(FileIds.PIN_FILES + reference), "remove a key's PIN");
      plan.then(() -> pins.forget(FileIds.authId(reference)));
    }
  }

  private int freeReference(KeyPin wanted) throws IOException {
    for (int reference : references(catalog)) {
      if (!isListed(catalog, reference) && !files.exists(FileIds.PIN_FILES + reference)) {
        return reference;
      }
    }
    throw refusal(wanted, "the card has as many PINs as it can hold");
  }

  /** Returns the references that key PINs can have on this card. */
  private static List<Integer> references(Catalog catalog) throws IOException {
    return catalog.session().profile().createsPins()
        ? catalog.layout().keyPinReferences()
        : List.of();
  }

  private static boolean isListed(Catalog catalog, int reference) throws IOException {
    return PinEntries.byId(catalog.pins(), FileIds.authId(reference)) != null;
  }

  private Pkcs15Object entry(KeyPin wanted, int min, PinScheme scheme, int reference) {
    PinPolicy policy = wanted.policy();
    int max = Objects.requireNonNullElse(policy.maxLength(), Integer.MAX_VALUE);
    boolean numeric = policy.encoding() == Encoding.DECIMAL;
    PinAttributes base = PinValues.rules(scheme, reference, numeric, min, PinFlag.LOCAL);
    PinAttributes rules =
        PinAttributes.of(
            base.pinFlags(),
            base.pinType(),
            min,
            base.storedLength(),
            Math.min(max, scheme.storedLength()),
            reference,
            base.padChar(),
            Path.of(catalog.df()));
    return InitialPins.entry(
        Labels.shorten(wanted.id()),
        FileIds.authId(reference),
        scheme.puk() == null ? null : FileIds.PUK,
        rules.withExtension(PinEntries.extension(policy.encoding())));
  }

  /** A policy without a minimum length gets the standard's lowest, unless its PIN is shorter. */
  private static int minLength(PinPolicy policy, char[] text) {
    Integer stated = policy.minLength();
    int characters = Character.codePointCount(text, 0, text.length);
    return stated != null
        ? Math.max(1, stated)
        : Math.min(characters, PinAttributes.LOWEST_MIN_LENGTH);
  }

  private static RefusedException refusal(KeyPin wanted, String why) {
    return new RefusedException(
        RefusedException.Reason.UNSUPPORTED,
        "The package demands that its PIN %s guard a key, but %s. Choose other keys or another card."
            .formatted(Labels.quote(wanted.id()), why));
  }
}
