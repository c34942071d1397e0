package org.p15kit.pkcs15.syntax;

import org.jspecify.annotations.Nullable;
import org.p15kit.ber.Encodable;

/** What all keys, all certificates, all data objects or all authentication objects have. */
public sealed interface ClassAttributes extends Encodable
    permits CommonKeyAttributes,
        CommonCertificateAttributes,
        CommonDataObjectAttributes,
        CommonAuthenticationObjectAttributes {
  /** Returns the identifier by which other objects refer to this one, or null. */
  @Nullable Bytes iD();
}
