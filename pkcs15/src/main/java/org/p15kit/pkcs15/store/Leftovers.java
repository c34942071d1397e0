package org.p15kit.pkcs15.store;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
import org.p15kit.cardio.apdu.Secrecy;
import org.p15kit.cardio.apdu.StatusException;
import org.p15kit.cardio.iso.FilePath;
import org.p15kit.pkcs15.model.PinException;
import org.p15kit.pkcs15.objects.KeyEntries;
import org.p15kit.pkcs15.syntax.ObjectClass;
import org.p15kit.pkcs15.syntax.Pkcs15Object;

/** Finds what an interrupted change leaves behind. None of it hides or harms a key. */
final class Leftovers {
  private final Catalog catalog;

  Leftovers(Catalog catalog) {
    this.catalog = catalog;
  }

  /** Tells whether anything shows, without asking the card for more than its directories. */
  boolean show(FreeSpace space) throws IOException {
    return !repeatedEntries().isEmpty()
        || !orphanAttributes().isEmpty()
        || !keysWithTwoCells().isEmpty()
        || !pendingNotes().isEmpty()
        || !KeyPins.unused(catalog).isEmpty()
        || !space.leaks().isEmpty()
        || (catalog.isOwn()
            && catalog.listings().stream().anyMatch(each -> each.file().hasHoles()));
  }

  /** Returns the entries that repeat or would succeed an earlier one. */
  List<Pkcs15Object> repeatedEntries() throws IOException {
    List<Pkcs15Object> repeated = new ArrayList<>();
    for (ObjectClass objectClass : ObjectClass.values()) {
      Set<Pkcs15Object> counted = Collections.newSetFromMap(new IdentityHashMap<>());
      counted.addAll(catalog.objects(objectClass));
      for (Pkcs15Object entry : catalog.entries(objectClass)) {
        if (!counted.remove(entry)) {
          repeated.add(entry);
        }
      }
    }
    return repeated;
  }

  /** Returns the attributes of keys that are not there. */
  List<Pkcs15Object> orphanAttributes() throws IOException {
    List<Pkcs15Object> orphans = new ArrayList<>(catalog.objects(ObjectClass.DATA_OBJECT));
    orphans.removeIf(object -> !KeyEntries.isAttributes(object));
    for (Pkcs15Object key : catalog.objects(ObjectClass.SECRET_KEY)) {
      orphans.removeAll(KeyEntries.attributesOf(key, orphans));
    }
    return orphans;
  }

  List<Pkcs15Object> keysWithTwoCells() throws IOException {
    List<Pkcs15Object> data = catalog.objects(ObjectClass.DATA_OBJECT);
    return catalog.objects(ObjectClass.SECRET_KEY).stream()
        .filter(key -> KeyEntries.attributesOf(key, data).size() > 1)
        .toList();
  }

  List<Pkcs15Object> pendingNotes() throws IOException {
    return catalog.objects(ObjectClass.DATA_OBJECT).stream().filter(Pending::isNote).toList();
  }

  /** Tells whether a file begins blank or as our keys do. */
  boolean looksOurs(FilePath file) throws IOException {
    try {
      byte[] bytes = catalog.files().read(file, 0, KeyState.LENGTH, Secrecy.SECRET);
      boolean key = KeyState.begins(bytes);
      return isBlank(bytes) || key;
    } catch (StatusException | PinException unreadable) {
      return false;
    }
  }

  /** Tells whether nothing but 00 and FF was read, and wipes it. */
  static boolean isBlank(byte[] bytes) {
    boolean blank = true;
    for (byte each : bytes) {
      blank &= each == 0 || each == (byte) 0xFF;
    }
    Arrays.fill(bytes, (byte) 0);
    return blank;
  }
}
