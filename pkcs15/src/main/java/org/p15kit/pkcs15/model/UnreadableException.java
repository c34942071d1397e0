package org.p15kit.pkcs15.model;

/** The token is blank, damaged, or did not give back what was written to it. */
public final class UnreadableException extends TokenException {
  /** Makes the exception. */
  public UnreadableException(String message) {
    super(message, null);
  }

  /** Makes the exception with a remedy. */
  public UnreadableException(Remedy remedy, String message) {
    super(remedy, message, null);
  }

  /** Makes the exception with its cause. */
  public UnreadableException(String message, Throwable cause) {
    super(message, cause);
  }
}
