package org.p15kit.keys.xml.pskc.write;

import java.io.IOException;
import java.io.OutputStream;
import java.security.GeneralSecurityException;
import org.p15kit.keys.format.FormatWriter;
import org.p15kit.keys.format.Losses;
import org.p15kit.keys.model.KeyFormat;
import org.p15kit.keys.model.KeyPackageException;
import org.p15kit.keys.model.KeyPackageException.Reason;
import org.p15kit.keys.model.Protection;
import org.p15kit.keys.model.SymmetricKey;

/** Starts the writer of a PSKC format, and holds what both writers share. */
public final class ContainerWriters {
  private ContainerWriters() {}

  /** Writes the header of a file in RFC 6030's format or in the 2006 draft's. */
  public static FormatWriter open(
      KeyFormat format, OutputStream out, Protection protection, Losses losses) throws IOException {
    try {
      return switch (format) {
        case PSKC -> new PskcWriter(out, protection, losses);
        case PSKC_2006 -> new Draft2006Writer(out, protection, losses);
        default -> throw new IllegalArgumentException(format + " is not written as XML");
      };
    } catch (GeneralSecurityException e) {
      throw unusableKey(e);
    }
  }

  static KeyPackageException unusableKey(GeneralSecurityException cause) {
    return new KeyPackageException(
        Reason.UNSUPPORTED,
        "the output cannot be protected with this key (" + cause.getMessage() + "); give another",
        cause);
  }

  /** Reports what neither schema has a place for. */
  static void reportCommonLosses(SymmetricKey key, Losses losses) {
    String language = key.friendlyNameLanguage();
    if (language != null && !language.equalsIgnoreCase("en")) {
      losses.add(key, "language of the friendly name");
    }
    losses.addIfSet(key, key.valueMac(), "value MAC");
  }
}
