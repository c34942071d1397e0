package org.p15kit.pkcs15.syntax;

import org.p15kit.ber.DerWriter;
import org.p15kit.ber.Encodable;
import org.p15kit.ber.Tags;

/** The part of the body that a biometric template describes. */
@SuppressWarnings("EnumOrdinal") // The enums are declared in the order of their values.
public sealed interface BiometricType extends Encodable {
  enum Side {
    LEFT,
    RIGHT
  }

  enum Finger {
    THUMB,
    POINTER_FINGER,
    MIDDLE_FINGER,
    RING_FINGER,
    LITTLE_FINGER
  }

  /** Reads any of the choices; an unknown one is kept. */
  static BiometricType read(Asn1Element element) throws SyntaxException {
    if (element.tag() == Tags.SEQUENCE) {
      SequenceReader fields = element.fields();
      return new FingerPrint(
          fields.next("hand").enumerated(Side.values()),
          fields.next("finger").enumerated(Finger.values()),
          fields.extensions());
    }
    if (element.tag() == Tags.constructed(0)) {
      SequenceReader fields = element.fields();
      return new IrisScan(fields.next("eye").enumerated(Side.values()), fields.extensions());
    }
    return new Unknown(element.encoded());
  }

  record FingerPrint(Side hand, Finger finger, Bytes extensions) implements BiometricType {
    @Override
    public byte[] encode() {
      return new DerWriter()
          .integer(Tags.ENUMERATED, hand.ordinal())
          .integer(Tags.ENUMERATED, finger.ordinal())
          .add(extensions)
          .sequence();
    }
  }

  record IrisScan(Side eye, Bytes extensions) implements BiometricType {
    @Override
    public byte[] encode() {
      return new DerWriter()
          .integer(Tags.ENUMERATED, eye.ordinal())
          .add(extensions)
          .build(Tags.constructed(0));
    }
  }

  /** A choice from a later standard. */
  record Unknown(Bytes unknown) implements BiometricType {
    @Override
    public byte[] encode() {
      return unknown.toArray();
    }
  }
}
