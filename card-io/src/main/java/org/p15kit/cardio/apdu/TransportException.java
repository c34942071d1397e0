package org.p15kit.cardio.apdu;

import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** The card could not be reached or understood. The message is one line, with the next step. */
public final class TransportException extends IOException {
  /** What went wrong. Later releases may add reasons. */
  public enum Reason {
    /** The system's PC/SC library cannot be loaded. */
    NO_LIBRARY(
        "The PC/SC library cannot be loaded",
        "On Linux, install pcsc-lite (packages pcscd and libpcsclite1)."),
    /** The PC/SC service is not running. */
    NO_SERVICE(
        "The smart card service is not running",
        "Plug in a reader, and start pcscd (Linux) or the Smart Card service (Windows)."),
    /** The PC/SC service does not serve this user. */
    NOT_PERMITTED(
        "The smart card service refused access",
        "Ask for permission to use readers (on Linux, the polkit rules of pcscd)."),
    /** There is no reader, or not the one that was asked for. */
    NO_READER("No card reader was found", "Plug one in, and check that its driver is installed."),
    /** More than one reader fits the choice. */
    AMBIGUOUS_READER("More than one reader could be meant", "Choose one by name or number."),
    /** The reader is empty. */
    NO_CARD("There is no card in the reader", "Insert one."),
    /** A card is present but does not answer a reset. */
    UNRESPONSIVE(
        "The card does not answer",
        "Check that it is the right way round and clean, and insert it again."),
    /** Another program has exclusive access to the card. */
    IN_USE(
        "The card is in use by another program",
        "Close that program (often gpg-agent, a browser or card middleware) and try again."),
    /** The card was taken out. The last command may or may not have been carried out. */
    REMOVED("The card was removed", "Insert it and try again."),
    /** The card was reset, so it has forgotten its PINs and the selected file. */
    RESET("The card was reset by another program", "Try again."),
    /** The program or the user cancelled a wait or a PIN entry. */
    CANCELLED("The operation was cancelled", "Start it again when you are ready."),
    /** The reader gave up waiting. */
    TIMEOUT("The reader timed out", "Try again."),
    /** The pinpad refused what was typed, and sent nothing to the card. */
    PIN_ENTRY("The pinpad did not accept the entry", "No try was spent; type it again."),
    /** The card or reader cannot do what is needed. */
    UNSUPPORTED("The card or reader cannot do this", "Use another one."),
    /** The exchange failed, or the answer makes no sense. */
    PROTOCOL(
        "Communication with the card failed",
        "Insert it again; if this persists, try another reader.");

    private final String problem;
    private final String advice;

    Reason(String problem, String advice) {
      this.problem = problem;
      this.advice = advice;
    }
  }

  /** What went wrong. */
  private final Reason reason;

  /**
   * Creates the exception.
   *
   * @param detail a phrase that the message shows in brackets, or an empty string
   */
  public TransportException(Reason reason, String detail) {
    this(reason, detail, null);
  }

  /**
   * Creates the exception with its cause.
   *
   * @param detail a phrase that the message shows in brackets, or an empty string
   */
  public TransportException(Reason reason, String detail, @Nullable Throwable cause) {
    super(reason.problem + bracketed(detail) + ". " + reason.advice, cause);
    this.reason = reason;
  }

  /** Returns what went wrong. */
  public Reason reason() {
    return reason;
  }

  /** Details quote reader names and providers' messages, which may hold control codes. */
  private static String bracketed(String detail) {
    return detail.isEmpty() ? "" : " (" + detail.replaceAll("[\\p{Cc}\\p{Cf}]+", " ") + ")";
  }
}
