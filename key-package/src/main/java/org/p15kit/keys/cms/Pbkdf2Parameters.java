package org.p15kit.keys.cms;

import org.jspecify.annotations.Nullable;
import org.p15kit.ber.DerWriter;
import org.p15kit.ber.Tags;
import org.p15kit.ber.Tlv;
import org.p15kit.ber.TlvException;
import org.p15kit.keys.format.Pbkdf2;

/** How a key is derived from a password. The cipher that takes the key decides its length. */
@SuppressWarnings("ArrayRecordComponent") // Never compared or changed.
public record Pbkdf2Parameters(byte[] salt, long rounds, ShaAlgorithm prf) {
  private static final String OID = "1.2.840.113549.1.5.12";

  /** Reads an AlgorithmIdentifier, whatever its tag. The caller limits the rounds. */
  public static Pbkdf2Parameters read(Tlv identifier) throws TlvException, CmsException {
    AlgorithmId id = AlgorithmId.read(identifier);
    if (!id.oid().equals(OID)) {
      throw id.unsupported("key derivation");
    }
    Tlv parameters = id.requiredParameters();
    byte[] salt = CmsFields.required(parameters, Tags.OCTET_STRING).value();
    long rounds = CmsFields.unsigned(CmsFields.required(parameters, Tags.INTEGER));
    if (rounds == 0) {
      throw new TlvException("its PBKDF2 round count is not positive");
    }
    Tlv prf = CmsFields.optional(parameters, Tags.SEQUENCE);
    return new Pbkdf2Parameters(
        salt, rounds, prf == null ? ShaAlgorithm.SHA1 : ShaAlgorithm.read(prf, "PBKDF2 function"));
  }

  /** Encodes the AlgorithmIdentifier under a tag, with the optional keyLength unless it is null. */
  public byte[] encode(int tag, @Nullable Integer keyLength) {
    DerWriter parameters =
        new DerWriter()
            .value(Tags.OCTET_STRING, salt)
            .integer(Tags.INTEGER, rounds)
            .integer(Tags.INTEGER, keyLength)
            .raw(prf.hmacIdentifier());
    return new DerWriter().oid(OID).raw(parameters.sequence()).build(tag);
  }

  /** Returns how many times the rounds are run for a key of this length. */
  public int blocks(int keyLength) {
    return (keyLength + prf.length - 1) / prf.length;
  }

  /** Returns the key, which the caller wipes. */
  public byte[] derive(char[] password, int keyLength) {
    return Pbkdf2.derive(prf.hmacName(), password, salt, Math.toIntExact(rounds), keyLength);
  }
}
