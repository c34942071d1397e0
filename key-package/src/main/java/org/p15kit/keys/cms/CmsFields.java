package org.p15kit.keys.cms;

import java.math.BigInteger;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.p15kit.ber.Der;
import org.p15kit.ber.DerWriter;
import org.p15kit.ber.Tags;
import org.p15kit.ber.Tlv;
import org.p15kit.ber.TlvException;
import org.p15kit.keys.format.InputLimits;
import org.p15kit.keys.model.KeyPackageException.Reason;

/** Reads and writes the fields that several CMS types have. */
final class CmsFields {
  private CmsFields() {}

  /** Returns the first field with a tag. */
  static @Nullable Tlv optional(Tlv sequence, int tag) throws TlvException {
    return sequence.fields(0).stream().filter(field -> field.tag() == tag).findFirst().orElse(null);
  }

  static Tlv required(Tlv sequence, int tag) throws TlvException {
    Tlv field = optional(sequence, tag);
    if (field == null) {
      throw missing();
    }
    return field;
  }

  static TlvException missing() {
    return new TlvException("a required field is missing");
  }

  /** Reads an INTEGER, also if its writer left out the zero byte that keeps it positive. */
  static long unsigned(Tlv integer) throws TlvException {
    BigInteger value = new BigInteger(1, integer.expect(Tags.INTEGER).value());
    if (value.bitLength() >= Long.SIZE) {
      throw new TlvException("a number is too large");
    }
    return value.longValue();
  }

  /** Returns the first value of an attribute. */
  static @Nullable Tlv attribute(@Nullable Tlv attributes, String oid) throws TlvException {
    for (Tlv attribute : attributes == null ? List.<Tlv>of() : attributes.fields(0)) {
      List<Tlv> fields = attribute.fields(2);
      if (fields.get(0).oid().equals(oid)) {
        return fields.get(1).fields(1).get(0);
      }
    }
    return null;
  }

  static byte[] encodeAttribute(String oid, byte[] value) {
    return new DerWriter().oid(oid).value(Tags.SET, value).sequence();
  }

  static byte[] contentTypeAttribute(String type) {
    return encodeAttribute(CmsOids.CONTENT_TYPE, new DerWriter().oid(type).toBytes());
  }

  /** Returns authenticated attributes as a MAC covers them: tagged SET, not implicitly. */
  static byte[] asSet(Tlv attributes) {
    return Der.encode(Tags.SET, attributes.value());
  }

  /** Limits the signers, certificates or recipients, since each may cost a public-key operation. */
  static void checkCount(List<Tlv> entries) throws CmsException {
    if (entries.size() > InputLimits.SIGNERS_OR_RECIPIENTS) {
      throw new CmsException(
          Reason.OVER_LIMIT,
          "it has more than " + InputLimits.SIGNERS_OR_RECIPIENTS + " signers or recipients");
    }
  }
}
