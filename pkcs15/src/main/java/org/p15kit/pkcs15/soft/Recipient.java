package org.p15kit.pkcs15.soft;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.p15kit.ber.Der;
import org.p15kit.pkcs15.syntax.Asn1Element;
import org.p15kit.pkcs15.syntax.Bytes;
import org.p15kit.pkcs15.syntax.DerBuilder;
import org.p15kit.pkcs15.syntax.SequenceReader;
import org.p15kit.pkcs15.syntax.SyntaxException;
import org.p15kit.pkcs15.syntax.Tags;

/**
 * A key that is encrypted under an entry of the token's key table (KEKRecipientInfo), or straight
 * under a password (PasswordRecipientInfo). One of keyId and derivation is null.
 *
 * @param wrap the encoded algorithm, which is read only when a password is given
 */
record Recipient(@Nullable Bytes keyId, @Nullable Pbkdf2 derivation, Bytes wrap, Bytes wrappedKey) {
  private static final int KEK = Tags.constructed(2);
  private static final int PASSWORD = Tags.constructed(3);
  private static final int KEK_VERSION = 4;

  /** Reads RecipientInfos, without those that need a private key. */
  static List<Recipient> readAll(Asn1Element set) throws SyntaxException {
    List<Recipient> recipients = new ArrayList<>();
    for (SequenceReader fields = set.fields(); fields.hasNext(); ) {
      Recipient recipient = read(fields.next("recipientInfo"));
      if (recipient != null) {
        recipients.add(recipient);
      }
    }
    return recipients;
  }

  /** Reads a RecipientInfo; null if it needs a private key. */
  static @Nullable Recipient read(Asn1Element element) throws SyntaxException {
    if (element.tag() != KEK && element.tag() != PASSWORD) {
      return null;
    }
    SequenceReader fields = element.fields();
    fields.required("version", Tags.INTEGER);
    Asn1Element source = fields.next("the key's source");
    return new Recipient(
        element.tag() == KEK ? source.inner().expect(Tags.OCTET_STRING).bytes() : null,
        element.tag() == PASSWORD ? Pbkdf2.read(source) : null,
        fields.required("keyEncryptionAlgorithm", Tags.SEQUENCE).encoded(),
        fields.required("encryptedKey", Tags.OCTET_STRING).bytes());
  }

  /** Encodes RecipientInfos of one key that is under AES-256 key wrap. */
  static byte[] encodeOne(Bytes keyId, Bytes wrappedKey) {
    DerBuilder recipient =
        new DerBuilder()
            .integer(Tags.INTEGER, KEK_VERSION)
            .raw(new DerBuilder().bytes(Tags.OCTET_STRING, keyId).sequence())
            .add(KeyWrap.AES_256)
            .bytes(Tags.OCTET_STRING, wrappedKey);
    return Der.encode(Tags.SET, recipient.build(KEK));
  }

  KeyWrap keyWrap() throws SyntaxException {
    return Asn1Element.decode("keyEncryptionAlgorithm", wrap.toArray(), KeyWrap::read).value();
  }
}
