package org.p15kit.pkcs15.application;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.p15kit.pkcs15.backend.Labels;
import org.p15kit.pkcs15.model.RefusedException;
import org.p15kit.pkcs15.model.RefusedException.Reason;
import org.p15kit.pkcs15.model.Remedy;
import org.p15kit.pkcs15.objects.ObjectEntries;
import org.p15kit.pkcs15.objects.ObjectNames;
import org.p15kit.pkcs15.objects.ObjectStore;
import org.p15kit.pkcs15.objects.ObjectValues;
import org.p15kit.pkcs15.objects.SharedIds;
import org.p15kit.pkcs15.syntax.Bytes;
import org.p15kit.pkcs15.syntax.ObjectClass;
import org.p15kit.pkcs15.syntax.Pkcs15Object;

/** Refuses to add a key or object under an iD that names another key on the token. */
final class IdConflicts {
  private final ObjectStore store;

  IdConflicts(ObjectStore store) {
    this.store = store;
  }

  /** Checks a secret key that the token does not have yet. */
  void checkKey(String id) throws IOException {
    Bytes wanted = ObjectNames.keyId(id);
    List<Pkcs15Object> holders = holdersOf(wanted);
    if (!holders.isEmpty()) {
      throw new RefusedException(
          Reason.EXISTS,
          "Key %s would get the iD %s, which %s has. Delete that first, or give the key another id."
              .formatted(Labels.quote(id), wanted.hex(), ObjectNames.of(holders.get(0))));
    }
  }

  /** Checks an object, which may replace an old one. */
  @SuppressWarnings("ReferenceEquality") // The draft's entry is on no token yet.
  void checkObject(ObjectEntries.Draft draft, @Nullable Pkcs15Object old) throws IOException {
    Bytes id = draft.entry().iD();
    if (id == null) {
      return;
    }
    ObjectValues values =
        object -> object == draft.entry() ? draft.value().toArray() : store.value(object);
    for (Pkcs15Object other : holdersOf(id)) {
      if (!other.equals(old) && SharedIds.clash(draft.entry(), other, values)) {
        throw new RefusedException(
            Reason.EXISTS,
            Remedy.CHOOSE_ID,
            "The iD %s belongs to %s, which is another key. Choose another iD."
                .formatted(id.hex(), ObjectNames.of(other)));
      }
    }
  }

  private List<Pkcs15Object> holdersOf(Bytes id) throws IOException {
    List<Pkcs15Object> holders = new ArrayList<>();
    for (ObjectClass objectClass : SharedIds.CLASSES) {
      store.objects(objectClass).stream().filter(o -> id.equals(o.iD())).forEach(holders::add);
    }
    return holders;
  }
}
