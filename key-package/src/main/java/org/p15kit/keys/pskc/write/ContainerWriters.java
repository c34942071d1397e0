package org.p15kit.keys.pskc.write;

import java.io.IOException;
import java.io.OutputStream;
import java.security.GeneralSecurityException;
import org.p15kit.keys.format.FormatWriter;
import org.p15kit.keys.format.Losses;
import org.p15kit.keys.model.KeyFormat;
import org.p15kit.keys.model.Protection;

/** Starts the writer of a PSKC format. */
public final class ContainerWriters {
  private ContainerWriters() {}

  /** Writes the head of a file in RFC 6030's format or in the 2006 draft's. */
  public static FormatWriter open(
      KeyFormat format, OutputStream out, Protection protection, Losses losses) throws IOException {
    try {
      return switch (format) {
        case PSKC -> new PskcWriter(out, protection, losses);
        case PSKC_2006 -> new Draft2006Writer(out, protection, losses);
        default -> throw new IllegalArgumentException(format + " is not written as XML");
      };
    } catch (GeneralSecurityException e) {
      throw WriteFaults.unusableKey(e);
    }
  }
}
