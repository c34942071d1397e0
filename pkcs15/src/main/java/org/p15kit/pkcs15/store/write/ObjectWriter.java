package org.p15kit.pkcs15.store.write;

import java.io.IOException;
import java.util.List;
import java.util.Objects;
import org.p15kit.cardio.apdu.Secrecy;
import org.p15kit.pkcs15.card.Region;
import org.p15kit.pkcs15.card.WritePlan;
import org.p15kit.pkcs15.model.RefusedException;
import org.p15kit.pkcs15.objects.KeyEntries;
import org.p15kit.pkcs15.objects.ObjectChange;
import org.p15kit.pkcs15.objects.ObjectEntries;
import org.p15kit.pkcs15.objects.ObjectNames;
import org.p15kit.pkcs15.profile.Condition;
import org.p15kit.pkcs15.profile.FileAccess;
import org.p15kit.pkcs15.store.directory.Catalog;
import org.p15kit.pkcs15.store.directory.DirectoryEditor;
import org.p15kit.pkcs15.store.directory.Permissions;
import org.p15kit.pkcs15.store.space.SpaceAllocator;
import org.p15kit.pkcs15.store.space.SpaceEditor;
import org.p15kit.pkcs15.store.space.ValueFiles;
import org.p15kit.pkcs15.store.space.WriteJournal;
import org.p15kit.pkcs15.syntax.Path;
import org.p15kit.pkcs15.syntax.Pkcs15Object;

/** Plans writing a certificate, public key or data object: its value first, then its entry. */
public record ObjectWriter(
    Catalog catalog,
    WritePlan plan,
    Permissions permissions,
    DirectoryEditor directories,
    SpaceEditor space,
    SpaceAllocator allocator,
    ValueFiles files,
    WriteJournal journal,
    ObjectRemover remover) {

  public void write(ObjectChange.PutObject put) throws IOException {
    boolean secret = put.object().isPrivate();
    ObjectEntries.Draft draft = ObjectEntries.draft(put.object(), permissions.userPin());
    String name = ObjectNames.of(draft.entry());
    SpaceAllocator.Place place = allocator.allocate(List.of(draft.value().length()), secret).get(0);
    Region region = place.region();
    Path path = place.isNewFile() ? Path.of(region.file()) : space.free().pathOf(region);
    Pkcs15Object entry = draft.entry().withValue(path);
    Pkcs15Object old = put.old() == null ? null : current(put.old());
    journal.recordValues(old == null ? List.of(entry) : List.of(entry, old));
    space.save("reserve room");
    if (place.isNewFile()) {
      Condition user = permissions.byUser();
      FileAccess access = new FileAccess(secret ? user : Condition.ALWAYS, user, user);
      files.create(region.file(), region.length(), access, "write " + name);
      files.requireMemory();
    }
    Secrecy secrecy = secret ? Secrecy.SECRET : Secrecy.PUBLIC;
    plan.write(region.file(), region.offset(), draft.value().toArray(), secrecy, "write " + name);
    if (old == null) {
      directories.append(List.of(entry), "list " + name);
    } else if (directories.tryReplace(old, entry, "switch to the new " + name)) {
      remover.eraseValues(List.of(old), "remove what was replaced");
    } else {
      throw new RefusedException(
          RefusedException.Reason.UNSUPPORTED,
          "This card cannot switch the entry of %s in one step. Delete it first."
              .formatted(ObjectNames.of(old)));
    }
    journal.finish();
  }

  /** Returns an entry as it is after compaction, which may have moved its value. */
  private Pkcs15Object current(Pkcs15Object object) throws IOException {
    return catalog.objects(object.objectClass()).stream()
        .filter(other -> !KeyEntries.isAttributes(other))
        .filter(other -> Objects.equals(other.label(), object.label()))
        .findFirst()
        .orElseThrow();
  }
}
