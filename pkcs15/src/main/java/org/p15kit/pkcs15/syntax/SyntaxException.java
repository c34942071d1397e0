package org.p15kit.pkcs15.syntax;

/** Bytes cannot be read as the expected type. The message is a clause that names the field. */
public final class SyntaxException extends Exception {
  public SyntaxException(String message) {
    // No stack trace: tolerant reading throws and catches these as a matter of course.
    super(message, null, false, false);
  }
}
