package org.p15kit.pkcs15.store;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.p15kit.cardio.iso.FilePath;
import org.p15kit.keys.model.Encoding;
import org.p15kit.keys.model.PinPolicy;
import org.p15kit.pkcs15.backend.KeyPin;
import org.p15kit.pkcs15.backend.Labels;
import org.p15kit.pkcs15.card.PinValues;
import org.p15kit.pkcs15.model.RefusedException;
import org.p15kit.pkcs15.objects.PinEntries;
import org.p15kit.pkcs15.profile.CardProfile;
import org.p15kit.pkcs15.profile.PinScheme;
import org.p15kit.pkcs15.syntax.CommonObjectAttributes;
import org.p15kit.pkcs15.syntax.Flags;
import org.p15kit.pkcs15.syntax.ObjectClass;
import org.p15kit.pkcs15.syntax.ObjectFlag;
import org.p15kit.pkcs15.syntax.Path;
import org.p15kit.pkcs15.syntax.PinAttributes;
import org.p15kit.pkcs15.syntax.PinFlag;
import org.p15kit.pkcs15.syntax.Pkcs15Object;

/** The PINs that packages bring for their keys. */
final class KeyPins {
  private static final int DEFAULT_TRIES = 3;

  /** A status word cannot tell of more. */
  private static final int MAX_TRIES = 15;

  private final Edit edit;
  private final Map<KeyPin, Pkcs15Object> created = new LinkedHashMap<>();

  KeyPins(Edit edit) {
    this.edit = edit;
  }

  /** Returns the entries of key PINs that guard nothing. */
  static List<Pkcs15Object> unused(Catalog catalog) throws IOException {
    List<Pkcs15Object> pins = new ArrayList<>(catalog.objects(ObjectClass.AUTH_OBJECT));
    pins.removeIf(pin -> !catalog.isOwn() || !Layout.isKeyPin(pin));
    if (!pins.isEmpty()) {
      for (ObjectClass objectClass : ObjectClass.values()) {
        for (Pkcs15Object object : catalog.entries(objectClass)) {
          pins.removeIf(pin -> PinEntries.id(pin).equals(object.authId()));
        }
      }
    }
    return pins;
  }

  /** Plans creating and verifying a PIN, unless that is planned already, and returns its entry. */
  Pkcs15Object create(KeyPin wanted) throws IOException {
    Pkcs15Object known = created.get(wanted);
    if (known != null) {
      return known;
    }
    CardProfile profile = edit.catalog.session().profile();
    if (profile == null || !profile.createsPins() || !edit.catalog.isOwn()) {
      throw refusal(wanted, "this card cannot be given another PIN");
    }
    PinScheme scheme = profile.pins();
    if (wanted.value().length() > scheme.storedLength()) {
      throw refusal(wanted, "this card's PINs have at most " + scheme.storedLength() + " bytes");
    }
    int reference = freeReference(wanted);
    Pkcs15Object entry = entry(wanted, scheme, reference);
    char[] text = wanted.text();
    byte[] value;
    try {
      value = edit.script.wipeLater(PinValues.encode(entry, text, true));
    } finally {
      Arrays.fill(text, '\0');
    }
    int tries =
        Math.min(
            MAX_TRIES,
            Objects.requireNonNullElse(wanted.policy().maxFailedAttempts(), DEFAULT_TRIES));
    FilePath file = file(reference);
    edit.files.create(
        file,
        profile.fileOverhead(),
        "create the " + PinEntries.name(entry),
        card -> {
          profile.createPin(card, file.lastId(), reference, value, tries);
          return file;
        });
    edit.script.then(() -> edit.pins.verifyJustSet(entry, value));
    created.put(wanted, entry);
    return entry;
  }

  /** Plans listing the created PINs in the AODF. */
  void list() throws IOException {
    edit.directories.append(List.copyOf(created.values()), "list the keys' PINs");
  }

  void removeUnused() throws IOException {
    for (Pkcs15Object pin : unused(edit.catalog)) {
      if (edit.catalog.isComplete()) {
        edit.directories.remove(pin, "remove the " + PinEntries.name(pin));
        remove(PinEntries.rules(pin).pinReference());
      }
    }
  }

  /** Returns the references of key PINs that have a file but no entry. */
  List<Integer> orphanFiles() throws IOException {
    CardProfile profile = edit.catalog.session().profile();
    List<Integer> orphans = new ArrayList<>();
    if (profile != null && profile.createsPins() && edit.catalog.isOwn()) {
      for (int reference = Layout.FIRST_KEY_PIN; reference <= Layout.LAST_KEY_PIN; reference++) {
        if (!isListed(reference) && edit.files.exists(Layout.PIN_FILES + reference)) {
          orphans.add(reference);
        }
      }
    }
    return orphans;
  }

  void removeOrphanFiles() throws IOException {
    for (int reference : orphanFiles()) {
      remove(reference);
    }
  }

  private void remove(int reference) throws IOException {
    if (edit.files.exists(Layout.PIN_FILES + reference)) {
      edit.files.delete(file(reference), "remove a key's PIN");
      edit.script.then(() -> edit.pins.forget(Layout.authId(reference)));
    }
  }

  private int freeReference(KeyPin wanted) throws IOException {
    for (int reference = Layout.FIRST_KEY_PIN; reference <= Layout.LAST_KEY_PIN; reference++) {
      if (!isListed(reference) && !edit.files.exists(Layout.PIN_FILES + reference)) {
        return reference;
      }
    }
    throw refusal(wanted, "the card has as many PINs as it can hold");
  }

  private boolean isListed(int reference) throws IOException {
    List<Pkcs15Object> pins = edit.catalog.objects(ObjectClass.AUTH_OBJECT);
    return PinEntries.byId(pins, Layout.authId(reference)) != null;
  }

  private Pkcs15Object entry(KeyPin wanted, PinScheme scheme, int reference) {
    PinPolicy policy = wanted.policy();
    int min = minLength(wanted);
    int max = Objects.requireNonNullElse(policy.maxLength(), Integer.MAX_VALUE);
    PinAttributes base =
        PinValues.rules(
            scheme, reference, policy.encoding() == Encoding.DECIMAL, min, PinFlag.LOCAL);
    PinAttributes rules =
        PinAttributes.of(
                base.pinFlags(),
                base.pinType(),
                min,
                base.storedLength(),
                Math.min(max, scheme.storedLength()),
                reference,
                base.padChar(),
                Path.of(edit.catalog.directory()))
            .withExtension(PinEntries.extension(policy.encoding()));
    return Pkcs15Object.pin(
        CommonObjectAttributes.of(
            Labels.shorten(wanted.id()),
            Flags.of(ObjectFlag.PRIVATE, ObjectFlag.MODIFIABLE),
            scheme.puk() == null ? null : Layout.PUK),
        Layout.authId(reference),
        rules);
  }

  /** A policy without a least length gets the standard's lowest, unless its own PIN is shorter. */
  private static int minLength(KeyPin wanted) {
    Integer stated = wanted.policy().minLength();
    if (stated != null) {
      return Math.max(1, stated);
    }
    char[] text = wanted.text();
    int characters = Character.codePointCount(text, 0, text.length);
    Arrays.fill(text, '\0');
    return Math.min(characters, PinAttributes.LOWEST_MIN_LENGTH);
  }

  private FilePath file(int reference) {
    return edit.catalog.directory().child(Layout.PIN_FILES + reference);
  }

  private static RefusedException refusal(KeyPin wanted, String why) {
    return new RefusedException(
        RefusedException.Reason.UNSUPPORTED,
        "The package demands that its PIN %s guard a key, but %s. Choose other keys or another card."
            .formatted(Labels.quote(wanted.id()), why));
  }
}
