package org.p15kit.tool.common;

import static java.util.Objects.requireNonNullElse;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;
import org.jspecify.annotations.Nullable;
import org.p15kit.cardio.apdu.StatusException;
import org.p15kit.cardio.apdu.TransportException;
import org.p15kit.keys.model.KeyPackageException;
import org.p15kit.pkcs15.model.NoRoomException;
import org.p15kit.pkcs15.model.PinException;
import org.p15kit.pkcs15.model.RefusedException;
import org.p15kit.pkcs15.model.TokenException;

/** Something that went wrong, as one safe line for the user and an exit code. */
public final class Failure extends IOException {
  private static final int NOT_ENOUGH_MEMORY = 0x6A84;

  private final ExitCode exitCode;

  public Failure(ExitCode exitCode, String message) {
    this(exitCode, message, null);
  }

  public Failure(ExitCode exitCode, String message, @Nullable Throwable cause) {
    super(SafeText.line(message), cause);
    this.exitCode = exitCode;
  }

  /** Returns the failure for a wrong use of a command. */
  public static Failure usage(String message) {
    return new Failure(ExitCode.USAGE, message);
  }

  public static Failure input(String message) {
    return new Failure(ExitCode.INPUT, message);
  }

  /** Returns the failure to write a file, which is named as in "The report box.csv". */
  public static Failure cannotWrite(String file, IOException cause) {
    return new Failure(
        ExitCode.INPUT, file + " cannot be written (" + describe(cause) + ").", cause);
  }

  public static Failure of(ExitCode exitCode, IOException cause) {
    return new Failure(exitCode, describe(cause), cause);
  }

  /** Gives any exception a message and an exit code. It becomes the cause. */
  public static Failure of(Throwable thrown) {
    if (thrown instanceof Failure failure) {
      return failure;
    } else if (thrown instanceof UncheckedIOException e && e.getCause() != null) {
      return of(e.getCause());
    } else if (thrown instanceof IOException e) {
      return of(exitCodeOf(e), e);
    } else if (thrown instanceof OutOfMemoryError) {
      return new Failure(ExitCode.INTERNAL, "Java ran out of memory.", thrown);
    }
    // The message of an unexpected exception could quote anything, even a secret.
    String name = thrown.getClass().getSimpleName();
    return new Failure(ExitCode.INTERNAL, "p15kit has a fault (" + name + ").", thrown);
  }

  /** Returns the message, with the cause in words where the JDK names only the file. */
  public static String describe(IOException failure) {
    String message = requireNonNullElse(failure.getMessage(), "Reading or writing failed.");
    if (failure instanceof FileSystemException e && e.getReason() == null) {
      if (e instanceof NoSuchFileException) {
        return message + ": there is no such file or folder; check the name";
      } else if (e instanceof AccessDeniedException) {
        return message + ": permission is denied; check the permissions";
      } else if (e instanceof FileAlreadyExistsException) {
        return message + ": the file already exists";
      }
    }
    return message;
  }

  /** Tells whether a failure means that the card has left the reader. */
  public static boolean isCardGone(@Nullable Throwable failure) {
    return failure instanceof TransportException e
        && (e.reason() == TransportException.Reason.NO_CARD
            || e.reason() == TransportException.Reason.REMOVED);
  }

  public ExitCode exitCode() {
    return exitCode;
  }

  @Override
  public String getMessage() {
    return requireNonNullElse(super.getMessage(), "");
  }

  private static ExitCode exitCodeOf(IOException failure) {
    if (failure instanceof PinException e) {
      return e.reason() == PinException.Reason.REQUIRED ? ExitCode.USAGE : ExitCode.PIN;
    } else if (failure instanceof NoRoomException) {
      return ExitCode.NO_ROOM;
    } else if (failure instanceof RefusedException e) {
      return e.reason() == RefusedException.Reason.AMBIGUOUS ? ExitCode.USAGE : ExitCode.INPUT;
    } else if (failure instanceof StatusException e) {
      return e.status().value() == NOT_ENOUGH_MEMORY ? ExitCode.NO_ROOM : ExitCode.CARD;
    } else if (failure instanceof TransportException || failure instanceof TokenException) {
      return ExitCode.CARD;
    } else if (failure instanceof KeyPackageException e
        && e.option() == KeyPackageException.Option.PLAIN) {
      return ExitCode.USAGE;
    }
    return ExitCode.INPUT;
  }
}
