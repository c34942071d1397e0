package org.p15kit.ber;

/** Bytes are not well-formed BER, or not the value that was expected. It never quotes a secret. */
public final class TlvException extends Exception {
  /** What is wrong with the input. */
  public enum Kind {
    /** It ends inside an element, so more bytes might complete it. */
    TRUNCATED,
    /** It is larger or more deeply nested than the caller allows. */
    OVER_LIMIT,
    MALFORMED
  }

  private final Kind kind;
  private final String summary;

  /** Reports a value that is well-formed, but not what belongs there. */
  public TlvException(String message) {
    this(Kind.MALFORMED, message, message);
  }

  private TlvException(Kind kind, String message, String summary) {
    // No stack trace: tolerant reading throws and catches these as a matter of course.
    super(message, null, false, false);
    this.kind = kind;
    this.summary = summary;
  }

  static TlvException malformed(long offset, String fault, String summary) {
    return new TlvException(Kind.MALFORMED, at(offset, fault), summary);
  }

  static TlvException truncated(long offset, String fault) {
    return new TlvException(
        Kind.TRUNCATED,
        at(offset, fault),
        "the data ends in the middle of a value, as if cut short");
  }

  static TlvException tooDeep(long offset, int maxDepth) {
    String fault = "nested more than " + maxDepth + " deep";
    return new TlvException(Kind.OVER_LIMIT, at(offset, "is " + fault), "values are " + fault);
  }

  static TlvException tooLarge(String message) {
    return new TlvException(Kind.OVER_LIMIT, message, message);
  }

  private static String at(long offset, String fault) {
    return "the element at offset " + offset + " " + fault;
  }

  public Kind kind() {
    return kind;
  }

  /**
   * Names the fault without an offset, which would mislead where the bytes were streamed, decoded
   * or decrypted from the file that the user has.
   */
  public String summary() {
    return summary;
  }
}
