package org.p15kit.pkcs15.card;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.p15kit.cardio.apdu.Secrecy;
import org.p15kit.cardio.apdu.StatusException;
import org.p15kit.cardio.iso.FilePath;
import org.p15kit.pkcs15.backend.Labels;
import org.p15kit.pkcs15.model.Application;
import org.p15kit.pkcs15.model.PinException;
import org.p15kit.pkcs15.model.RefusedException;
import org.p15kit.pkcs15.profile.CardProfile;
import org.p15kit.pkcs15.syntax.DirRecord;
import org.p15kit.pkcs15.syntax.Directory;

/** Finds a PKCS #15 application: by its AID, else through EF(DIR), else in 5015 or the MF. */
public record ApplicationFinder(CardSession session) {
  /** Far more than any card has; each costs commands. */
  private static final int MAX_TRIED = 16;

  /** Opens what lies in a location, or returns null if that is no application. */
  public interface Opener<T> {
    @Nullable T open(Location location) throws IOException;
  }

  /** Returns the entries of EF(DIR). */
  public List<Application> list() throws IOException {
    return records(new ArrayList<>()).stream().map(ApplicationFinder::describe).toList();
  }

  /** Opens the chosen application, or the first; null if the card has none. */
  public <T> @Nullable T open(Opener<T> opener) throws IOException {
    String chosen = session.application();
    if (chosen != null) {
      return openChosen(chosen, opener);
    }
    Location named = session.standardApplication();
    T found = named == null ? null : opener.open(named);
    if (found != null) {
      return found;
    }
    if (session.stage() == CardProfile.Stage.BLANK) {
      return null;
    }
    List<String> warnings = new ArrayList<>();
    List<DirRecord> records = records(warnings);
    records.sort(Comparator.comparing(record -> !record.aid().equals(Location.AID)));
    if (records.stream().filter(r -> r.ddo() != null || r.aid().equals(Location.AID)).count() > 1) {
      warnings.add("EF(DIR) lists several applications; the first was opened");
    }
    for (DirRecord record : records.subList(0, Math.min(records.size(), MAX_TRIED))) {
      found = openRecord(record, warnings, opener);
      if (found != null) {
        return found;
      }
    }
    if (named != null && session.isKnownFamily()) {
      // The default DF was already tried by its AID. A blank MyEID has it, empty.
      return null;
    }
    found = opener.open(new Location(Location.DEFAULT, null, null, warnings));
    return found != null ? found : opener.open(new Location(FilePath.MF, null, null, warnings));
  }

  private <T> T openChosen(String name, Opener<T> opener) throws IOException {
    List<String> warnings = new ArrayList<>();
    for (DirRecord record : records(warnings)) {
      Application listed = describe(record);
      boolean matches =
          Stream.of(listed.aid(), listed.label(), listed.path(), listed.oid())
              .anyMatch(name::equalsIgnoreCase);
      T found = matches ? openRecord(record, warnings, opener) : null;
      if (found != null) {
        return found;
      }
    }
    throw new RefusedException(
        RefusedException.Reason.NOT_FOUND,
        "The card's EF(DIR) lists no PKCS #15 application " + Labels.quote(name) + ".");
  }

  /** The path comes first, since several applications may share one AID. */
  private <T> @Nullable T openRecord(DirRecord record, List<String> warnings, Opener<T> opener)
      throws IOException {
    FilePath path = record.file() == null ? null : FilePath.MF.resolve(record.file());
    T found = path == null ? null : opener.open(new Location(path, null, record.ddo(), warnings));
    if (found != null || record.aid().isEmpty() || session.isApplet()) {
      return found;
    }
    Location named = Location.byName(session.files(), record.aid(), path, record.ddo(), warnings);
    return named == null ? null : opener.open(named);
  }

  private List<DirRecord> records(List<String> warnings) throws IOException {
    CardFiles files = session.files();
    List<DirRecord> records = new ArrayList<>();
    if (!hasDirFile(files)) {
      return records;
    }
    try {
      for (byte[] part : FileContent.read(files, Location.DIR, Secrecy.PUBLIC).parts()) {
        Directory<DirRecord> read = Directory.dir(part);
        records.addAll(read.values());
        read.warnings().forEach(warning -> warnings.add("EF(DIR): " + warning));
      }
    } catch (StatusException | PinException refused) {
      warnings.add("EF(DIR) cannot be read: " + refused.getMessage());
    }
    return records;
  }

  /** On a card of no known family, another applet may hide EF(DIR) until the AID is selected. */
  private boolean hasDirFile(CardFiles files) throws IOException {
    return files.info(Location.DIR).isPresent()
        || (!session.isKnownFamily()
            && session.standardApplication() != null
            && files.info(Location.DIR).isPresent());
  }

  private static Application describe(DirRecord record) {
    String path = Objects.toString(record.file(), null);
    String oid = record.ddo() == null ? null : record.ddo().oid();
    return new Application(record.aid().hex(), record.label(), path, oid);
  }
}
