package org.p15kit.pkcs15.decode;

/** A dump cannot be decoded. The message is one line that names the file and the cause. */
public final class DumpException extends Exception {
  private final boolean wrongPassword;

  DumpException(String message, boolean wrongPassword) {
    super(message);
    this.wrongPassword = wrongPassword;
  }

  /** Tells whether the fault is in a soft token's password rather than in the file. */
  public boolean isWrongPassword() {
    return wrongPassword;
  }
}
