package org.p15kit.pkcs15.login;

import java.io.IOException;
import org.apache.commons.io.function.IOPredicate;
import org.p15kit.pkcs15.Pin;
import org.p15kit.pkcs15.Token;
import org.p15kit.pkcs15.model.PinException;
import org.p15kit.pkcs15.model.PinRole;
import org.p15kit.pkcs15.model.RefusedException;

/** Finds the PINs that an operation needs. The caller only obtains their values. */
public final class RequiredPins {

  private RequiredPins() {}

  /**
   * Runs work, and runs it again after each PIN that it turns out to need. That is safe, because a
   * token refuses for want of a PIN before it changes anything. {@code verify} returns false when
   * it has no value left to try for a PIN.
   */
  public static <T> T onDemand(Token token, IOPredicate<Pin> verify, Token.Work<T> work)
      throws IOException {
    while (true) {
      try {
        return work.run();
      } catch (PinException e) {
        if (e.reason() != PinException.Reason.REQUIRED || !verify.test(token.pin(e.pinId()))) {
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
