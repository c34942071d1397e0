package org.p15kit.pkcs15.syntax;

import org.p15kit.ber.DerWriter;
import org.p15kit.ber.Encodable;
import org.p15kit.ber.Tags;

/** What only the objects of one type have. */
public sealed interface TypeAttributes extends Encodable
    permits ValueAttributes,
        PinAttributes,
        BiometricAttributes,
        TypeAttributes.AuthKeyAttributes,
        TypeAttributes.CertBasedAuthenticationAttributes,
        TypeAttributes.Absent,
        TypeAttributes.Unknown {

  /** Authentication by a secret key, which is found by its iD. */
  record AuthKeyAttributes(boolean derivedKey, Bytes authKeyId, Bytes extensions)
      implements TypeAttributes {
    static AuthKeyAttributes read(SequenceReader fields) throws SyntaxException {
      return new AuthKeyAttributes(
          fields.orDefault("derivedKey", Tags.BOOLEAN, true, Asn1Element::bool),
          fields.required("authKeyId", Tags.OCTET_STRING).bytes(),
          fields.extensions());
    }

    @Override
    public byte[] encode() {
      return new DerWriter()
          .bool(Tags.BOOLEAN, derivedKey, true)
          .value(Tags.OCTET_STRING, authKeyId)
          .add(extensions)
          .sequence();
    }
  }

  /** Authentication by a certificate that bears a certificate holder authorisation. */
  record CertBasedAuthenticationAttributes(Bytes cha, Bytes extensions) implements TypeAttributes {
    static CertBasedAuthenticationAttributes read(SequenceReader fields) throws SyntaxException {
      return new CertBasedAuthenticationAttributes(
          fields.required("cha", Tags.OCTET_STRING).bytes(), fields.extensions());
    }

    @Override
    public byte[] encode() {
      return new DerWriter()
          .value(Tags.OCTET_STRING, cha)
          .add(extensions)
          .build(Tags.constructed(0));
    }
  }

  /** Stands for the attributes of an entry that has none. */
  record Absent() implements TypeAttributes {
    @Override
    public byte[] encode() {
      return new byte[0];
    }
  }

  /** The encoded attributes of a type from a later standard. They may hold a secret. */
  record Unknown(Bytes content) implements TypeAttributes {
    @Override
    public byte[] encode() {
      return content.toArray();
    }

    @Override
    public String toString() {
      return "unknown attributes of " + content.length() + " bytes";
    }
  }
}
