package org.p15kit.pkcs15.card;

import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.function.Predicate;
import org.apache.commons.io.function.IOFunction;
import org.jspecify.annotations.Nullable;
import org.p15kit.cardio.apdu.StatusException;
import org.p15kit.cardio.apdu.StatusWord;
import org.p15kit.cardio.connection.PinFormat;
import org.p15kit.cardio.connection.Pinpad;
import org.p15kit.cardio.iso.FilePath;
import org.p15kit.cardio.iso.IsoCard;
import org.p15kit.keys.crypto.Wiper;
import org.p15kit.pkcs15.model.PinException;
import org.p15kit.pkcs15.model.PinRole;
import org.p15kit.pkcs15.model.PinStatus;
import org.p15kit.pkcs15.model.RefusedException;
import org.p15kit.pkcs15.objects.PinEntries;
import org.p15kit.pkcs15.objects.PinStore;
import org.p15kit.pkcs15.profile.CardProfile;
import org.p15kit.pkcs15.profile.PinScheme;
import org.p15kit.pkcs15.syntax.Bytes;
import org.p15kit.pkcs15.syntax.Path;
import org.p15kit.pkcs15.syntax.PinAttributes;
import org.p15kit.pkcs15.syntax.PinFlag;
import org.p15kit.pkcs15.syntax.PinType;
import org.p15kit.pkcs15.syntax.Pkcs15Object;

/** A card's PINs. Before any value is sent, the card is asked how many tries are left. */
public final class CardPins implements PinStore {
  /** What cards answer when they want the old PIN along with the new. */
  private static final Set<Integer> WRONG_FORM = Set.of(0x6700, 0x6A80, 0x6A81, 0x6A86, 0x6B00);

  private final CardSession session;
  private final Context context;

  /** What the PINs need to know of their application. */
  public interface Context {
    Location location() throws IOException;

    List<Pkcs15Object> authObjects() throws IOException;

    /** Called while no PIN is verified yet, the only time to test what needs no PIN. */
    void beforeLogin() throws IOException;
  }

  public CardPins(CardSession session, Context context) {
    this.session = session;
    this.context = context;
  }

  @Override
  public Set<Bytes> verified() {
    return session.verifiedPins();
  }

  @Override
  public boolean hasPinpad(Pkcs15Object pin) throws IOException {
    // A keypad has only digits, and its PIN would bypass the caller's secure channel.
    return PinEntries.rules(pin).pinType() != PinType.UTF8
        && !session.hasSecureChannel()
        && session.pinpad().filter(pad -> pad.canVerify(PinValues.format(pin))).isPresent();
  }

  @Override
  public PinStatus status(Pkcs15Object pin) throws IOException {
    StatusWord status = send(pin, card -> card.pinStatus(reference(pin)));
    return new PinStatus(
        status.isSuccess(), isBlocked(status) ? (Integer) 0 : orNull(status.triesLeft()));
  }

  @Override
  public void verify(Pkcs15Object pin, char @Nullable [] value, boolean lastTry)
      throws IOException {
    try (Wiper wiper = new Wiper()) {
      byte[] encoded = wiper.add(encode(pin, value, false));
      if (session.logins().isEmpty()) {
        context.beforeLogin();
      }
      requireTries(pin, status(pin).triesLeft(), lastTry);
      PinFormat format = PinValues.format(pin);
      if (value != null) {
        present(pin, card -> card.verify(reference(pin), encoded));
      } else {
        present(pin, card -> pinpad(pad -> pad.canVerify(format)).verify(reference(pin), format));
      }
    }
  }

  /** Verifies a PIN that was set a moment ago, so its tries need no check. */
  public void verifyJustSet(Pkcs15Object pin, byte[] encoded) throws IOException {
    session.pinSent();
    requireAccepted(pin, session.files().query(card -> card.verify(reference(pin), encoded)));
    recordLogin(pin);
  }

  /** Forgets the login of a PIN that was deleted. */
  public void forget(Bytes authId) {
    session.logins().remove(authId);
  }

  @Override
  public void change(
      Pkcs15Object pin, char @Nullable [] old, char @Nullable [] value, boolean lastTry)
      throws IOException {
    try (Wiper wiper = new Wiper()) {
      byte[] before = wiper.add(encode(pin, old, false));
      byte[] fresh = wiper.add(encode(pin, value, true));
      requireTries(pin, status(pin).triesLeft(), lastTry);
      PinFormat format = PinValues.format(pin);
      int reference = reference(pin);
      if (value == null) {
        present(pin, card -> pinpad(pad -> pad.canChange(format)).change(reference, format));
        return;
      }
      // Verifying first shows that the old value is right, so what follows can cost no try.
      present(pin, card -> card.verify(reference, before));
      boolean withOld =
          session.isKnownFamily() || PinEntries.rules(pin).has(PinFlag.EXCHANGE_REF_DATA);
      byte[] first = withOld ? before : new byte[0];
      StatusWord status = send(pin, card -> card.changeReferenceData(reference, first, fresh));
      if (!withOld && WRONG_FORM.contains(status.value())) {
        status = send(pin, card -> card.changeReferenceData(reference, before, fresh));
      }
      requireAccepted(pin, status);
      present(pin, card -> card.verify(reference, fresh));
    }
  }

  @Override
  public void unblock(
      Pkcs15Object pin, char @Nullable [] code, char @Nullable [] value, boolean lastTry)
      throws IOException {
    PinScheme scheme = session.isKnownFamily() ? session.profile().pins() : null;
    Pkcs15Object listed = scheme != null && scheme.puk() == null ? null : listedPuk(pin);
    Pkcs15Object puk = listed != null ? listed : PinValues.unlistedPuk(pin, scheme);
    try (Wiper wiper = new Wiper()) {
      byte[] given = wiper.add(encode(puk, code, false));
      byte[] fresh = wiper.add(encode(pin, value, true));
      requireTries(puk, listed != null ? status(puk).triesLeft() : unlistedPukTries(pin), lastTry);
      PinFormat pukFormat = PinValues.format(puk);
      PinFormat format = PinValues.format(pin);
      int reference = reference(pin);
      session.pinSent();
      forget(PinEntries.id(pin));
      if (value != null) {
        requireAccepted(puk, send(pin, card -> card.resetRetryCounter(reference, given, fresh)));
        present(pin, card -> card.verify(reference, fresh));
      } else {
        Predicate<Pinpad> able = pad -> pad.canUnblock(pukFormat, format);
        requireAccepted(puk, send(pin, card -> pinpad(able).unblock(reference, pukFormat, format)));
      }
    }
  }

  private @Nullable Pkcs15Object listedPuk(Pkcs15Object pin) throws IOException {
    Pkcs15Object named = PinEntries.byId(context.authObjects(), pin.authId());
    if (named != null && !named.equals(pin)) {
      return named;
    }
    if (PinEntries.role(pin) != PinRole.USER) {
      throw new RefusedException(
          RefusedException.Reason.UNSUPPORTED,
          "The card names nothing that unblocks the " + PinEntries.name(pin) + ".");
    }
    return PinEntries.first(context.authObjects(), PinRole.PUK);
  }

  private @Nullable Integer unlistedPukTries(Pkcs15Object pin) throws IOException {
    CardProfile profile = session.profile();
    return orNull(session.files().query(card -> profile.pukTriesLeft(card, reference(pin))));
  }

  /** Encodes a value, or refuses one that may not be sent. One typed on the reader is empty. */
  private byte[] encode(Pkcs15Object pin, char @Nullable [] value, boolean isNew)
      throws IOException {
    PinAttributes rules = PinEntries.rules(pin);
    boolean guarded =
        rules.has(PinFlag.INTEGRITY_PROTECTED) || rules.has(PinFlag.CONFIDENTIALITY_PROTECTED);
    if (guarded && (!session.hasSecureChannel() || value == null)) {
      throw new RefusedException(
          RefusedException.Reason.UNSUPPORTED,
          "The %s demands secure messaging, so it was not sent. Supply a secure channel."
              .formatted(PinEntries.name(pin)));
    }
    return value == null ? new byte[0] : PinValues.encode(pin, value, isNew);
  }

  private Pinpad pinpad(Predicate<Pinpad> able) throws IOException {
    Optional<Pinpad> pinpad = session.pinpad().filter(able);
    if (pinpad.isEmpty()) {
      throw new RefusedException(
          RefusedException.Reason.UNSUPPORTED,
          "The reader has no keypad that can do this. Type the PIN on the computer.");
    }
    return pinpad.get();
  }

  private void present(Pkcs15Object pin, IOFunction<IsoCard, StatusWord> command)
      throws IOException {
    session.pinSent();
    session.logins().remove(PinEntries.id(pin));
    requireAccepted(pin, send(pin, command));
    recordLogin(pin);
  }

  private void recordLogin(Pkcs15Object pin) throws IOException {
    FilePath local = PinEntries.rules(pin).has(PinFlag.LOCAL) ? directory(pin) : null;
    session.logins().add(new Logins.Login(PinEntries.id(pin), reference(pin), local));
  }

  /** Sends a command with the PIN's own directory current. */
  private StatusWord send(Pkcs15Object pin, IOFunction<IsoCard, StatusWord> command)
      throws IOException {
    FilePath directory = directory(pin);
    return directory == null
        ? session.files().query(command)
        : session.files().queryIn(directory, command);
  }

  private @Nullable FilePath directory(Pkcs15Object pin) throws IOException {
    PinAttributes rules = PinEntries.rules(pin);
    Path path = rules.path();
    FilePath directory = path == null ? null : context.location().resolve(path, session.files());
    return directory == null && rules.has(PinFlag.LOCAL)
        ? context.location().directory()
        : directory;
  }

  private static void requireTries(Pkcs15Object pin, @Nullable Integer tries, boolean lastTry)
      throws PinException {
    if (tries != null && tries == 0) {
      throw blocked(pin, "The %s is blocked.");
    }
    if (tries != null && tries == 1 && !lastTry) {
      throw new PinException(
          PinException.Reason.LAST_TRY,
          PinEntries.id(pin).hex(),
          1,
          "The %s has one try left, so nothing was sent. Allow the last try if you are sure of it."
              .formatted(PinEntries.name(pin)));
    }
  }

  private static void requireAccepted(Pkcs15Object pin, StatusWord status) throws IOException {
    if (isBlocked(status)) {
      throw blocked(pin, "Wrong %s, and it is now blocked.");
    }
    if (status.sw1() == 0x63) {
      int tries = status.triesLeft().orElse(-1);
      String left = tries < 0 ? "" : ": " + tries + (tries == 1 ? " try left" : " tries left");
      String message = "Wrong " + PinEntries.name(pin) + left + ". Check it before you try again.";
      throw new PinException(PinException.Reason.WRONG, PinEntries.id(pin).hex(), tries, message);
    }
    if (!status.isSuccess()) {
      throw new StatusException("present the " + PinEntries.name(pin), status);
    }
  }

  private static PinException blocked(Pkcs15Object pin, String format) {
    boolean hasPuk = PinEntries.role(pin) == PinRole.USER;
    String advice = hasPuk ? " Unblock it with the PUK." : " Ask the card's issuer.";
    String message = format.formatted(PinEntries.name(pin)) + advice;
    return new PinException(PinException.Reason.BLOCKED, PinEntries.id(pin).hex(), 0, message);
  }

  private static boolean isBlocked(StatusWord status) {
    return status.equals(StatusWord.BLOCKED) || status.triesLeft().orElse(-1) == 0;
  }

  private static @Nullable Integer orNull(OptionalInt tries) {
    return tries.isPresent() ? tries.getAsInt() : null;
  }

  private static int reference(Pkcs15Object pin) {
    return PinEntries.rules(pin).pinReference() & 0xFF;
  }
}
