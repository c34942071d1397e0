package org.p15kit.keys.format;

import org.p15kit.ber.Tlv;
import org.p15kit.ber.TlvException;
import org.p15kit.keys.model.KeyPackageException;
import org.p15kit.keys.model.KeyPackageException.Reason;

/** Applies the limits and the failures of key files to the BER reader. */
public final class BerInput {
  private BerInput() {}

  public static Tlv read(byte[] data) throws TlvException {
    return Tlv.read(data, 0, InputLimits.NESTING);
  }

  /** Returns the failure to show for faulty ASN.1 at a place in the file. */
  public static KeyPackageException error(ReadPass reading, String place, TlvException cause) {
    boolean overLimit = cause.kind() == TlvException.Kind.OVER_LIMIT;
    return error(reading, overLimit ? Reason.OVER_LIMIT : Reason.MALFORMED, place, cause.summary());
  }

  /** Returns a failure that only the sender of the file can put right. */
  public static KeyPackageException error(
      ReadPass reading, Reason reason, String place, String fault) {
    return reading.error(reason, place, fault + "; ask the sender for a new file");
  }
}
