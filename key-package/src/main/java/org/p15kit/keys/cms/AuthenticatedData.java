package org.p15kit.keys.cms;

import java.util.Arrays;
import java.util.List;
import org.p15kit.ber.Der;
import org.p15kit.ber.DerWriter;
import org.p15kit.ber.Tags;
import org.p15kit.ber.Tlv;
import org.p15kit.ber.TlvException;

/**
 * Content under an HMAC.
 *
 * @param covered what the MAC is computed over: attributes with the content's digest, or the
 *     content
 * @param digestMatches false if the digest in the attributes shows, without a key, a changed
 *     content
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared or changed.
public record AuthenticatedData(
    List<SymmetricRecipient> recipients,
    ShaAlgorithm hmac,
    CmsContent content,
    byte[] covered,
    boolean digestMatches,
    byte[] mac) {
  private static final int DIGEST_ALGORITHM = Tags.constructed(1);
  private static final int ATTRIBUTES = Tags.constructed(2);

  /** Reads one, and checks the digest. */
  public static AuthenticatedData read(Tlv value) throws TlvException, CmsException {
    List<SymmetricRecipient> recipients =
        SymmetricRecipient.readAll(CmsFields.required(value, Tags.SET).fields(0));
    ShaAlgorithm hmac = ShaAlgorithm.read(CmsFields.required(value, Tags.SEQUENCE), "MAC");
    CmsContent content = CmsContent.encapsulatedIn(value);
    byte[] mac = CmsFields.required(value, Tags.OCTET_STRING).value();
    Tlv attributes = CmsFields.optional(value, ATTRIBUTES);
    if (attributes == null) {
      return new AuthenticatedData(recipients, hmac, content, content.bytes(), true, mac);
    }
    ShaAlgorithm sha = ShaAlgorithm.read(CmsFields.required(value, DIGEST_ALGORITHM), "digest");
    Tlv digest = CmsFields.attribute(attributes, CmsOids.MESSAGE_DIGEST);
    boolean matches = digest != null && Arrays.equals(digest.value(), sha.digest(content.bytes()));
    return new AuthenticatedData(
        recipients, hmac, content, CmsFields.asSet(attributes), matches, mac);
  }

  /** Tells whether the content is unchanged, given the key that the recipients hold. */
  public boolean verifies(byte[] key) {
    return digestMatches && hmac.hmacMatches(mac, key, covered);
  }

  /** Returns the HMAC-SHA-256 for {@link #encode}. */
  public static byte[] computeMac(CmsContent content, byte[] key) {
    return ShaAlgorithm.SHA256.hmac(key, Der.encode(Tags.SET, attributes(content)));
  }

  /** Returns a ContentInfo with an AuthenticatedData, whose one RecipientInfo holds the key. */
  public static byte[] encode(byte[] recipient, CmsContent content, byte[] mac) {
    byte[] octets = Der.encode(Tags.OCTET_STRING, content.bytes());
    DerWriter fields =
        new DerWriter()
            .integer(Tags.INTEGER, 0)
            .value(Tags.SET, recipient)
            .raw(ShaAlgorithm.SHA256.hmacIdentifier())
            .raw(new DerWriter().oid(ShaAlgorithm.SHA256.digestOid).build(DIGEST_ALGORITHM))
            .raw(new CmsContent(content.type(), octets).inContentInfo().bytes())
            .value(ATTRIBUTES, attributes(content))
            .value(Tags.OCTET_STRING, mac);
    return new CmsContent(CmsOids.AUTHENTICATED_DATA, fields.sequence()).inContentInfo().bytes();
  }

  /** The shorter attribute comes first, as DER sorts a SET OF. */
  private static byte[] attributes(CmsContent content) {
    byte[] digest = Der.encode(Tags.OCTET_STRING, ShaAlgorithm.SHA256.digest(content.bytes()));
    return new DerWriter()
        .raw(CmsFields.contentTypeAttribute(content.type()))
        .raw(CmsFields.encodeAttribute(CmsOids.MESSAGE_DIGEST, digest))
        .toBytes();
  }
}
