package org.p15kit.keys.rfc6031;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.p15kit.ber.DerWriter;
import org.p15kit.keys.format.ByteSource;
import org.p15kit.keys.format.Losses;
import org.p15kit.keys.format.ReadPass;
import org.p15kit.keys.model.Credentials;
import org.p15kit.keys.model.KeyPackageException.Reason;
import org.p15kit.keys.model.SymmetricKey;

/** One key and its device as an unprotected RFC 6031 package, as a card stores it. Thread-safe. */
public final class KeyAttributes {
  private KeyAttributes() {}

  /**
   * Returns the DER of a package that holds this key alone, with its secret if it has one. Rules of
   * its policy that were not understood become usages that no reader knows.
   */
  public static byte[] encode(SymmetricKey key) {
    try (DerWriter der = new DerWriter()) {
      AttributeWriter writer = new AttributeWriter(der);
      writer.key(key, new byte[0]);
      return writer.finish(AttributeWriter.encode(key.device()));
    }
  }

  /** Returns one line for each attribute that {@link #encode} leaves out because it has no OID. */
  public static List<String> losses(SymmetricKey key) {
    Losses losses = new Losses();
    AttributeWriter.reportLosses(key, losses);
    return losses.lines();
  }

  /**
   * Decodes a package of one key. Bytes 00 and FF may follow it.
   *
   * @throws org.p15kit.keys.model.KeyPackageException if it is anything else
   */
  public static SymmetricKey decode(byte[] der) throws IOException {
    List<SymmetricKey> keys = new ArrayList<>();
    ReadPass reading =
        new ReadPass(ByteSource.of("key attributes", der), Credentials.none(), keys::add);
    PackageReader.read(new ByteArrayInputStream(der), reading);
    if (keys.size() != 1) {
      throw reading.error(
          Reason.MALFORMED, "they describe " + keys.size() + " keys instead of one");
    }
    return keys.get(0);
  }
}
