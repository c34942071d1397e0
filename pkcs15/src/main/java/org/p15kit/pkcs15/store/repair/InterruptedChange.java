package org.p15kit.pkcs15.store.repair;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
import org.p15kit.pkcs15.card.Region;
import org.p15kit.pkcs15.model.UnreadableException;
import org.p15kit.pkcs15.objects.KeyEntries;
import org.p15kit.pkcs15.store.directory.CardDirectory;
import org.p15kit.pkcs15.store.directory.Catalog;
import org.p15kit.pkcs15.store.space.FreeSpace;
import org.p15kit.pkcs15.store.space.WriteJournal;
import org.p15kit.pkcs15.store.value.KeyMetadata;
import org.p15kit.pkcs15.store.write.KeyPins;
import org.p15kit.pkcs15.syntax.ObjectClass;
import org.p15kit.pkcs15.syntax.Pkcs15Object;

/** Finds the entries that an interrupted change leaves. None of them hides or harms a key. */
public record InterruptedChange(Catalog catalog) {
  /** Tells whether the directories alone show that a change was interrupted. */
  public boolean isEvident(FreeSpace space) throws IOException {
    return catalog.tokenInfoFile().wasInterrupted()
        || !space.faults().isEmpty()
        || !repeatedEntries().isEmpty()
        || !orphanAttributes().isEmpty()
        || !keysWithSpareAttributes().isEmpty()
        || !journalEntries().isEmpty()
        || !KeyPins.unused(catalog).isEmpty()
        || !space.leaks().isEmpty()
        || catalog.loaded().stream().anyMatch(d -> d.file().hasGaps() || hasOurRemains(d));
  }

  /** In another issuer's directory, erased entries at the end are ordinary. */
  boolean hasOurRemains(CardDirectory<?> directory) {
    return catalog.layout().isOurs() && directory.file().hasRemains();
  }

  /** Returns the entries that repeat an earlier one, or were about to replace it. */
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

  List<Pkcs15Object> orphanAttributes() throws IOException {
    List<Pkcs15Object> orphans = catalog.objects(ObjectClass.DATA_OBJECT);
    orphans.removeIf(object -> !KeyEntries.isAttributes(object));
    for (Pkcs15Object key : catalog.objects(ObjectClass.SECRET_KEY)) {
      orphans.removeAll(KeyEntries.attributesOf(key, orphans));
    }
    return orphans;
  }

  List<Pkcs15Object> keysWithSpareAttributes() throws IOException {
    List<Pkcs15Object> data = catalog.objects(ObjectClass.DATA_OBJECT);
    return catalog.objects(ObjectClass.SECRET_KEY).stream()
        .filter(key -> KeyEntries.attributesOf(key, data).size() > 1)
        .toList();
  }

  /** Returns the attributes of those keys, except the set that counts. This reads every set. */
  List<Pkcs15Object> spareAttributes() throws IOException {
    List<Pkcs15Object> spare = new ArrayList<>();
    KeyMetadata metadata = new KeyMetadata(catalog);
    for (Pkcs15Object key : keysWithSpareAttributes()) {
      try {
        Region kept = requireNonNull(metadata.of(key)).region();
        catalog.attributesOf(key).stream()
            .filter(entry -> !kept.equals(catalog.regionOf(entry)))
            .forEach(spare::add);
      } catch (UnreadableException allDamaged) {
        // They go with the key, when it is replaced or deleted. Other changes must not wait for
        // that.
      }
    }
    return spare;
  }

  List<Pkcs15Object> journalEntries() throws IOException {
    return catalog.objects(ObjectClass.DATA_OBJECT).stream().filter(WriteJournal::isEntry).toList();
  }
}
