package org.p15kit.pkcs15.login;

import java.io.IOException;
import org.p15kit.pkcs15.Pin;
import org.p15kit.pkcs15.Token;
import org.p15kit.pkcs15.model.PinException;
import org.p15kit.pkcs15.model.PinRole;
import org.p15kit.pkcs15.model.RefusedException;

/** Finds the PINs that an operation needs. The caller only obtains their values. */
public final class RequiredPins {
  /** Obtains a PIN's value and verifies it. */
  @FunctionalInterface
  public interface Verifier {
    /** Returns false if it has nothing more to try for this PIN. */
    boolean verify(Pin pin) throws IOException;
  }

  private RequiredPins() {}

  /**
   * Runs work, and runs it again after each PIN that it turns out to need. That is safe, because a
   * token refuses for want of a PIN before it changes anything.
   */
  public static <T> T onDemand(Token token, Verifier verifier, Token.Work<T> work)
      throws IOException {
    while (true) {
      try {
        return work.run();
      } catch (PinException e) {
        if (e.reason() != PinException.Reason.REQUIRED || !verifier.verify(token.pin(e.pinId()))) {
          throw e;
        }
      }
    }
  }

  /** Returns the PIN that allows erasing an initialised card: the SO PIN, or else the user PIN. */
  public static Pin toErase(Token token) throws IOException {
    Pin soPin = token.pin(PinRole.SO);
    try {
      soPin.info();
      return soPin;
    } catch (RefusedException notListed) {
      return token.pin(PinRole.USER);
    }
  }
}
