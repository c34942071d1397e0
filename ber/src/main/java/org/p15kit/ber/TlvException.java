package org.p15kit.ber;

/** Bytes are not a well-formed BER-TLV element. The message never quotes a value. */
public final class TlvException extends Exception {
  private static final long serialVersionUID = 1L;

  /** Whether the input ended too early. */
  private final boolean truncated;

  TlvException(String message, boolean truncated) {
    super(message);
    this.truncated = truncated;
  }

  /** Returns whether the input ended inside the element, so that more bytes might complete it. */
  public boolean isTruncated() {
    return truncated;
  }
}
