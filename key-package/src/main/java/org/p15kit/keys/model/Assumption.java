package org.p15kit.keys.model;

/**
 * Something that decides a key's codes, which the file leaves open and the {@link Credentials} do
 * not supply. Immutable.
 *
 * @param parameter what is left open
 * @param warning the line among the file's warnings that says what was assumed, and for which keys
 */
public record Assumption(Parameter parameter, String warning) {
  /** What a file can leave open. */
  public enum Parameter {
    /** HOTP or TOTP: {@link Credentials#withAssumedType}. */
    TYPE,
    /** The hash of the HMAC: {@link Credentials#withAssumedHash}. */
    HASH,
    /** The length of a code: {@link Credentials#withAssumedDigits}. */
    DIGITS,
    /** TOTP's time step: {@link Credentials#withAssumedStep}. */
    STEP
  }
}
