package org.p15kit.keys.otp;

import java.io.IOException;
import java.util.Arrays;
import javax.crypto.Mac;
import org.p15kit.keys.crypto.Primitives;
import org.p15kit.keys.model.Secret;

/** Computes HMACs under one key, which may never leave a card. */
@FunctionalInterface
public interface Hmac {
  /** Returns the whole HMAC of the message, in an array that the caller may wipe. */
  byte[] compute(Hash hash, byte[] message) throws IOException;

  /** Returns a thread-safe HMAC that is computed on this host, until the secret is wiped. */
  static Hmac of(Secret secret) {
    return (hash, message) -> {
      // HMAC pads its key with zeros, so this is the empty key, which the JDK would refuse.
      byte[] key = secret.length() == 0 ? new byte[1] : secret.bytes();
      Mac mac = Primitives.hmac(hash.macName(), key);
      Arrays.fill(key, (byte) 0);
      return mac.doFinal(message);
    };
  }
}
