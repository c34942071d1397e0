package org.p15kit.pkcs15.soft;

import org.jspecify.annotations.Nullable;
import org.p15kit.pkcs15.syntax.AlgorithmIdentifier;
import org.p15kit.pkcs15.syntax.Asn1Element;
import org.p15kit.pkcs15.syntax.Bytes;
import org.p15kit.pkcs15.syntax.DerBuilder;
import org.p15kit.pkcs15.syntax.SequenceReader;
import org.p15kit.pkcs15.syntax.SyntaxException;
import org.p15kit.pkcs15.syntax.Tags;

/**
 * An entry of KeyManagementInfo: a key that comes from a password, or that another key opens. If it
 * has neither, it needs a private key.
 */
record KeyEntry(
    Bytes keyId,
    @Nullable String hint,
    @Nullable Pbkdf2 derivation,
    @Nullable Recipient recipient) {
  private static final int PASSWORD_INFO = Tags.constructed(0);

  static KeyEntry read(Asn1Element element) throws SyntaxException {
    SequenceReader fields = element.fields();
    Bytes keyId = fields.required("keyId", Tags.OCTET_STRING).bytes();
    Asn1Element info = fields.next("keyInfo");
    if (info.tag() != PASSWORD_INFO) {
      return new KeyEntry(keyId, null, null, Recipient.read(info));
    }
    SequenceReader password = info.fields();
    return new KeyEntry(
        keyId,
        password.exact("hint", Tags.UTF8_STRING, Asn1Element::label),
        Pbkdf2.read(password.required("algId", Tags.SEQUENCE)),
        null);
  }

  /** Encodes the entry for a password without a hint. */
  static byte[] encodePassword(Bytes keyId, AlgorithmIdentifier derivation) {
    return new DerBuilder()
        .bytes(Tags.OCTET_STRING, keyId)
        .explicit(PASSWORD_INFO, derivation)
        .sequence();
  }
}
