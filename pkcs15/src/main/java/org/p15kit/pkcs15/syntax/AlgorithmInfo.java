package org.p15kit.pkcs15.syntax;

import org.jspecify.annotations.Nullable;
import org.p15kit.ber.Der;
import org.p15kit.ber.DerWriter;
import org.p15kit.ber.Encodable;
import org.p15kit.ber.Tags;

/**
 * An algorithm that the card supports.
 *
 * @param reference the number by which keys refer to this entry
 * @param algorithm a PKCS #11 mechanism
 * @param parameters an encoded value, mostly NULL
 * @param algRef the card's own number for the algorithm, as in MANAGE SECURITY ENVIRONMENT
 */
public record AlgorithmInfo(
    int reference,
    long algorithm,
    Bytes parameters,
    Flags<Operation> supportedOperations,
    @Nullable String algId,
    @Nullable Integer algRef,
    Bytes extensions)
    implements Encodable {
  /** Returns an algorithm without parameters. */
  public static AlgorithmInfo of(
      int reference,
      long algorithm,
      Flags<Operation> operations,
      @Nullable String algId,
      @Nullable Integer algRef) {
    return new AlgorithmInfo(
        reference,
        algorithm,
        Bytes.of(Der.encode(Tags.NULL)),
        operations,
        algId,
        algRef,
        Bytes.EMPTY);
  }

  static AlgorithmInfo read(Asn1Element element) throws SyntaxException {
    SequenceReader fields = element.fields();
    int reference = fields.required("reference", Tags.INTEGER).unsigned();
    long algorithm = fields.required("algorithm", Tags.INTEGER).bigInteger().longValue();
    Bytes parameters = Bytes.EMPTY;
    if (fields.nextTag() == Tags.BIT_STRING) {
      element.warn("has an algorithm without parameters");
    } else {
      parameters = fields.next("parameters").encoded();
    }
    return new AlgorithmInfo(
        reference,
        algorithm,
        parameters,
        Flags.read(fields.required("supportedOperations", Tags.BIT_STRING), Operation.class),
        fields.optional("algId", Tags.OID, Asn1Element::oid),
        fields.optional("algRef", Tags.INTEGER, Asn1Element::unsigned),
        fields.unexpectedElements());
  }

  @Override
  public byte[] encode() {
    return new DerWriter()
        .integer(Tags.INTEGER, reference)
        .integer(Tags.INTEGER, algorithm)
        .add(parameters)
        .add(supportedOperations)
        .oid(algId)
        .integer(Tags.INTEGER, algRef)
        .add(extensions)
        .sequence();
  }
}
