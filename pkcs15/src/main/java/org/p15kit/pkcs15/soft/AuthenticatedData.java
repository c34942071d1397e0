package org.p15kit.pkcs15.soft;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.p15kit.ber.Der;
import org.p15kit.pkcs15.syntax.Asn1Element;
import org.p15kit.pkcs15.syntax.Bytes;
import org.p15kit.pkcs15.syntax.DerBuilder;
import org.p15kit.pkcs15.syntax.SequenceReader;
import org.p15kit.pkcs15.syntax.SyntaxException;
import org.p15kit.pkcs15.syntax.Tags;

/**
 * The wrapper of annex E.1.3: a MAC over a whole token.
 *
 * @param covered what the MAC is computed over: attributes with the token's digest, or the token
 */
record AuthenticatedData(
    List<Recipient> recipients, Sha hmac, Bytes token, Bytes covered, Bytes mac) {
  static final String OID = "1.2.840.113549.1.9.16.1.2";
  static final String TOKEN_OID = "1.2.840.113549.1.15.3.1";

  private static final String CONTENT_TYPE = "1.2.840.113549.1.9.3";
  private static final String MESSAGE_DIGEST = "1.2.840.113549.1.9.4";
  private static final int ATTRIBUTES = Tags.constructed(2);

  /** Reads the wrapper and checks the digest, which needs no password. */
  static AuthenticatedData read(Asn1Element element) throws SyntaxException, SoftTokenException {
    SequenceReader fields = element.fields();
    List<Recipient> recipients = Recipient.readAll(fields.required("recipientInfos", Tags.SET));
    Sha hmac = Sha.read(fields.required("macAlgorithm", Tags.SEQUENCE));
    Sha digest = fields.exact("digestAlgorithm", Tags.constructed(1), Sha::read);
    Bytes token = encapsulated(fields.required("encapContentInfo", Tags.SEQUENCE));
    Asn1Element attributes = fields.find("authAttrs", ATTRIBUTES);
    Bytes mac = fields.required("mac", Tags.OCTET_STRING).bytes();
    if (attributes == null) {
      return new AuthenticatedData(recipients, hmac, token, token, mac);
    }
    if (digest == null || !digest.digest(token).equals(messageDigest(attributes))) {
      throw SoftTokenException.altered("its digest does not match");
    }
    return new AuthenticatedData(recipients, hmac, token, asSet(attributes.bytes()), mac);
  }

  /** Returns the token in an EncapsulatedContentInfo. */
  static Bytes encapsulated(Asn1Element info) throws SyntaxException {
    SequenceReader fields = info.fields();
    String type = fields.next("eContentType").oid();
    if (!type.equals(TOKEN_OID)) {
      throw info.fault("has the content type " + type + " instead of PKCS15Token");
    }
    Asn1Element content = fields.required("eContent", Tags.constructed(0)).inner();
    // PKCS #7 v1.5 has no OCTET STRING round the content.
    return content.tag() == Tags.SEQUENCE ? content.encoded() : content.octets();
  }

  private static Bytes messageDigest(Asn1Element attributes) throws SyntaxException {
    for (SequenceReader attribute : attributes.list(Asn1Element::fields)) {
      if (attribute.next("attrType").oid().equals(MESSAGE_DIGEST)) {
        return attribute.next("attrValues").inner().bytes();
      }
    }
    throw attributes.fault("has no messageDigest");
  }

  /** Returns a ContentInfo with a token under HMAC-SHA-256, by a key used for nothing else. */
  static byte[] seal(Bytes keyId, byte[] kek, Bytes token) {
    byte[] key = OwnFormat.random(Sha.SHA256.length());
    try {
      Bytes mac = Sha.SHA256.hmac(key, asSet(attributes(token)));
      return encode(keyId, KeyWrap.aes(kek.length).wrap(kek, key), token, mac);
    } finally {
      Arrays.fill(key, (byte) 0);
    }
  }

  /** Tells whether a file is exactly what {@link #seal} writes; the MAC leaves some bytes out. */
  boolean isSealedAs(byte[] file, Bytes keyId) {
    return recipients.size() == 1
        && Arrays.equals(file, encode(keyId, recipients.get(0).wrappedKey(), token, mac));
  }

  /** Returns true if the MAC is right, and false if the password does not open its key. */
  boolean verify(Keyring keyring, Map<Bytes, KeyEntry> table)
      throws SyntaxException, SoftTokenException {
    byte[] key = keyring.open(recipients, table);
    if (key == null) {
      return false;
    }
    try {
      hmac.verify(mac, key, covered);
      return true;
    } finally {
      Arrays.fill(key, (byte) 0);
    }
  }

  private static byte[] encode(Bytes keyId, Bytes wrappedKey, Bytes token, Bytes mac) {
    byte[] content = Der.encode(Tags.OCTET_STRING, token.toArray());
    DerBuilder fields =
        new DerBuilder()
            .integer(Tags.INTEGER, 0)
            .raw(Recipient.encodeOne(keyId, wrappedKey))
            .add(Sha.SHA256.asHmac())
            .implicit(Tags.constructed(1), Sha.SHA256.asDigest())
            .raw(typed(TOKEN_OID, Tags.constructed(0), content))
            .bytes(ATTRIBUTES, attributes(token))
            .bytes(Tags.OCTET_STRING, mac);
    return typed(OID, Tags.constructed(0), fields.sequence());
  }

  /** The shorter attribute comes first, as DER sorts a SET OF. */
  private static Bytes attributes(Bytes token) {
    byte[] digest = Der.encode(Tags.OCTET_STRING, Sha.SHA256.digest(token).toArray());
    return new DerBuilder()
        .raw(typed(CONTENT_TYPE, Tags.SET, new DerBuilder().oid(TOKEN_OID).content().toArray()))
        .raw(typed(MESSAGE_DIGEST, Tags.SET, digest))
        .content();
  }

  private static byte[] typed(String oid, int tag, byte[] value) {
    return new DerBuilder().oid(oid).raw(Der.encode(tag, value)).sequence();
  }

  private static Bytes asSet(Bytes attributes) {
    return Bytes.of(Der.encode(Tags.SET, attributes.toArray()));
  }
}
