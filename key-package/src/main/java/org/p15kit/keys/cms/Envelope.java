package org.p15kit.keys.cms;

import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.p15kit.ber.Der;
import org.p15kit.ber.DerWriter;
import org.p15kit.ber.Tags;
import org.p15kit.ber.Tlv;
import org.p15kit.ber.TlvException;
import org.p15kit.keys.cms.CmsCipher.Mode;

/**
 * An EncryptedData, an EnvelopedData or an AuthEnvelopedData. Each is written without its outer tag
 * and length, since RFC 6032 and PKCS #15 tag them implicitly.
 *
 * @param recipients the RecipientInfos; an EncryptedData has none
 * @param algorithm the contentEncryptionAlgorithm
 * @param attributes the authAttrs of an AuthEnvelopedData, and otherwise the unprotectedAttrs
 * @param mac empty unless it is an AuthEnvelopedData
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared or changed.
public record Envelope(
    List<Tlv> recipients,
    String contentType,
    Tlv algorithm,
    byte[] ciphertext,
    @Nullable Tlv attributes,
    byte[] mac) {
  /** The bytes of the content keys that we make. */
  public static final int KEY_LENGTH = 32;

  /** Reads one, whatever its tag. */
  public static Envelope read(Tlv value) throws TlvException {
    List<Tlv> info = CmsFields.required(value, Tags.SEQUENCE).fields(2);
    if (info.size() < 3) {
      throw new TlvException("the encrypted content is not in the file");
    }
    Tlv recipients = CmsFields.optional(value, Tags.SET);
    Tlv mac = CmsFields.optional(value, Tags.OCTET_STRING);
    return new Envelope(
        recipients == null ? List.of() : recipients.fields(0),
        info.get(0).oid(),
        info.get(1),
        info.get(2).octets(),
        CmsFields.optional(value, Tags.constructed(1)),
        mac == null ? CmsCipher.EMPTY : mac.value());
  }

  /** Returns the fields of an EncryptedData under AES. */
  static byte[] encryptedData(CmsContent content, Mode mode, byte[] key) {
    return new DerWriter().integer(Tags.INTEGER, 0).raw(encrypt(content, mode, key)).toBytes();
  }

  /** Returns the fields of an EnvelopedData under AES, whose one RecipientInfo holds the key. */
  public static byte[] envelopedData(byte[] recipient, CmsContent content, Mode mode, byte[] key) {
    // RFC 5652, section 6.1: the version follows from the kind of recipient.
    int version =
        switch (recipient[0] & 0xFF) {
          case KeyTransRecipient.TAG -> 0;
          case SymmetricRecipient.PASSWORD_TAG -> 3;
          default -> 2;
        };
    return new DerWriter()
        .integer(Tags.INTEGER, version)
        .value(Tags.SET, recipient)
        .raw(encrypt(content, mode, key))
        .toBytes();
  }

  /** Returns the fields of an AuthEnvelopedData under AES-GCM. */
  static byte[] authEnvelopedData(byte[] recipient, CmsContent content, byte[] key) {
    // RFC 5083: any type but data needs an authenticated attribute.
    boolean typed = !content.type().equals(CmsOids.DATA);
    byte[] attribute = CmsFields.contentTypeAttribute(content.type());
    CmsCipher cipher = CmsCipher.aes(Mode.GCM, key.length);
    byte[] output =
        cipher.encrypt(
            key, content.bytes(), typed ? Der.encode(Tags.SET, attribute) : CmsCipher.EMPTY);
    int tagStart = output.length - cipher.strength();
    return new DerWriter()
        .integer(Tags.INTEGER, 0)
        .value(Tags.SET, recipient)
        .raw(encryptedContentInfo(content.type(), cipher, Arrays.copyOf(output, tagStart)))
        .raw(typed ? Der.encode(Tags.constructed(1), attribute) : CmsCipher.EMPTY)
        .value(Tags.OCTET_STRING, Arrays.copyOfRange(output, tagStart, output.length))
        .toBytes();
  }

  private static byte[] encrypt(CmsContent content, Mode mode, byte[] key) {
    CmsCipher cipher = CmsCipher.aes(mode, key.length);
    byte[] ciphertext = cipher.encrypt(key, content.bytes(), CmsCipher.EMPTY);
    return encryptedContentInfo(content.type(), cipher, ciphertext);
  }

  private static byte[] encryptedContentInfo(String type, CmsCipher cipher, byte[] ciphertext) {
    return new DerWriter()
        .oid(type)
        .raw(cipher.encode())
        .value(Tags.primitive(0), ciphertext)
        .sequence();
  }
}
