package org.p15kit.pkcs15.soft;

import org.bouncycastle.crypto.Digest;
import org.bouncycastle.crypto.digests.SHA1Digest;
import org.bouncycastle.crypto.digests.SHA224Digest;
import org.bouncycastle.crypto.digests.SHA256Digest;
import org.bouncycastle.crypto.digests.SHA384Digest;
import org.bouncycastle.crypto.digests.SHA512Digest;
import org.bouncycastle.crypto.generators.PKCS5S2ParametersGenerator;
import org.bouncycastle.crypto.params.KeyParameter;
import org.p15kit.pkcs15.syntax.AlgorithmIdentifier;
import org.p15kit.pkcs15.syntax.Asn1Element;
import org.p15kit.pkcs15.syntax.Bytes;
import org.p15kit.pkcs15.syntax.DerBuilder;
import org.p15kit.pkcs15.syntax.SequenceReader;
import org.p15kit.pkcs15.syntax.SyntaxException;
import org.p15kit.pkcs15.syntax.Tags;

/** How a key is derived from a password. The cipher that takes the key settles its length. */
record Pbkdf2(Bytes salt, int rounds, Sha prf) {
  private static final String OID = "1.2.840.113549.1.5.12";

  /** Reads an AlgorithmIdentifier under any tag. */
  static Pbkdf2 read(Asn1Element element) throws SyntaxException {
    SequenceReader identifier = element.fields();
    String oid = identifier.next("algorithm").oid();
    if (!oid.equals(OID)) {
      throw element.fault("is the unsupported algorithm " + oid);
    }
    SequenceReader fields = identifier.next("PBKDF2 parameters").fields();
    Bytes salt = fields.required("salt", Tags.OCTET_STRING).bytes();
    int rounds = fields.required("iterationCount", Tags.INTEGER).unsigned();
    if (rounds == 0) {
      throw element.fault("has no rounds");
    }
    Sha prf = fields.exact("prf", Tags.SEQUENCE, Sha::read);
    return new Pbkdf2(salt, rounds, prf == null ? Sha.SHA1 : prf);
  }

  AlgorithmIdentifier identifier(int keyLength) {
    DerBuilder parameters =
        new DerBuilder()
            .bytes(Tags.OCTET_STRING, salt)
            .integer(Tags.INTEGER, rounds)
            .integer(Tags.INTEGER, keyLength)
            .add(prf.asHmac());
    return new AlgorithmIdentifier(OID, Bytes.of(parameters.sequence()));
  }

  /** Returns how many HMACs a key of some length costs. */
  long cost(int keyLength) {
    return (long) rounds * ((keyLength + prf.length() - 1) / prf.length());
  }

  /** The JDK's PBKDF2 takes only text, and RFC 6476 derives keys from a key. */
  byte[] derive(byte[] password, int keyLength) {
    Digest digest =
        switch (prf) {
          case SHA1 -> new SHA1Digest();
          case SHA224 -> new SHA224Digest();
          case SHA256 -> new SHA256Digest();
          case SHA384 -> new SHA384Digest();
          case SHA512 -> new SHA512Digest();
        };
    PKCS5S2ParametersGenerator generator = new PKCS5S2ParametersGenerator(digest);
    generator.init(password, salt.toArray(), rounds);
    return ((KeyParameter) generator.generateDerivedParameters(Byte.SIZE * keyLength)).getKey();
  }
}
