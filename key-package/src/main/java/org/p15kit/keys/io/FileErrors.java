package org.p15kit.keys.io;

import static java.util.Objects.requireNonNullElse;

import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import org.p15kit.keys.model.KeyPackageException;
import org.p15kit.keys.model.KeyPackageException.Reason;

/** Turns a failure of the file system into a {@link KeyPackageException} with advice. */
public final class FileErrors {
  private FileErrors() {}

  public static KeyPackageException reading(Path file, IOException failure) {
    return refusal("cannot read " + file, "there is no such file; check its name", failure);
  }

  public static KeyPackageException writing(Path file, IOException failure) {
    return refusal("cannot write " + file, "its folder does not exist; create it", failure);
  }

  /** Returns the failure of the temporary file that holds a key file's keys. */
  public static KeyPackageException spooling(Path folder, IOException failure) {
    return refusal(
        "cannot keep the encrypted keys in the temporary folder " + folder,
        "it does not exist; create it, or set java.io.tmpdir",
        failure);
  }

  private static KeyPackageException refusal(String job, String missing, IOException failure) {
    if (failure instanceof KeyPackageException refusal) {
      return refusal;
    }
    String cause;
    if (failure instanceof NoSuchFileException) {
      cause = missing;
    } else if (failure instanceof AccessDeniedException) {
      cause = "permission is denied; check the permissions";
    } else {
      String text = failure instanceof FileSystemException e ? e.getReason() : failure.getMessage();
      cause = requireNonNullElse(text, "the system refused") + "; check the path and the disk";
    }
    return new KeyPackageException(Reason.FILE_ACCESS, job + ": " + cause, failure);
  }
}
