package org.p15kit.pkcs15.model;

import org.jspecify.annotations.Nullable;

/** The request is at fault, or a rule forbids it. The token is unchanged. */
public final class RefusedException extends TokenException {
  /** Why the request was refused. A later release may add reasons. */
  public enum Reason {
    /** No key, PIN, object, device or application has that name. */
    NOT_FOUND,
    /** Several things fit, such as the devices of a package; the caller must pick one. */
    AMBIGUOUS,
    /** The key is meant for a device with another serial or binding. */
    OTHER_DEVICE,
    /** The token already holds something else under that name, or is already initialised. */
    EXISTS,
    /** The key's policy forbids it. */
    POLICY,
    /** The token or the object may not be changed. */
    READ_ONLY,
    /** This kind of token cannot do that, or cannot do it safely. */
    UNSUPPORTED,
    /** A value is out of range or malformed. */
    INVALID
  }

  private final Reason reason;

  /** Makes the exception. */
  public RefusedException(Reason reason, String message) {
    this(reason, null, message);
  }

  /** Makes the exception with a remedy, if there is one. */
  public RefusedException(Reason reason, @Nullable Remedy remedy, String message) {
    super(remedy, message, null);
    this.reason = reason;
  }

  /** Returns why the request was refused. */
  public Reason reason() {
    return reason;
  }
}
