package org.p15kit.pkcs15.syntax;

import org.jspecify.annotations.Nullable;
import org.p15kit.ber.Der;
import org.p15kit.ber.DerWriter;
import org.p15kit.ber.Encodable;
import org.p15kit.ber.Tags;

/** The algorithm of a private or public key. */
public sealed interface KeyInfo extends Encodable {
  static KeyInfo read(Asn1Element element) throws SyntaxException {
    if (element.tag() == Tags.INTEGER) {
      return new Reference(element.unsigned());
    }
    SequenceReader fields = element.fields();
    return new ParamsAndOps(
        fields.next("parameters").encoded(),
        fields.optional(
            "supportedOperations", Tags.BIT_STRING, e -> Flags.read(e, Operation.class)),
        fields.unexpectedElements());
  }

  /** A reference into TokenInfo's supportedAlgorithms. */
  record Reference(int reference) implements KeyInfo {
    @Override
    public byte[] encode() {
      return Der.integer(Tags.INTEGER, reference);
    }
  }

  /** The encoded domain parameters, and what the card can do with the key. */
  record ParamsAndOps(
      Bytes parameters, @Nullable Flags<Operation> supportedOperations, Bytes extensions)
      implements KeyInfo {
    @Override
    public byte[] encode() {
      return new DerWriter().add(parameters).add(supportedOperations).add(extensions).sequence();
    }
  }
}
