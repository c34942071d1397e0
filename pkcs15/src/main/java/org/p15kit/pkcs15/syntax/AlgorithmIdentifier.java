package org.p15kit.pkcs15.syntax;

/** An algorithm's object identifier, and its encoded parameters (empty if it has none). */
public record AlgorithmIdentifier(String algorithm, Bytes parameters) implements Encodable {
  /** Reads the fields of an element with any constructed tag. */
  public static AlgorithmIdentifier read(Asn1Element element) throws SyntaxException {
    SequenceReader fields = element.fields();
    return new AlgorithmIdentifier(fields.next("algorithm").oid(), fields.extensions());
  }

  @Override
  public byte[] encode() {
    return new DerBuilder().oid(algorithm).raw(parameters).sequence();
  }
}
