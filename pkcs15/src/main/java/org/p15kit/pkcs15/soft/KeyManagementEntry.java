package org.p15kit.pkcs15.soft;

import org.jspecify.annotations.Nullable;
import org.p15kit.ber.DerWriter;
import org.p15kit.ber.Tags;
import org.p15kit.ber.Tlv;
import org.p15kit.ber.TlvException;
import org.p15kit.keys.cms.CmsException;
import org.p15kit.keys.cms.Pbkdf2Parameters;
import org.p15kit.keys.cms.SymmetricRecipient;
import org.p15kit.pkcs15.syntax.Asn1Element;
import org.p15kit.pkcs15.syntax.Bytes;
import org.p15kit.pkcs15.syntax.SequenceReader;
import org.p15kit.pkcs15.syntax.SyntaxException;

/**
 * An entry of the key table (KeyManagementInfo). Its key is derived from a password, or wrapped for
 * a recipient. If it has neither, it needs a private key.
 */
record KeyManagementEntry(
    Bytes keyId,
    @Nullable String hint,
    @Nullable Pbkdf2Parameters derivation,
    @Nullable SymmetricRecipient recipient) {
  private static final int PASSWORD_INFO = Tags.constructed(0);

  static KeyManagementEntry read(Asn1Element element) throws SyntaxException {
    SequenceReader fields = element.fields();
    Bytes keyId = fields.required("keyId", Tags.OCTET_STRING).bytes();
    Asn1Element info = fields.next("keyInfo");
    try {
      if (info.tag() != PASSWORD_INFO) {
        Tlv recipient = Tlv.read(info.encoded().toArray());
        return new KeyManagementEntry(keyId, null, null, SymmetricRecipient.read(recipient));
      }
      SequenceReader password = info.fields();
      String hint = password.exact("hint", Tags.UTF8_STRING, Asn1Element::label);
      Tlv algorithm = Tlv.read(password.required("algId", Tags.SEQUENCE).encoded().toArray());
      return new KeyManagementEntry(keyId, hint, Pbkdf2Parameters.read(algorithm), null);
    } catch (TlvException | CmsException e) {
      throw info.fault("cannot be read, since " + e.getMessage());
    }
  }

  /** Encodes the entry for a password without a hint. */
  static byte[] encodePassword(byte[] keyId, Pbkdf2Parameters derivation, int keyLength) {
    return new DerWriter()
        .value(Tags.OCTET_STRING, keyId)
        .value(PASSWORD_INFO, derivation.encode(Tags.SEQUENCE, keyLength))
        .sequence();
  }
}
