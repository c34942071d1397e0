package org.p15kit.pkcs15.objects;

import java.io.IOException;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.p15kit.pkcs15.model.PinStatus;
import org.p15kit.pkcs15.syntax.Bytes;
import org.p15kit.pkcs15.syntax.Pkcs15Object;

/**
 * The PINs of an {@link ObjectStore}. Callers have checked the flags that disable an operation. A
 * null value is typed on the reader's keypad; {@code lastTry} allows the use of a PIN's last try.
 */
public interface PinStore {
  /** Returns the authIds that were verified through this store and still hold. */
  Set<Bytes> verified();

  boolean hasPinpad(Pkcs15Object pin) throws IOException;

  PinStatus status(Pkcs15Object pin) throws IOException;

  void verify(Pkcs15Object pin, char @Nullable [] value, boolean lastTry) throws IOException;

  void change(Pkcs15Object pin, char @Nullable [] old, char @Nullable [] value, boolean lastTry)
      throws IOException;

  void unblock(Pkcs15Object pin, char @Nullable [] puk, char @Nullable [] value, boolean lastTry)
      throws IOException;
}
