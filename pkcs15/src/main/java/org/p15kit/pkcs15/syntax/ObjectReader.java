package org.p15kit.pkcs15.syntax;

import org.p15kit.ber.Tags;
import org.p15kit.pkcs15.syntax.SubClassAttributes.CommonPrivateKeyAttributes;
import org.p15kit.pkcs15.syntax.SubClassAttributes.CommonPublicKeyAttributes;
import org.p15kit.pkcs15.syntax.SubClassAttributes.CommonSecretKeyAttributes;
import org.p15kit.pkcs15.syntax.TypeAttributes.AuthKeyAttributes;
import org.p15kit.pkcs15.syntax.TypeAttributes.CertBasedAuthenticationAttributes;
import org.p15kit.pkcs15.syntax.ValueAttributes.AsymmetricKeyAttributes;
import org.p15kit.pkcs15.syntax.ValueAttributes.GenericAttributes;
import org.p15kit.pkcs15.syntax.ValueAttributes.OidDo;
import org.p15kit.pkcs15.syntax.ValueAttributes.Opaque;
import org.p15kit.pkcs15.syntax.ValueAttributes.X509AttributeCertificateAttributes;
import org.p15kit.pkcs15.syntax.ValueAttributes.X509CertificateAttributes;

/** Reads the objects of one class. Issued cards differ most in where they put a SEQUENCE. */
record ObjectReader(ObjectClass objectClass) implements Asn1Element.Reader<Pkcs15Object> {
  private static final int OTHER_KEY = Tags.constructed(14);

  @Override
  public Pkcs15Object read(Asn1Element entry) throws SyntaxException {
    int tag = entry.tag();
    if (tag != Tags.SEQUENCE && (tag < Tags.constructed(0) || tag > Tags.constructed(30))) {
      throw entry.fault("has tag " + Tags.hex(tag) + ", which no object has");
    }
    SequenceReader fields = entry.fields().withoutPadding();
    String keyType = null;
    if (objectClass == ObjectClass.SECRET_KEY && tag == OTHER_KEY) {
      keyType = fields.next("keyType").oid();
      fields = fields.required("keyAttr", Tags.SEQUENCE).fields();
    }
    Asn1Element common = fields.next("commonObjectAttributes").expect(Tags.SEQUENCE);
    if (!fields.hasNext() && tag != Tags.SEQUENCE) {
      entry.warn("is tagged explicitly instead of implicitly");
      fields = common.fields();
      common = fields.next("commonObjectAttributes").expect(Tags.SEQUENCE);
    }
    ObjectType type = new ObjectType(objectClass, tag, keyType);
    if (!type.isKnown()) {
      entry.warn("has the type " + type + ", which PKCS #15 v1.1 does not define");
    }
    CommonObjectAttributes objectAttributes = CommonObjectAttributes.read(common);
    ClassAttributes classAttributes =
        classAttributes(fields.required("classAttributes", Tags.SEQUENCE));
    SubClassAttributes subClassAttributes =
        isKey() ? fields.optional("subClassAttributes", Tags.constructed(0), this::subClass) : null;
    TypeAttributes typeAttributes;
    if (!fields.hasNext() && hasIdentifier(classAttributes)) {
      entry.warn("has no typeAttributes, so the object has no value");
      typeAttributes = new TypeAttributes.Absent();
    } else {
      typeAttributes = typeAttributes(type, typeElement(fields));
    }
    Pkcs15Object object =
        new Pkcs15Object(
            type,
            objectAttributes,
            classAttributes,
            subClassAttributes,
            typeAttributes,
            fields.unexpectedElements());
    if (object.isAesKey() && type.keyType() == null) {
      entry.warn("has the tag [8], and was read as an AES key, as SmartCard-HSM lists them");
    } else if (type.equals(ObjectType.RC5_KEY) && object.hasAesLength()) {
      entry.warn("has the tag [8], under which some cards list AES keys");
    }
    return object;
  }

  /** Without this test, any two SEQUENCEs would pass for an entry that lacks its last part. */
  private static boolean hasIdentifier(ClassAttributes attributes) {
    return attributes.iD() != null
        || (attributes instanceof CommonDataObjectAttributes data
            && (data.applicationName() != null || data.applicationOID() != null));
  }

  private boolean isKey() {
    return switch (objectClass) {
      case PRIVATE_KEY, PUBLIC_KEY, SECRET_KEY -> true;
      case CERTIFICATE, DATA_OBJECT, AUTH_OBJECT -> false;
    };
  }

  private Asn1Element typeElement(SequenceReader fields) throws SyntaxException {
    if (!isKey() && fields.nextTag() == Tags.constructed(0)) {
      // These classes have NULL for their subclass attributes, so nothing is lost.
      fields.next("subClassAttributes").warn("is present in a class that has none");
    }
    return fields.required("typeAttributes", Tags.constructed(1));
  }

  private ClassAttributes classAttributes(Asn1Element element) throws SyntaxException {
    return switch (objectClass) {
      case PRIVATE_KEY, PUBLIC_KEY, SECRET_KEY -> CommonKeyAttributes.read(element);
      case CERTIFICATE -> CommonCertificateAttributes.read(element);
      case DATA_OBJECT -> CommonDataObjectAttributes.read(element);
      case AUTH_OBJECT -> CommonAuthenticationObjectAttributes.read(element);
    };
  }

  private SubClassAttributes subClass(Asn1Element tagged) throws SyntaxException {
    // A subjectName without the SEQUENCE around it is a SEQUENCE too, but one of SETs.
    boolean withoutSequence =
        !startsWithSequence(tagged) || tagged.inner().fields().nextTag() == Tags.SET;
    SequenceReader fields = fieldsIn(tagged, withoutSequence);
    return switch (objectClass) {
      case PRIVATE_KEY -> CommonPrivateKeyAttributes.read(fields);
      case PUBLIC_KEY -> CommonPublicKeyAttributes.read(fields);
      default -> CommonSecretKeyAttributes.read(fields, withoutSequence);
    };
  }

  private TypeAttributes typeAttributes(ObjectType type, Asn1Element tagged)
      throws SyntaxException {
    if (!type.isKnown()) {
      return unknownType(tagged);
    }
    if (tagged.bytes().isEmpty() || (startsWithSequence(tagged) && tagged.bytes().length() == 2)) {
      tagged.warn("is empty, so the object has no value");
      return new TypeAttributes.Unknown(tagged.bytes());
    }
    if (objectClass == ObjectClass.AUTH_OBJECT) {
      return authentication(type, tagged);
    }
    if (objectClass == ObjectClass.DATA_OBJECT && !type.equals(ObjectType.OID_DO)) {
      return opaque(tagged);
    }
    boolean withoutSequence =
        !startsWithSequence(tagged) || isPath(tagged.inner()) || tagged.inner().bytes().isEmpty();
    SequenceReader fields = fieldsIn(tagged, withoutSequence);
    return switch (objectClass) {
      case PRIVATE_KEY, PUBLIC_KEY -> AsymmetricKeyAttributes.read(fields, type, tagged);
      case CERTIFICATE -> certificate(type, fields);
      case DATA_OBJECT -> OidDo.read(fields);
      default -> GenericAttributes.read(fields);
    };
  }

  private static TypeAttributes certificate(ObjectType type, SequenceReader fields)
      throws SyntaxException {
    if (type.equals(ObjectType.X509_CERTIFICATE)) {
      return X509CertificateAttributes.read(fields);
    }
    return type.equals(ObjectType.X509_ATTRIBUTE_CERTIFICATE)
        ? X509AttributeCertificateAttributes.read(fields)
        : GenericAttributes.read(fields);
  }

  private static Opaque opaque(Asn1Element tagged) throws SyntaxException {
    Asn1Element value = tagged.inner();
    if (value.tag() == Tags.SEQUENCE && !isPath(value)) {
      tagged.warn("has a SEQUENCE too many round its value");
      value = value.inner();
    }
    return new Opaque(ObjectValue.read(value));
  }

  private static TypeAttributes authentication(ObjectType type, Asn1Element tagged)
      throws SyntaxException {
    if (type.equals(ObjectType.PIN)) {
      boolean withoutSequence = !startsWithSequence(tagged);
      if (PinAttributes.hasUnknownType(fieldsIn(tagged, withoutSequence))) {
        // A PIN sent in a guessed encoding would use up one of its tries.
        tagged.warn("has a pinType that no standard defines, so the PIN is never presented");
        return new TypeAttributes.Unknown(tagged.bytes());
      }
      return PinAttributes.read(fieldsIn(tagged, withoutSequence));
    }
    Asn1Element inner = tagged.inner();
    if (type.equals(ObjectType.BIOMETRIC_TEMPLATE)) {
      try {
        return BiometricAttributes.read(inner.fields());
      } catch (SyntaxException e) {
        // ISO/IEC 7816-15 has further forms of template, none of which a driver needs to open.
        tagged.warn("was not understood: " + e.getMessage());
        return new TypeAttributes.Unknown(tagged.bytes());
      }
    }
    if (inner.tag() == Tags.SEQUENCE) {
      return AuthKeyAttributes.read(inner.fields());
    }
    return inner.tag() == Tags.constructed(0)
        ? CertBasedAuthenticationAttributes.read(inner.fields())
        : new TypeAttributes.Unknown(tagged.bytes());
  }

  /** New types mostly begin with their value, and its path shows which space is in use. */
  private TypeAttributes unknownType(Asn1Element tagged) {
    TypeAttributes unparsed = new TypeAttributes.Unknown(tagged.bytes());
    try {
      boolean mayBeginWithValue =
          objectClass != ObjectClass.AUTH_OBJECT && startsWithSequence(tagged);
      return mayBeginWithValue ? GenericAttributes.read(tagged.inner().fields()) : unparsed;
    } catch (SyntaxException e) {
      return unparsed;
    }
  }

  private static boolean startsWithSequence(Asn1Element tagged) throws SyntaxException {
    return tagged.fields().nextTag() == Tags.SEQUENCE;
  }

  private static boolean isPath(Asn1Element sequence) throws SyntaxException {
    SequenceReader fields = sequence.fields();
    return fields.nextTag() == Tags.OCTET_STRING
        || (fields.nextTag() == Tags.constructed(1)
            && fields.next("value").fields().nextTag() == Tags.AID);
  }

  private static SequenceReader fieldsIn(Asn1Element tagged, boolean withoutSequence)
      throws SyntaxException {
    if (withoutSequence) {
      tagged.warn("lacks the SEQUENCE round its fields");
      return tagged.fields();
    }
    return tagged.inner().fields();
  }
}
