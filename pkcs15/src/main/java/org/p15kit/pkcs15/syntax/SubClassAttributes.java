package org.p15kit.pkcs15.syntax;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.p15kit.ber.Der;
import org.p15kit.ber.DerWriter;
import org.p15kit.ber.Encodable;
import org.p15kit.ber.Tags;

/** What all private keys, all public keys or all secret keys have. */
public sealed interface SubClassAttributes extends Encodable {
  record CommonPrivateKeyAttributes(
      @Nullable Name subjectName, List<CredentialIdentifier> keyIdentifiers, Bytes extensions)
      implements SubClassAttributes {

    static CommonPrivateKeyAttributes read(SequenceReader fields) {
      return new CommonPrivateKeyAttributes(
          fields.optional("subjectName", Tags.SEQUENCE, Name::read),
          fields.list("keyIdentifiers", Tags.constructed(0), CredentialIdentifier::read),
          fields.extensions());
    }

    @Override
    public byte[] encode() {
      return new DerWriter()
          .add(subjectName)
          .list(Tags.constructed(0), keyIdentifiers)
          .add(extensions)
          .sequence();
    }
  }

  record CommonPublicKeyAttributes(
      @Nullable Name subjectName, @Nullable Usage trustedUsage, Bytes extensions)
      implements SubClassAttributes {
    static CommonPublicKeyAttributes read(SequenceReader fields) {
      return new CommonPublicKeyAttributes(
          fields.optional("subjectName", Tags.SEQUENCE, Name::read),
          fields.optional("trustedUsage", Tags.constructed(0), Usage::read),
          fields.extensions());
    }

    @Override
    public byte[] encode() {
      return new DerWriter()
          .add(subjectName)
          .implicit(Tags.constructed(0), trustedUsage)
          .add(extensions)
          .sequence();
    }
  }

  /**
   * What every secret key has.
   *
   * @param keyLen the length in bits; OpenSC writes 0 when it does not know it
   * @param withoutSequence whether the SEQUENCE is left out. OpenSC reads the length only in that
   *     form, so a key that came in it is written back in it.
   */
  record CommonSecretKeyAttributes(
      @Nullable Integer keyLen, boolean withoutSequence, Bytes extensions)
      implements SubClassAttributes {
    static CommonSecretKeyAttributes read(SequenceReader fields, boolean withoutSequence) {
      return new CommonSecretKeyAttributes(
          fields.optional("keyLen", Tags.INTEGER, Asn1Element::unsigned),
          withoutSequence,
          fields.extensions());
    }

    @Override
    public byte[] encode() {
      if (withoutSequence && keyLen != null && extensions.isEmpty()) {
        return Der.integer(Tags.INTEGER, keyLen);
      }
      return new DerWriter().integer(Tags.INTEGER, keyLen).add(extensions).sequence();
    }
  }
}
