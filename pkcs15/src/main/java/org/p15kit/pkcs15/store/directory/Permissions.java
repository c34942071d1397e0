package org.p15kit.pkcs15.store.directory;

import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.p15kit.cardio.iso.FilePath;
import org.p15kit.pkcs15.model.PinRole;
import org.p15kit.pkcs15.model.RefusedException;
import org.p15kit.pkcs15.objects.PinEntries;
import org.p15kit.pkcs15.profile.Condition;
import org.p15kit.pkcs15.syntax.Bytes;
import org.p15kit.pkcs15.syntax.Pkcs15Object;

/** Tells from access conditions, before anything is written, what the card will allow. */
public record Permissions(Catalog catalog) {
  /** The bits of a PIN's reference that access conditions repeat. */
  private static final int NUMBER = 0x1F;

  /** Tells whether the PIN with an authId is verified, or no PIN is named. */
  public boolean isVerified(@Nullable Bytes authId) {
    return authId == null || catalog.session().verifiedPins().contains(authId);
  }

  /** Tells whether a file may be written, or a file created in a DF. */
  public boolean mayUpdate(FilePath file) throws IOException {
    return isMet(catalog.layout().updateCondition(file));
  }

  public void requireUpdate(FilePath file, String purpose) throws IOException {
    require(catalog.layout().updateCondition(file), purpose);
  }

  public void require(Condition condition, String purpose) throws IOException {
    if (isMet(condition)) {
      return;
    }
    List<Pkcs15Object> needed = pinsMeeting(condition);
    if (needed.isEmpty()) {
      throw new RefusedException(
          RefusedException.Reason.READ_ONLY, "The card lets none of its PINs " + purpose + ".");
    }
    throw PinEntries.required(needed.get(0), purpose);
  }

  public Bytes userPin() throws IOException {
    return PinEntries.id(userEntry());
  }

  /** Returns the condition that the user PIN meets. */
  public Condition byUser() throws IOException {
    return Condition.pin(PinEntries.rules(userEntry()).pinReference() & NUMBER);
  }

  /** Returns the entries of the PINs that would meet a condition. */
  public List<Pkcs15Object> pinsMeeting(Condition condition) throws IOException {
    return PinEntries.pins(catalog.pins())
        .filter(pin -> condition.pins().contains(PinEntries.rules(pin).pinReference() & NUMBER))
        .toList();
  }

  private boolean isMet(Condition condition) throws IOException {
    return condition.always()
        || pinsMeeting(condition).stream().map(PinEntries::id).anyMatch(this::isVerified);
  }

  private Pkcs15Object userEntry() throws IOException {
    Pkcs15Object user = PinEntries.first(catalog.pins(), PinRole.USER);
    if (user == null) {
      throw new RefusedException(
          RefusedException.Reason.UNSUPPORTED,
          "The card has no user PIN to guard what is written. Give it one first.");
    }
    return user;
  }
}
