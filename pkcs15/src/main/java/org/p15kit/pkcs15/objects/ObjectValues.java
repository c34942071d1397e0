package org.p15kit.pkcs15.objects;

import java.io.IOException;
import org.jspecify.annotations.Nullable;
import org.p15kit.cardio.apdu.StatusException;
import org.p15kit.pkcs15.model.TokenException;
import org.p15kit.pkcs15.syntax.Pkcs15Object;

/** Fetches the values of certificates, public keys and data objects. */
@FunctionalInterface
public interface ObjectValues {
  byte[] of(Pkcs15Object object) throws IOException;

  /** Returns a value, or null if the token does not give it out. */
  default byte @Nullable [] ifReadable(Pkcs15Object object) throws IOException {
    try {
      return of(object);
    } catch (TokenException | StatusException refused) {
      return null;
    }
  }
}
