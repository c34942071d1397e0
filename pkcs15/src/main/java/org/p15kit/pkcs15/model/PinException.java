package org.p15kit.pkcs15.model;

import java.util.OptionalInt;

/** A PIN is missing, malformed, wrong or blocked. */
public final class PinException extends TokenException {
  /** What is the matter with the PIN. Only {@code WRONG} and {@code BLOCKED} can cost a try. */
  public enum Reason {
    /** The operation needs a PIN that has not been verified. */
    REQUIRED,
    /** The value cannot be this PIN, so it was not sent. */
    MALFORMED,
    /** The token rejected the value. */
    WRONG,
    /** One try is left and the caller did not allow its use, so nothing was sent. */
    LAST_TRY,
    /** No try is left. */
    BLOCKED
  }

  private final Reason reason;
  private final String pinId;
  private final int triesLeft;

  /** Makes the exception; {@code triesLeft} is negative if the token does not report it. */
  public PinException(Reason reason, String pinId, int triesLeft, String message) {
    super(message, null);
    this.reason = reason;
    this.pinId = pinId;
    this.triesLeft = triesLeft;
  }

  /** Returns what is the matter with the PIN. */
  public Reason reason() {
    return reason;
  }

  /** Returns the {@link PinInfo#id() id} of the PIN concerned. */
  public String pinId() {
    return pinId;
  }

  /** Returns the tries left, if the token reported them. */
  public OptionalInt triesLeft() {
    return triesLeft < 0 ? OptionalInt.empty() : OptionalInt.of(triesLeft);
  }
}
