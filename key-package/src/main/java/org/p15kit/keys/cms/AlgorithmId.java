package org.p15kit.keys.cms;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.p15kit.ber.Tlv;
import org.p15kit.ber.TlvException;
import org.p15kit.keys.model.KeyPackageException.Reason;

/** An AlgorithmIdentifier. */
record AlgorithmId(String oid, @Nullable Tlv parameters) {
  /** Reads one, whatever its tag. */
  static AlgorithmId read(Tlv value) throws TlvException {
    List<Tlv> fields = value.fields(1);
    return new AlgorithmId(fields.get(0).oid(), fields.size() > 1 ? fields.get(1) : null);
  }

  Tlv requiredParameters() throws TlvException {
    if (parameters == null) {
      throw new TlvException("the algorithm " + oid + " lacks its parameters");
    }
    return parameters;
  }

  CmsException unsupported(String role) {
    return new CmsException(Reason.UNSUPPORTED, "the " + role + " " + oid + " is not supported");
  }
}
