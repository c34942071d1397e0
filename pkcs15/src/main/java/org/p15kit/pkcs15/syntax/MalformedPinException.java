package org.p15kit.pkcs15.syntax;

/** A PIN cannot be the right one, or cannot be encoded, so it must not be sent to the card. */
public final class MalformedPinException extends Exception {
  MalformedPinException(String message) {
    super(message);
  }
}
