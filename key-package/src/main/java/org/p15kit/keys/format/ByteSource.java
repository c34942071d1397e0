package org.p15kit.keys.format;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import org.apache.commons.io.function.IOSupplier;
import org.p15kit.keys.model.KeyPackageException;
import org.p15kit.keys.model.KeyPackageException.Reason;

/**
 * The bytes of a key file, which can be read more than once.
 *
 * @param name the name to show in messages
 * @param size the size in bytes; 0 if it is not known
 */
public record ByteSource(String name, long size, IOSupplier<InputStream> opener) {
  /** Returns a source over an array, which is not copied. */
  public static ByteSource of(String name, byte[] content) {
    return new ByteSource(name, content.length, () -> new ByteArrayInputStream(content));
  }

  /** Opens an unbuffered stream at the first byte. */
  public InputStream open() throws IOException {
    return opener.get();
  }

  /** Returns a copy of all the bytes, which the caller wipes. Refuses a file too large to hold. */
  public byte[] readAll() throws IOException {
    long limit = InputLimits.inMemoryBytes();
    if (size <= limit) {
      try (InputStream in = open()) {
        // An array of the known size leaves no copies behind.
        byte[] content = size > 0 ? new byte[(int) size] : in.readNBytes((int) limit + 1);
        if (size > 0 && in.readNBytes(content, 0, content.length) < size) {
          throw new KeyPackageException(
              Reason.FILE_ACCESS, name + ": it changed while it was read; try again");
        } else if (content.length <= limit) {
          return content;
        }
      }
    }
    throw new KeyPackageException(
        Reason.OVER_LIMIT,
        "%s: it must be read whole, and is larger than %s MiB; split it, or give Java more memory"
            .formatted(name, limit >> 20));
  }
}
