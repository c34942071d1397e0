package org.p15kit.keys.cms;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.p15kit.keys.der.DerException;
import org.p15kit.keys.der.Tlv;
import org.p15kit.keys.format.FileText;

/**
 * Encrypted content, with all that is needed to open it but the key.
 *
 * @param bytes the ciphertext, followed by any tag
 * @param associated what the tag covers besides
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared or changed.
record Sealed(Symmetric cipher, byte[] bytes, byte[] associated) {
  /** Returns the plaintext, or null if the key is wrong or the data was changed. */
  byte @Nullable [] open(byte[] key) throws DerException {
    byte[] plain = cipher.decrypt(key, bytes, associated);
    // CBC's padding alone accepts one wrong key in 256.
    if (plain != null && cipher.mode() == Symmetric.Mode.CBC && !isPlausible(plain)) {
      Arrays.fill(plain, (byte) 0);
      return null;
    }
    return plain;
  }

  private static boolean isPlausible(byte[] plain) {
    try {
      Tlv value = Tlv.parse(plain);
      if (value.size() == plain.length && !value.children(0).isEmpty()) {
        return true;
      }
    } catch (DerException e) {
      // It may yet be a key file in a text format.
    }
    return FileText.isText(plain);
  }
}
