package org.p15kit.pkcs15.store;

import java.io.IOException;
import java.util.List;
import java.util.Objects;
import org.p15kit.cardio.apdu.Secrecy;
import org.p15kit.pkcs15.model.RefusedException;
import org.p15kit.pkcs15.objects.KeyEntries;
import org.p15kit.pkcs15.objects.ObjectChange;
import org.p15kit.pkcs15.objects.ObjectEntries;
import org.p15kit.pkcs15.objects.ObjectNames;
import org.p15kit.pkcs15.objects.PinEntries;
import org.p15kit.pkcs15.syntax.Path;
import org.p15kit.pkcs15.syntax.Pkcs15Object;

/** Plans writing a certificate, public key or data object: its value first, then its entry. */
final class ObjectWriter {
  private final Edit edit;

  ObjectWriter(Edit edit) {
    this.edit = edit;
  }

  void plan(ObjectChange.PutObject put) throws IOException {
    boolean secret = put.object().isPrivate();
    ObjectEntries.Draft draft =
        ObjectEntries.draft(put.object(), PinEntries.id(edit.permissions.user()));
    String purpose = "write " + ObjectNames.of(draft.entry());
    Placer placer = new Placer(edit, secret);
    Placer.Place place = placer.place(List.of(draft.value().length())).get(0);
    Region region = place.region();
    Pkcs15Object entry =
        draft
            .entry()
            .withValue(place.isNewFile() ? Path.of(region.file()) : edit.space.pathOf(region));
    Pkcs15Object old = put.old() == null ? null : present(put.old());
    Pending pending = new Pending(edit);
    pending.markValues(old == null ? List.of(entry) : List.of(entry, old));
    edit.saveSpace("reserve room");
    if (place.isNewFile()) {
      edit.files.create(region.file(), region.length(), placer.access(), purpose);
      edit.files.requireMemory();
    }
    edit.script.write(
        region.file(),
        region.offset(),
        draft.value().toArray(),
        secret ? Secrecy.SECRET : Secrecy.PUBLIC,
        purpose);
    if (old == null) {
      edit.directories.append(List.of(entry), "list " + ObjectNames.of(entry));
    } else if (edit.directories.tryReplace(
        old, entry, "switch to the new " + ObjectNames.of(entry))) {
      new Remover(edit).release(List.of(old), "remove what was replaced");
    } else {
      throw new RefusedException(
          RefusedException.Reason.UNSUPPORTED,
          "This card cannot switch the entry of %s in one step. Delete it first."
              .formatted(ObjectNames.of(old)));
    }
    pending.finish();
  }

  /** Returns an entry as it is after compaction. */
  private Pkcs15Object present(Pkcs15Object object) throws IOException {
    return edit.catalog.objects(object.objectClass()).stream()
        .filter(other -> !KeyEntries.isAttributes(other))
        .filter(other -> Objects.equals(other.label(), object.label()))
        .findFirst()
        .orElseThrow();
  }
}
