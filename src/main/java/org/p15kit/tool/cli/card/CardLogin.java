package org.p15kit.tool.cli.card;

import java.io.IOException;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import org.p15kit.cardio.apdu.TransportException;
import org.p15kit.cardio.apdu.TransportException.Reason;
import org.p15kit.pkcs15.Pin;
import org.p15kit.pkcs15.Token;
import org.p15kit.pkcs15.login.RequiredPins;
import org.p15kit.pkcs15.model.PinInfo;
import org.p15kit.pkcs15.model.PinRole;
import org.p15kit.tool.cli.options.SecretOption;

/**
 * Runs work in one transaction, with the PINs that it turns out to need. No value is tried on two
 * PINs, no wrong value is tried twice, and the user is never prompted during a transaction.
 */
final class CardLogin {
  private static final int MAX_RESETS = 20;

  private final CardAccess card;
  private final Token token;
  private final Map<String, SecretOption> sources = new HashMap<>();
  private final Set<String> verified = new HashSet<>();
  private Pin mainPin;
  private boolean pinSent;

  CardLogin(CardAccess card, Token token) {
    this.card = card;
    this.token = token;
    mainPin = token.pin(PinRole.USER);
  }

  /** Takes --pin to mean this PIN, and verifies it before the work if it was given. */
  <T> T startingWith(Pin pin, Token.Work<T> work) throws IOException {
    mainPin = pin;
    return run(
        () -> {
          if (card.pins.pin.isGiven()) {
            require(pin);
          }
          return work.run();
        });
  }

  /** Verifies a PIN only once the work asks for it. The work may be started several times. */
  <T> T run(Token.Work<T> work) throws IOException {
    int resets = 0;
    while (true) {
      // Between two transactions another program may have ended the login.
      verified.clear();
      pinSent = false;
      try {
        return token.transaction(() -> RequiredPins.onDemand(token, this::require, work));
      } catch (PromptNeeded needed) {
        sourceOf(needed.pin).orAsk(PinText.name(needed.pin));
      } catch (TransportException e) {
        // pcscd may deliver the previous program's reset at the start of this transaction.
        boolean harmless = e.reason() == Reason.RESET && !pinSent && !card.hasWritten;
        if (!harmless || ++resets > MAX_RESETS) {
          throw e;
        }
      }
    }
  }

  /** Verifies a PIN, or returns false if that has been done. Call it from the work. */
  boolean require(Pin pin) throws IOException {
    PinInfo info = pin.info();
    if (verified.contains(info.id())) {
      return false;
    }
    SecretOption source = sourceOf(info);
    char[] value = source.orNull();
    pinSent = true;
    if (value != null) {
      card.pins.withLastTry(pin).verify(value);
    } else if (pin.hasPinpad()) {
      card.out().note("Enter the " + PinText.name(info) + " on the reader.");
      card.pins.withLastTry(pin).verifyOnPinpad();
    } else {
      throw new PromptNeeded(info);
    }
    return verified.add(info.id());
  }

  private SecretOption sourceOf(PinInfo info) throws IOException {
    SecretOption source = sources.get(info.id());
    if (source == null) {
      if (info.id().equals(mainPin.info().id())) {
        source = card.pins.pin;
      } else {
        source = info.role() == PinRole.SO ? card.pins.soPin : card.keyPin;
      }
      source = sources.containsValue(source) ? SecretOption.promptOnly(card) : source;
      sources.put(info.id(), source);
    }
    return source;
  }

  /** Ends the transaction, so that the user can be asked. */
  private static final class PromptNeeded extends IOException {
    final transient PinInfo pin;

    PromptNeeded(PinInfo pin) {
      this.pin = pin;
    }
  }
}
