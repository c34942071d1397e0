package org.p15kit.pkcs15;

import java.io.IOException;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import org.p15kit.keys.model.Encoding;
import org.p15kit.pkcs15.backend.KeyPin;
import org.p15kit.pkcs15.model.PinException;
import org.p15kit.pkcs15.model.PinInfo;
import org.p15kit.pkcs15.model.PinStatus;
import org.p15kit.pkcs15.model.RefusedException;
import org.p15kit.pkcs15.objects.PinEntries;
import org.p15kit.pkcs15.objects.PinStore;
import org.p15kit.pkcs15.syntax.PinAttributes;
import org.p15kit.pkcs15.syntax.PinFlag;
import org.p15kit.pkcs15.syntax.Pkcs15Object;

/**
 * One of a token's PINs. No method tries twice, sends a value that cannot be the PIN, or spends the
 * last try unless {@link #allowLastTry()} was called. Arrays are not kept; wipe them afterwards.
 * Immutable, and usable from any thread while its token is open.
 */
public final class Pin {
  private final Session session;
  private final Token.Work<Pkcs15Object> entry;
  private final boolean lastTry;

  Pin(Session session, Token.Work<Pkcs15Object> entry, boolean lastTry) {
    this.session = session;
    this.entry = entry;
    this.lastTry = lastTry;
  }

  /** Returns a handle that may spend the last try of this PIN, or of its PUK when unblocking. */
  public Pin allowLastTry() {
    return new Pin(session, entry, true);
  }

  /** Returns how the token describes the PIN. */
  public PinInfo info() throws IOException {
    return session.get(() -> PinEntries.info(entry.run()));
  }

  /** Asks for the PIN's state, which spends no try. */
  public PinStatus status() throws IOException {
    return session.get(() -> pins().status(entry.run()));
  }

  /** Verifies the PIN, which then holds until the token is closed or the card is reset. */
  public void verify(char[] value) throws IOException {
    verifyWith(value);
  }

  /** Changes the PIN. */
  public void change(char[] old, char[] value) throws IOException {
    changeWith(old, value);
  }

  /** Gives the PIN a new value and all its tries, by its PUK. */
  public void unblock(char[] puk, char[] value) throws IOException {
    unblockWith(puk, value);
  }

  /** Tells whether the reader has a keypad on which this PIN can be verified. */
  public boolean hasPinpad() throws IOException {
    return session.get(() -> pins().hasPinpad(entry.run()));
  }

  /** Verifies the PIN as the user types it on the reader. */
  public void verifyOnPinpad() throws IOException {
    verifyWith(null);
  }

  /** Changes the PIN, with both values typed on the reader. */
  public void changeOnPinpad() throws IOException {
    changeWith(null, null);
  }

  /** Unblocks the PIN, with the PUK and the new value typed on the reader. */
  public void unblockOnPinpad() throws IOException {
    unblockWith(null, null);
  }

  private void verifyWith(char @Nullable [] value) throws IOException {
    session.run(
        () -> {
          Pkcs15Object pin = entry.run();
          pins().verify(pin, value, lastTry);
          session.guard.verified(PinEntries.id(pin));
        });
  }

  private void changeWith(char @Nullable [] old, char @Nullable [] value) throws IOException {
    session.run(
        () -> pins().change(admit(PinFlag.CHANGE_DISABLED, "changed", value), old, value, lastTry));
  }

  private void unblockWith(char @Nullable [] puk, char @Nullable [] value) throws IOException {
    session.run(
        () ->
            pins()
                .unblock(admit(PinFlag.UNBLOCK_DISABLED, "unblocked", value), puk, value, lastTry));
  }

  private Pkcs15Object admit(PinFlag ban, String verb, char @Nullable [] value) throws IOException {
    Pkcs15Object pin = entry.run();
    PinAttributes rules = PinEntries.rules(pin);
    if (rules.has(ban)) {
      throw new RefusedException(
          RefusedException.Reason.POLICY,
          "The token says that the %s cannot be %s.".formatted(PinEntries.name(pin), verb));
    }
    Encoding encoding = PinEntries.encoding(rules);
    if (value != null && encoding != null && !KeyPin.fits(value, encoding)) {
      throw new PinException(
          PinException.Reason.MALFORMED,
          PinEntries.id(pin).hex(),
          -1,
          "The new %s must be %s. Nothing was sent to the token."
              .formatted(PinEntries.name(pin), encoding.name().toLowerCase(Locale.ROOT)));
    }
    return pin;
  }

  private PinStore pins() {
    return session.medium.pins();
  }
}
