package org.p15kit.keys.cms;

import static java.util.Objects.requireNonNull;

import org.p15kit.keys.format.BerInput;
import org.p15kit.keys.format.ReadPass;
import org.p15kit.keys.model.KeyPackageException;
import org.p15kit.keys.model.KeyPackageException.Reason;

/** Well-formed CMS that is unsupported or over a limit. The message follows the file's name. */
public final class CmsException extends Exception {

  private final Reason reason;

  CmsException(Reason reason, String message) {
    super(message);
    this.reason = reason;
  }

  /** Returns the failure to show for a layer of a key file. */
  KeyPackageException at(ReadPass reading, String layer) {
    return BerInput.error(reading, reason, layer, requireNonNull(getMessage()));
  }
}
