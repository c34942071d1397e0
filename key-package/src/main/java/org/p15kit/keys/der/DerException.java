package org.p15kit.keys.der;

import java.io.IOException;
import org.p15kit.keys.format.InputLimits;
import org.p15kit.keys.format.ReadPass;
import org.p15kit.keys.model.KeyPackageException;
import org.p15kit.keys.model.KeyPackageException.Reason;

/** ASN.1 that is not what was expected. A reader adds the file and the place to its message. */
public final class DerException extends IOException {
  private static final long serialVersionUID = 1;

  private final Reason reason;

  /** Creates a report of malformed input. */
  public DerException(String message) {
    this(Reason.MALFORMED, message);
  }

  /** Creates a report of any kind. */
  public DerException(Reason reason, String message) {
    super(message);
    this.reason = reason;
  }

  /** Returns the refusal to show. */
  public KeyPackageException in(ReadPass reading, String place) {
    return reading.error(reason, place, getMessage() + "; ask the sender for a new file");
  }

  static DerException truncated() {
    return new DerException("the data ends in the middle of a value, as if cut short");
  }

  static DerException tooDeep() {
    return new DerException(
        Reason.OVER_LIMIT, "values are nested more than " + InputLimits.NESTING + " deep");
  }
}
