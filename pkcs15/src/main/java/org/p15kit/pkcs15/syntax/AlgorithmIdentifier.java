package org.p15kit.pkcs15.syntax;

import org.p15kit.ber.DerWriter;
import org.p15kit.ber.Encodable;

/** An algorithm's object identifier, and its encoded parameters (empty if it has none). */
public record AlgorithmIdentifier(String algorithm, Bytes parameters) implements Encodable {
  /** What the identifier of AES begins with, whatever the size and mode. */
  public static final String AES_ARC = "2.16.840.1.101.3.4.1.";

  /** Reads the fields of an element with any constructed tag. */
  public static AlgorithmIdentifier read(Asn1Element element) throws SyntaxException {
    SequenceReader fields = element.fields();
    return new AlgorithmIdentifier(fields.next("algorithm").oid(), fields.extensions());
  }

  @Override
  public byte[] encode() {
    return new DerWriter().oid(algorithm).add(parameters).sequence();
  }
}
