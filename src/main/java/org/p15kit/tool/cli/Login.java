package org.p15kit.tool.cli;

import java.io.IOException;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.function.BooleanSupplier;
import org.p15kit.cardio.apdu.TransportException;
import org.p15kit.cardio.apdu.TransportException.Reason;
import org.p15kit.pkcs15.Pin;
import org.p15kit.pkcs15.Token;
import org.p15kit.pkcs15.login.RequiredPins;
import org.p15kit.pkcs15.model.PinInfo;
import org.p15kit.pkcs15.model.PinRole;

/**
 * Runs work in one transaction, with the PINs that it turns out to need. No value is tried on two
 * PINs, no wrong one twice, and no one is asked to type while other programs wait for the card.
 */
final class Login {
  private static final int MAX_RESETS = 20;

  private final Invocation io;
  private final Token token;
  private final PinOptions pins;
  private final SecretOption keyPin;
  private final Map<String, SecretOption> sources = new HashMap<>();
  private final Set<String> verified = new HashSet<>();
  private final BooleanSupplier hasWritten;
  private Pin main;
  private boolean pinSent;

  Login(
      Invocation io,
      Token token,
      PinOptions pins,
      SecretOption keyPin,
      BooleanSupplier hasWritten) {
    this.io = io;
    this.token = token;
    this.pins = pins;
    this.keyPin = keyPin;
    this.hasWritten = hasWritten;
    main = token.pin(PinRole.USER);
  }

  /** Takes --pin to mean this PIN, and verifies it before the work if it was given. */
  <T> T startingWith(Pin pin, Token.Work<T> work) throws IOException {
    main = pin;
    return run(
        () -> {
          if (pins.pin.isGiven()) {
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
      } catch (Unanswered question) {
        question.source.orAsk(io, question.pinName);
      } catch (TransportException e) {
        // pcscd lets the last program's reset run into the start of our transaction.
        boolean harmless = e.reason() == Reason.RESET && !pinSent && !hasWritten.getAsBoolean();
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
    char[] value = source.orNull(io);
    pinSent = true;
    if (value != null) {
      pins.handle(pin).verify(value);
    } else if (pin.hasPinpad()) {
      io.out().note("Enter the " + name(info) + " on the reader.");
      pins.handle(pin).verifyOnPinpad();
    } else {
      throw new Unanswered(source, name(info));
    }
    return verified.add(info.id());
  }

  /** Returns what to call a PIN when speaking to the user. */
  static String name(PinInfo info) {
    String label = info.label();
    if (label != null && !label.isBlank()) {
      return label;
    }
    return switch (info.role()) {
      case USER -> "PIN";
      case PUK -> "PUK";
      case SO -> "SO PIN";
    };
  }

  private SecretOption sourceOf(PinInfo info) throws IOException {
    SecretOption source = sources.get(info.id());
    if (source == null) {
      if (info.id().equals(main.info().id())) {
        source = pins.pin;
      } else {
        source = info.role() == PinRole.SO ? pins.soPin : keyPin;
      }
      source = sources.containsValue(source) ? SecretOption.askedOnly() : source;
      sources.put(info.id(), source);
    }
    return source;
  }

  /** Ends the transaction, so that the user can be asked. */
  private static final class Unanswered extends IOException {
    final transient SecretOption source;
    final String pinName;

    Unanswered(SecretOption source, String pinName) {
      this.source = source;
      this.pinName = pinName;
    }
  }
}
