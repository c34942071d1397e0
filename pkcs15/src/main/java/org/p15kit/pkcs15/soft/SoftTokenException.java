package org.p15kit.pkcs15.soft;

/** A soft token cannot be opened or trusted. The message follows the file's name. */
public final class SoftTokenException extends Exception {

  private final boolean wrongPassword;

  private SoftTokenException(String message, boolean wrongPassword) {
    super(message);
    this.wrongPassword = wrongPassword;
  }

  SoftTokenException(String message) {
    this(message, false);
  }

  static SoftTokenException altered(String evidence) {
    return new SoftTokenException("it was altered or damaged: " + evidence);
  }

  static SoftTokenException macMismatch() {
    return altered("a MAC does not match");
  }

  static SoftTokenException wrongPassword() {
    return new SoftTokenException("the password is wrong", true);
  }

  public boolean isWrongPassword() {
    return wrongPassword;
  }
}
