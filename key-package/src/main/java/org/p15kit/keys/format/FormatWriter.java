package org.p15kit.keys.format;

import java.io.IOException;
import org.p15kit.keys.model.SymmetricKey;

/**
 * Writes one key file to a buffered stream, which it neither flushes nor closes. The file is
 * discarded unless {@link #finish()} returns. What the format cannot hold goes to {@link Losses}.
 */
public interface FormatWriter {
  /** Tells whether the format cannot hold this key, and if so records the loss. */
  default boolean leavesOut(SymmetricKey key) {
    return false;
  }

  /** Writes a key. Its secret may be wiped as soon as this returns. */
  void write(SymmetricKey key) throws IOException;

  /** Ends the file, after at least one key. */
  default void finish() throws IOException {}

  /** Wipes the secrets that the writer still holds. Called last, whether or not it finished. */
  default void wipe() {}
}
