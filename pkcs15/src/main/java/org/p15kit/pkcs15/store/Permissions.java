package org.p15kit.pkcs15.store;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.p15kit.cardio.iso.FileInfo;
import org.p15kit.cardio.iso.FilePath;
import org.p15kit.pkcs15.card.Location;
import org.p15kit.pkcs15.model.PinRole;
import org.p15kit.pkcs15.model.RefusedException;
import org.p15kit.pkcs15.objects.PinEntries;
import org.p15kit.pkcs15.objects.PinStore;
import org.p15kit.pkcs15.profile.CardProfile;
import org.p15kit.pkcs15.profile.Condition;
import org.p15kit.pkcs15.profile.FileAccess;
import org.p15kit.pkcs15.syntax.ObjectClass;
import org.p15kit.pkcs15.syntax.Pkcs15Object;

/** Tells from a file's access conditions, before anything is written, what the card will allow. */
final class Permissions {
  /** The bits of a PIN's reference that access conditions repeat. */
  private static final int NUMBER = 0x1F;

  private final Catalog catalog;
  private final PinStore pins;

  Permissions(Catalog catalog, PinStore pins) {
    this.catalog = catalog;
    this.pins = pins;
  }

  /** Returns a file's conditions, or null if it is missing or they cannot be understood. */
  @Nullable FileAccess of(FilePath file) throws IOException {
    CardProfile profile = catalog.session().profile();
    if (profile == null) {
      return null;
    }
    FileInfo named = file.equals(catalog.directory()) ? catalog.header().location().info() : null;
    Optional<FileInfo> info = named != null ? Optional.of(named) : catalog.files().info(file);
    return info.flatMap(profile::access).orElse(null);
  }

  /** Returns the condition for writing a file or creating one in it; always if it is unknown. */
  Condition update(FilePath file) throws IOException {
    CardProfile profile = catalog.session().profile();
    if (catalog.isOwn() && profile != null) {
      // The user PIN, which is verified, writes all that we created but the ODF.
      return file.lastId() == Location.ODF
          ? Condition.pin(profile.pins().administrator())
          : Condition.ALWAYS;
    }
    FileAccess access = of(file);
    return access == null ? Condition.ALWAYS : access.update();
  }

  boolean isMet(Condition condition) throws IOException {
    return condition.always()
        || named(condition).stream().anyMatch(pin -> pins.verified().contains(PinEntries.id(pin)));
  }

  void require(Condition condition, String purpose) throws IOException {
    if (isMet(condition)) {
      return;
    }
    List<Pkcs15Object> named = named(condition);
    if (named.isEmpty()) {
      throw new RefusedException(
          RefusedException.Reason.READ_ONLY, "The card lets none of its PINs " + purpose + ".");
    }
    throw PinEntries.required(named.get(0), purpose);
  }

  /** Returns the entry of the user PIN, or refuses a card on which nothing could guard a secret. */
  Pkcs15Object user() throws IOException {
    Pkcs15Object user = PinEntries.first(catalog.objects(ObjectClass.AUTH_OBJECT), PinRole.USER);
    if (user == null) {
      throw new RefusedException(
          RefusedException.Reason.UNSUPPORTED,
          "The card has no user PIN to guard what is written. Give it one first.");
    }
    return user;
  }

  /** Returns the condition that the user PIN meets. */
  Condition byUser() throws IOException {
    return Condition.pin(PinEntries.rules(user()).pinReference() & NUMBER);
  }

  /** Returns the PINs that would meet a condition. */
  List<Pkcs15Object> named(Condition condition) throws IOException {
    List<Pkcs15Object> named = new ArrayList<>(catalog.objects(ObjectClass.AUTH_OBJECT));
    named.removeIf(
        pin ->
            pin.pinAttributes() == null
                || !condition.pins().contains(pin.pinAttributes().pinReference() & NUMBER));
    return named;
  }
}
