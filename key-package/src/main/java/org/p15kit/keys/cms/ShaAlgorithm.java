package org.p15kit.keys.cms;

import java.security.MessageDigest;
import org.p15kit.ber.DerWriter;
import org.p15kit.ber.Tags;
import org.p15kit.ber.Tlv;
import org.p15kit.ber.TlvException;
import org.p15kit.keys.crypto.Primitives;

/** SHA-1 and SHA-2, as digests and in HMAC. */
public enum ShaAlgorithm {
  SHA1("SHA-1", 20, "1.3.14.3.2.26", "1.2.840.113549.2.7"),
  SHA224("SHA-224", 28, "2.16.840.1.101.3.4.2.4", "1.2.840.113549.2.8"),
  SHA256("SHA-256", 32, "2.16.840.1.101.3.4.2.1", "1.2.840.113549.2.9"),
  SHA384("SHA-384", 48, "2.16.840.1.101.3.4.2.2", "1.2.840.113549.2.10"),
  SHA512("SHA-512", 64, "2.16.840.1.101.3.4.2.3", "1.2.840.113549.2.11");

  /** CMS has its own OID for HMAC-SHA-1, beside that of PKCS #5. */
  private static final String CMS_HMAC_SHA1 = "1.3.6.1.5.5.8.1.2";

  final String digestName;
  final int length;
  final String digestOid;
  private final String hmacOid;

  ShaAlgorithm(String digestName, int length, String digestOid, String hmacOid) {
    this.digestName = digestName;
    this.length = length;
    this.digestOid = digestOid;
    this.hmacOid = hmacOid;
  }

  /** Reads the AlgorithmIdentifier of a digest or an HMAC. A failure names it by its role. */
  static ShaAlgorithm read(Tlv identifier, String role) throws TlvException, CmsException {
    AlgorithmId id = AlgorithmId.read(identifier);
    for (ShaAlgorithm sha : values()) {
      if (sha.digestOid.equals(id.oid()) || sha.hmacOid.equals(id.oid())) {
        return sha;
      }
    }
    if (id.oid().equals(CMS_HMAC_SHA1)) {
      return SHA1;
    }
    throw id.unsupported(role);
  }

  byte[] hmacIdentifier() {
    return new DerWriter().oid(hmacOid).value(Tags.NULL, new byte[0]).sequence();
  }

  String hmacName() {
    return "Hmac" + name();
  }

  byte[] digest(byte[] message) {
    return Primitives.digest(digestName).digest(message);
  }

  byte[] hmac(byte[] key, byte[] message) {
    return Primitives.hmac(hmacName(), key).doFinal(message);
  }

  /** Checks an HMAC in constant time. */
  boolean hmacMatches(byte[] mac, byte[] key, byte[] message) {
    return key.length > 0 && MessageDigest.isEqual(hmac(key, message), mac);
  }
}
