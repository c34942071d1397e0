package org.p15kit.keys.otp;

import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * What a code depends on besides its key and counter. Immutable and thread-safe. Arrays are never
 * copied, so that the caller can wipe the only copy.
 */
public final class OtpInput {
  private final Instant time;
  final @Nullable String challenge;
  final char @Nullable [] pin;
  final byte @Nullable [] session;

  private OtpInput(
      Instant time, @Nullable String challenge, char @Nullable [] pin, byte @Nullable [] session) {
    this.time = time;
    this.challenge = challenge;
    this.pin = pin;
    this.session = session;
  }

  /** Returns the input for a code at this time, which keys without a clock ignore. */
  public static OtpInput at(Instant time) {
    return new OtpInput(time, null, null, null);
  }

  /**
   * Returns a copy with an OCRA challenge. For mutual authentication, give the other party's
   * challenge followed by your own.
   */
  public OtpInput withChallenge(@Nullable String challenge) {
    return new OtpInput(time, challenge, pin, session);
  }

  /** Returns a copy with the PIN that an OCRA suite hashes into its response. */
  public OtpInput withPin(char @Nullable [] pin) {
    return new OtpInput(time, challenge, pin, session);
  }

  /** Returns a copy with OCRA session data. Data shorter than the suite's is padded on the left. */
  public OtpInput withSession(byte @Nullable [] session) {
    return new OtpInput(time, challenge, pin, session);
  }

  /** Returns the time. */
  public Instant time() {
    return time;
  }
}
