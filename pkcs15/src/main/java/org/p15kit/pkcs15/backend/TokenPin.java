package org.p15kit.pkcs15.backend;

import java.io.IOException;
import org.jspecify.annotations.Nullable;
import org.p15kit.pkcs15.model.PinInfo;
import org.p15kit.pkcs15.model.PinStatus;

/**
 * A PIN or password of a token. A null value is typed on the reader's keypad. The last try is used
 * only if {@code lastTry} is set.
 */
public interface TokenPin {
  PinInfo info();

  PinStatus status() throws IOException;

  /** Tells whether it was verified through this backend, and that still holds. */
  boolean isVerified();

  boolean hasPinpad() throws IOException;

  void verify(char @Nullable [] value, boolean lastTry) throws IOException;

  void change(char @Nullable [] old, char @Nullable [] value, boolean lastTry) throws IOException;

  void unblock(char @Nullable [] puk, char @Nullable [] value, boolean lastTry) throws IOException;
}
