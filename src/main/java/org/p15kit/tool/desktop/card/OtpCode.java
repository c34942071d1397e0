package org.p15kit.tool.desktop.card;

import java.io.IOException;
import java.time.Clock;
import java.time.Instant;
import org.p15kit.keys.model.SymmetricKey;
import org.p15kit.keys.otp.OtpInput;
import org.p15kit.keys.otp.OtpScheme;
import org.p15kit.pkcs15.Otp;
import org.p15kit.pkcs15.model.StoredKey;

/**
 * A one-time code from a card.
 *
 * @param timeStep the seconds that each code lasts, or 0 if it lasts until it is used
 * @param renewsFreely whether another code uses up neither a counter value nor a limited use
 */
record OtpCode(String digits, Instant madeAt, long timeStep, boolean renewsFreely) {
  /** Gets the key's next code, with the PIN and the challenge that it needs. */
  static OtpCode fetch(CardTask task, StoredKey listed, Clock clock) throws IOException {
    Otp otp = task.token().otp(listed.id());
    SymmetricKey key = task.token().key(listed.id()).attributes();
    if (key == null) {
      task.verify(otp.pin());
      key = task.token().key(listed.id()).attributes();
    }
    if (key == null) {
      // Other software wrote the key, so leave it to the library to explain a refusal.
      return new OtpCode(otp.next(), clock.instant(), 0, false);
    }
    OtpScheme scheme = OtpScheme.of(key);
    long step = scheme.timeStep();
    if (scheme.usesChallenge()) {
      return task.ask(
          () -> new ChallengeForm(scheme.usesPin(), clock),
          input -> new OtpCode(task.withPin(() -> otp.next(input)), input.time(), step, false));
    }
    boolean renewsFreely = !scheme.usesCounter() && key.policy().numberOfTransactions() == null;
    return task.withPin(
        () -> {
          OtpInput now = OtpInput.at(clock.instant());
          return new OtpCode(otp.next(now), now.time(), step, renewsFreely);
        });
  }

  /** Returns the seconds for which a time-based code still holds. */
  double secondsLeft(Instant now) {
    long secondsIntoStep = madeAt.getEpochSecond() % timeStep;
    double passed = (now.toEpochMilli() - madeAt.getEpochSecond() * 1000) / 1000.0;
    return Math.max(0, Math.min((double) timeStep, timeStep - secondsIntoStep - passed));
  }

  /** Returns the digits in two halves, which are easier to copy by eye. */
  String spaced() {
    int half = (digits.length() + 1) / 2;
    return digits.length() < 6 ? digits : digits.substring(0, half) + " " + digits.substring(half);
  }
}
