package org.p15kit.keys.cms;

import java.util.Arrays;
import java.util.List;
import org.p15kit.ber.DerWriter;
import org.p15kit.ber.Tags;
import org.p15kit.ber.Tlv;
import org.p15kit.ber.TlvException;

/**
 * What one layer of CMS holds. Closing wipes it.
 *
 * @param type the OID of its content type
 */
@SuppressWarnings("ArrayRecordComponent") // Not copied, so that the only copy can be wiped.
public record CmsContent(String type, byte[] bytes) implements AutoCloseable {
  /** Reads the EncapsulatedContentInfo of a SignedData or an AuthenticatedData. */
  public static CmsContent encapsulatedIn(Tlv message) throws TlvException {
    // It is the last SEQUENCE: an AuthenticatedData has its macAlgorithm before it.
    List<Tlv> fields =
        message.fields(0).stream()
            .filter(field -> field.tag() == Tags.SEQUENCE)
            .reduce((first, second) -> second)
            .orElseThrow(CmsFields::missing)
            .fields(2);
    return of(fields.get(0).oid(), fields.get(1).expect(Tags.constructed(0)).fields(1).get(0));
  }

  /** Takes the content from its OCTET STRING, or without one as PKCS #7 v1.5 has it. */
  static CmsContent of(String type, Tlv value) throws TlvException {
    return new CmsContent(type, value.tag() == Tags.SEQUENCE ? value.encoded() : value.octets());
  }

  /** Returns this as the content of a ContentInfo, labelled as data. */
  CmsContent inContentInfo() {
    return new CmsContent(
        CmsOids.DATA, new DerWriter().oid(type).value(Tags.constructed(0), bytes).sequence());
  }

  @Override
  public void close() {
    Arrays.fill(bytes, (byte) 0);
  }
}
