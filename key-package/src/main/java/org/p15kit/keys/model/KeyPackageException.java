package org.p15kit.keys.model;

import java.io.IOException;
import org.jspecify.annotations.Nullable;

/**
 * A key file, a key or an input for a key was refused. The message is one line that says where, why
 * and what to do next. It holds no secret and no control character.
 */
public final class KeyPackageException extends IOException {
  private static final long serialVersionUID = 1;
  private static final int MAX_MESSAGE = 1000;

  /** The kind of refusal. */
  private final Reason reason;

  /** The option that would help. */
  private final @Nullable Option option;

  /** Creates a refusal. */
  public KeyPackageException(Reason reason, String message) {
    this(reason, message, null);
  }

  /** Creates a refusal that another exception caused. */
  public KeyPackageException(Reason reason, String message, @Nullable Throwable cause) {
    super(oneLine(message), cause);
    this.reason = reason;
    this.option = null;
  }

  /** Creates a refusal with the reason {@link Reason#NEEDS_OPTION}. */
  public KeyPackageException(Option option, String message) {
    super(oneLine(message));
    this.reason = Reason.NEEDS_OPTION;
    this.option = option;
  }

  /** Returns the kind of refusal. */
  public Reason reason() {
    return reason;
  }

  /** Returns the option that is needed, or null unless the reason is {@code NEEDS_OPTION}. */
  public @Nullable Option option() {
    return option;
  }

  private static String oneLine(String message) {
    String line = message.replaceAll("[\\p{Cc}\\p{Cf}\\p{Zl}\\p{Zp}]+", " ");
    return line.length() > MAX_MESSAGE ? line.substring(0, MAX_MESSAGE) + "..." : line;
  }

  /** The kinds of refusal. Later releases may add more. */
  public enum Reason {
    /** The file is encrypted under a password, and none was given. */
    NEEDS_PASSWORD,
    /** The file is encrypted under a pre-shared key, and none was given. */
    NEEDS_TRANSPORT_KEY,
    /** The file is encrypted to a certificate, and no private key was given. */
    NEEDS_PRIVATE_KEY,
    /** The password or key is wrong, or a MAC fails or is missing; often one cannot tell which. */
    WRONG_CREDENTIALS,
    /** The signature fails, or a trusted signer was demanded and the file has none. */
    BAD_SIGNATURE,
    /** The input is not what its format allows, or holds no key. */
    MALFORMED,
    /** The input is well formed, but uses an algorithm or a form that is not supported. */
    UNSUPPORTED,
    /** The job is ambiguous until {@link KeyPackageException#option()} is given. */
    NEEDS_OPTION,
    /** The input is larger, deeper or costlier than any real file. */
    OVER_LIMIT,
    /** A challenge, PIN, time or other value given for a key does not suit that key. */
    INVALID_INPUT,
    /** The file itself could not be opened, read or written. */
    FILE_ACCESS
  }

  /** The options that a refusal can ask for. Later releases may add more. */
  public enum Option {
    /** {@link Credentials#withSecretEncoding}. */
    SECRET_ENCODING,
    /** {@link Credentials#withDateOrder}. */
    DATE_ORDER,
    /** {@link Credentials#withCharset}. */
    CHARSET,
    /** {@link Credentials#withUnclosedXmlRecovery}. */
    UNCLOSED_XML_RECOVERY,
    /** {@link Credentials#withIv}. */
    IV,
    /** {@link Credentials#withMacKey}. */
    MAC_KEY,
    /** {@link Protection#plain}: the format cannot encrypt. */
    PLAIN
  }
}
