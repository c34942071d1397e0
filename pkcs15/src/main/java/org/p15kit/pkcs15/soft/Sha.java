package org.p15kit.pkcs15.soft;

import java.security.GeneralSecurityException;
import java.security.MessageDigest;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;
import org.p15kit.ber.Der;
import org.p15kit.pkcs15.syntax.AlgorithmIdentifier;
import org.p15kit.pkcs15.syntax.Asn1Element;
import org.p15kit.pkcs15.syntax.Bytes;
import org.p15kit.pkcs15.syntax.SyntaxException;
import org.p15kit.pkcs15.syntax.Tags;

/** The hash functions, as digests and in HMAC. */
enum Sha {
  SHA1("SHA-1", 20, "1.3.14.3.2.26", "1.2.840.113549.2.7"),
  SHA224("SHA-224", 28, "2.16.840.1.101.3.4.2.4", "1.2.840.113549.2.8"),
  SHA256("SHA-256", 32, "2.16.840.1.101.3.4.2.1", "1.2.840.113549.2.9"),
  SHA384("SHA-384", 48, "2.16.840.1.101.3.4.2.2", "1.2.840.113549.2.10"),
  SHA512("SHA-512", 64, "2.16.840.1.101.3.4.2.3", "1.2.840.113549.2.11");

  /** CMS has its own name for HMAC-SHA-1. */
  private static final String CMS_HMAC_SHA1 = "1.3.6.1.5.5.8.1.2";

  private final String standardName;
  private final int length;
  private final String digestOid;
  private final String hmacOid;

  Sha(String standardName, int length, String digestOid, String hmacOid) {
    this.standardName = standardName;
    this.length = length;
    this.digestOid = digestOid;
    this.hmacOid = hmacOid;
  }

  /** Reads the AlgorithmIdentifier of a digest or of an HMAC. */
  static Sha read(Asn1Element element) throws SyntaxException {
    String oid = AlgorithmIdentifier.read(element).algorithm();
    for (Sha sha : values()) {
      if (sha.digestOid.equals(oid) || sha.hmacOid.equals(oid)) {
        return sha;
      }
    }
    if (oid.equals(CMS_HMAC_SHA1)) {
      return SHA1;
    }
    throw element.fault("is the unsupported algorithm " + oid);
  }

  int length() {
    return length;
  }

  AlgorithmIdentifier asDigest() {
    return new AlgorithmIdentifier(digestOid, Bytes.EMPTY);
  }

  AlgorithmIdentifier asHmac() {
    return new AlgorithmIdentifier(hmacOid, Bytes.of(Der.encode(Tags.NULL)));
  }

  Bytes digest(Bytes message) {
    try {
      return Bytes.of(MessageDigest.getInstance(standardName).digest(message.toArray()));
    } catch (GeneralSecurityException e) {
      throw new IllegalStateException("This Java lacks " + standardName, e);
    }
  }

  Bytes hmac(byte[] key, Bytes... message) {
    try {
      Mac mac = Mac.getInstance("Hmac" + name());
      mac.init(new SecretKeySpec(key, mac.getAlgorithm()));
      for (Bytes part : message) {
        mac.update(part.toArray());
      }
      return Bytes.of(mac.doFinal());
    } catch (GeneralSecurityException e) {
      throw new IllegalStateException("This Java lacks HMAC with " + standardName, e);
    }
  }

  /** Checks an HMAC in constant time. */
  void verify(Bytes mac, byte[] key, Bytes... message) throws SoftTokenException {
    if (key.length == 0 || !MessageDigest.isEqual(hmac(key, message).toArray(), mac.toArray())) {
      throw SoftTokenException.altered("a MAC does not match");
    }
  }
}
