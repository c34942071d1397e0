package org.p15kit.pkcs15.syntax;

import org.p15kit.ber.DerWriter;
import org.p15kit.ber.Encodable;
import org.p15kit.ber.Tags;

/**
 * Another name for a key or certificate.
 *
 * @param idType 1 issuerAndSerialNumber, 2 subjectKeyId, 3 issuerAndSerialNumberHash, 4
 *     subjectKeyHash, 5 issuerKeyHash, 6 issuerNameHash or 7 subjectNameHash
 * @param idValue the encoded value
 */
public record CredentialIdentifier(int idType, Bytes idValue) implements Encodable {
  static CredentialIdentifier read(Asn1Element element) throws SyntaxException {
    SequenceReader fields = element.fields();
    return new CredentialIdentifier(
        fields.required("idType", Tags.INTEGER).unsigned(), fields.extensions());
  }

  @Override
  public byte[] encode() {
    return new DerWriter().integer(Tags.INTEGER, idType).add(idValue).sequence();
  }
}
