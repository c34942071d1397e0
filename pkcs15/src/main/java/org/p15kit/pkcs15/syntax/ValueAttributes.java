package org.p15kit.pkcs15.syntax;

import java.math.BigInteger;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.p15kit.ber.DerWriter;
import org.p15kit.ber.Tags;

/** The type attributes of the objects that have a value: keys, certificates and data objects. */
public sealed interface ValueAttributes extends TypeAttributes {
  ObjectValue value();

  ValueAttributes withValue(ObjectValue newValue);

  private static ObjectValue readValue(SequenceReader fields) throws SyntaxException {
    Asn1Element value = fields.next("value");
    // An empty SEQUENCE with a path behind it has had its length damaged.
    boolean none =
        value.tag() == Tags.SEQUENCE
            && value.bytes().isEmpty()
            && fields.nextTag() != Tags.OCTET_STRING;
    return none ? Path.readOrNone(value) : ObjectValue.read(value);
  }

  /** Only a value: any secret key, and an SPKI, PGP, WTLS, X9.68 or card-verifiable certificate. */
  record GenericAttributes(ObjectValue value, Bytes extensions) implements ValueAttributes {
    static GenericAttributes read(SequenceReader fields) throws SyntaxException {
      return new GenericAttributes(readValue(fields), fields.extensions());
    }

    @Override
    public GenericAttributes withValue(ObjectValue newValue) {
      return new GenericAttributes(newValue, extensions);
    }

    @Override
    public byte[] encode() {
      return new DerWriter().add(value).add(extensions).sequence();
    }
  }

  /**
   * A private or public RSA, EC, DH, DSA or KEA key.
   *
   * @param modulusLength in bits; only RSA keys have it
   * @param fieldSize in bits; an addition of OpenSC and SmartCard-HSM to EC keys
   */
  record AsymmetricKeyAttributes(
      ObjectValue value,
      @Nullable Integer modulusLength,
      @Nullable Integer fieldSize,
      @Nullable KeyInfo keyInfo,
      Bytes extensions)
      implements ValueAttributes {
    /** The size of the smallest named curve. Cards number their algorithms from 0 or 1. */
    private static final int MIN_FIELD_SIZE = 112;

    static AsymmetricKeyAttributes read(SequenceReader fields, ObjectType type, Asn1Element owner)
        throws SyntaxException {
      ObjectValue value = Path.NONE;
      if (fields.nextTag() == Tags.INTEGER) {
        owner.warn("has no value");
      } else {
        value = readValue(fields);
      }
      boolean rsa = type.tag() == Tags.SEQUENCE;
      Integer bits =
          rsa ? fields.expected("modulusLength", Tags.INTEGER, Asn1Element::unsigned) : null;
      KeyInfo info = readKeyInfo(fields);
      Integer fieldSize = null;
      // The size stands where the standard has keyInfo, so only its value tells them apart.
      if (type.tag() == Tags.constructed(0)
          && info instanceof KeyInfo.Reference number
          && number.reference() >= MIN_FIELD_SIZE) {
        owner.warn("has a fieldSize, which is an addition to the standard");
        fieldSize = number.reference();
        info = readKeyInfo(fields);
      }
      return new AsymmetricKeyAttributes(value, bits, fieldSize, info, fields.extensions());
    }

    private static @Nullable KeyInfo readKeyInfo(SequenceReader fields) {
      int tag = fields.nextTag() == Tags.INTEGER ? Tags.INTEGER : Tags.SEQUENCE;
      return fields.optional("keyInfo", tag, KeyInfo::read);
    }

    @Override
    public AsymmetricKeyAttributes withValue(ObjectValue newValue) {
      return new AsymmetricKeyAttributes(newValue, modulusLength, fieldSize, keyInfo, extensions);
    }

    @Override
    public byte[] encode() {
      return new DerWriter()
          .add(value)
          .integer(Tags.INTEGER, modulusLength)
          .integer(Tags.INTEGER, fieldSize)
          .add(keyInfo)
          .add(extensions)
          .sequence();
    }
  }

  record X509CertificateAttributes(
      ObjectValue value,
      @Nullable Name subject,
      @Nullable Name issuer,
      @Nullable BigInteger serialNumber,
      Bytes extensions)
      implements ValueAttributes {
    static X509CertificateAttributes read(SequenceReader fields) throws SyntaxException {
      return new X509CertificateAttributes(
          readValue(fields),
          fields.optional("subject", Tags.SEQUENCE, Name::read),
          fields.optional("issuer", Tags.constructed(0), e -> Name.read(e.inner())),
          fields.optional("serialNumber", Tags.INTEGER, Asn1Element::bigInteger),
          fields.extensions());
    }

    @Override
    public X509CertificateAttributes withValue(ObjectValue newValue) {
      return new X509CertificateAttributes(newValue, subject, issuer, serialNumber, extensions);
    }

    @Override
    public byte[] encode() {
      return new DerWriter()
          .add(value)
          .add(subject)
          .value(Tags.constructed(0), issuer)
          .integer(Tags.INTEGER, serialNumber)
          .add(extensions)
          .sequence();
    }
  }

  /**
   * An X.509 attribute certificate.
   *
   * @param issuer the encoded items of a GeneralNames
   */
  record X509AttributeCertificateAttributes(
      ObjectValue value,
      @Nullable Bytes issuer,
      @Nullable BigInteger serialNumber,
      List<String> attrTypes,
      Bytes extensions)
      implements ValueAttributes {

    static X509AttributeCertificateAttributes read(SequenceReader fields) throws SyntaxException {
      return new X509AttributeCertificateAttributes(
          readValue(fields),
          fields.optional("issuer", Tags.SEQUENCE, Asn1Element::bytes),
          fields.optional("serialNumber", Tags.INTEGER, Asn1Element::bigInteger),
          fields.list("attrTypes", Tags.constructed(0), Asn1Element::oid),
          fields.extensions());
    }

    @Override
    public X509AttributeCertificateAttributes withValue(ObjectValue newValue) {
      return new X509AttributeCertificateAttributes(
          newValue, issuer, serialNumber, attrTypes, extensions);
    }

    @Override
    public byte[] encode() {
      return new DerWriter()
          .add(value)
          .value(Tags.SEQUENCE, issuer)
          .integer(Tags.INTEGER, serialNumber)
          .oids(Tags.constructed(0), attrTypes)
          .add(extensions)
          .sequence();
    }
  }

  /** An opaque or external data object, whose value has no SEQUENCE around it. */
  record Opaque(ObjectValue value) implements ValueAttributes {
    @Override
    public Opaque withValue(ObjectValue newValue) {
      return new Opaque(newValue);
    }

    @Override
    public byte[] encode() {
      return value.encode();
    }
  }

  /** A data object whose type is named by an object identifier. */
  record OidDo(String id, ObjectValue value, Bytes extensions) implements ValueAttributes {
    static OidDo read(SequenceReader fields) throws SyntaxException {
      return new OidDo(fields.next("id").oid(), readValue(fields), fields.unexpectedElements());
    }

    @Override
    public OidDo withValue(ObjectValue newValue) {
      return new OidDo(id, newValue, extensions);
    }

    @Override
    public byte[] encode() {
      return new DerWriter().oid(id).add(value).add(extensions).sequence();
    }
  }
}
