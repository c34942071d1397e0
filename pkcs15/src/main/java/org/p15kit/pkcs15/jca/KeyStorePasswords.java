package org.p15kit.pkcs15.jca;

import java.io.IOException;
import java.nio.CharBuffer;
import java.util.Arrays;
import java.util.HashSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.p15kit.pkcs15.Pin;
import org.p15kit.pkcs15.model.PinException;
import org.p15kit.pkcs15.model.RefusedException;

/**
 * Decides which of one key store's passwords reach the token. Code written for key store files
 * retries freely, and offers the store's password for every key; here each attempt costs a try.
 */
final class KeyStorePasswords {
  private final Set<String> rejected = new HashSet<>();

  /** The caller's own array, so that wiping it leaves no copy here. */
  private char @Nullable [] storePassword;

  /** Verifies the password of the store, which is the user PIN. */
  void load(Pin userPin, char @Nullable [] password) throws IOException {
    storePassword = null;
    if (password != null) {
      verify(userPin, password);
      storePassword = password;
    }
  }

  /** Verifies the password of a key, unless comparing it with the store's settles the matter. */
  void unlock(Pin pin, boolean isUserPin, char @Nullable [] password) throws IOException {
    if (password == null) {
      return;
    }
    if (isUserPin && differsFromStorePassword(password)) {
      throw refusal("The user PIN guards this key, so it has no password of its own. Give null.");
    }
    if (!isUserPin && Arrays.equals(password, storePassword)) {
      throw refusal("The key has a PIN of its own, so the user PIN was not tried. Give that PIN.");
    }
    if (!isUserPin || !hasStorePassword()) {
      verify(pin, password);
    }
  }

  boolean differsFromStorePassword(char[] password) {
    return hasStorePassword() && !Arrays.equals(password, storePassword);
  }

  /** The JDK wipes passwords with zeros or with spaces. */
  private boolean hasStorePassword() {
    return storePassword != null
        && CharBuffer.wrap(storePassword).chars().anyMatch(c -> c != 0 && c != ' ');
  }

  private void verify(Pin pin, char[] password) throws IOException {
    String id = pin.info().id();
    if (rejected.contains(id)) {
      throw refusal("This key store has had a wrong PIN, and tries no other. Get a new key store.");
    }
    try {
      pin.verify(password);
    } catch (PinException e) {
      if (e.reason() == PinException.Reason.WRONG) {
        rejected.add(id);
      }
      throw e;
    }
  }

  private static RefusedException refusal(String message) {
    return new RefusedException(RefusedException.Reason.INVALID, message);
  }
}
