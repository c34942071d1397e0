package org.p15kit.pkcs15.syntax;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.p15kit.ber.DerWriter;
import org.p15kit.ber.Encodable;
import org.p15kit.ber.Tags;
import org.p15kit.pkcs15.syntax.SubClassAttributes.CommonSecretKeyAttributes;
import org.p15kit.pkcs15.syntax.ValueAttributes.AsymmetricKeyAttributes;
import org.p15kit.pkcs15.syntax.ValueAttributes.GenericAttributes;
import org.p15kit.pkcs15.syntax.ValueAttributes.Opaque;
import org.p15kit.pkcs15.syntax.ValueAttributes.X509CertificateAttributes;

/** An entry of any object directory: a key, certificate, data object or authentication object. */
public record Pkcs15Object(
    ObjectType type,
    CommonObjectAttributes commonObjectAttributes,
    ClassAttributes classAttributes,
    @Nullable SubClassAttributes subClassAttributes,
    TypeAttributes typeAttributes,
    Bytes extensions)
    implements Encodable {

  /** Returns a secret key of some length in bits, which may be unknown. */
  public static Pkcs15Object secretKey(
      ObjectType type,
      CommonObjectAttributes common,
      CommonKeyAttributes key,
      @Nullable Integer bits,
      ObjectValue value) {
    SubClassAttributes length =
        bits == null ? null : new CommonSecretKeyAttributes(bits, false, Bytes.EMPTY);
    return new Pkcs15Object(
        type, common, key, length, new GenericAttributes(value, Bytes.EMPTY), Bytes.EMPTY);
  }

  public static Pkcs15Object opaqueData(
      CommonObjectAttributes common,
      @Nullable String applicationName,
      @Nullable String applicationOid,
      ObjectValue value) {
    return of(
        ObjectType.OPAQUE_DO,
        common,
        new CommonDataObjectAttributes(applicationName, applicationOid, null, Bytes.EMPTY),
        new Opaque(value));
  }

  /** Returns a PIN that other objects name by authId. The authId in common names its PUK. */
  public static Pkcs15Object pin(CommonObjectAttributes common, Bytes authId, PinAttributes pin) {
    return of(
        ObjectType.PIN,
        common,
        new CommonAuthenticationObjectAttributes(authId, null, null, Bytes.EMPTY),
        pin);
  }

  public static Pkcs15Object x509Certificate(
      CommonObjectAttributes common, Bytes iD, boolean authority, ObjectValue value) {
    return of(
        ObjectType.X509_CERTIFICATE,
        common,
        new CommonCertificateAttributes(
            iD, authority, null, null, null, List.of(), false, Bytes.EMPTY),
        new X509CertificateAttributes(value, null, null, null, Bytes.EMPTY));
  }

  public static Pkcs15Object rsaPublicKey(
      CommonObjectAttributes common,
      CommonKeyAttributes key,
      int modulusLength,
      ObjectValue value) {
    return of(
        ObjectType.PUBLIC_RSA_KEY,
        common,
        key,
        new AsymmetricKeyAttributes(value, modulusLength, null, null, Bytes.EMPTY));
  }

  public static Pkcs15Object ecPublicKey(
      CommonObjectAttributes common, CommonKeyAttributes key, ObjectValue value) {
    return of(
        ObjectType.PUBLIC_EC_KEY,
        common,
        key,
        new AsymmetricKeyAttributes(value, null, null, null, Bytes.EMPTY));
  }

  private static Pkcs15Object of(
      ObjectType type,
      CommonObjectAttributes common,
      ClassAttributes classAttributes,
      TypeAttributes typeAttributes) {
    return new Pkcs15Object(type, common, classAttributes, null, typeAttributes, Bytes.EMPTY);
  }

  public ObjectClass objectClass() {
    return type.objectClass();
  }

  /** Returns the standard's name for the type, or aesKey for SmartCard-HSM's. */
  public String typeName() {
    return isAesKey() && type.keyType() == null ? "aesKey" : type.name();
  }

  /**
   * Tells whether the entry by itself marks an AES key. SmartCard-HSM gives its AES keys the tag of
   * rc5Key, and no file.
   */
  public boolean isAesKey() {
    if (type.keyType() != null) {
      return type.keyType().startsWith(AlgorithmIdentifier.AES_ARC);
    }
    boolean hasNoFile = value() == null || (value() instanceof Path path && path.path().isEmpty());
    return type.equals(ObjectType.RC5_KEY) && hasNoFile && (keyLength() == null || hasAesLength());
  }

  /** Some software states the length in bytes. */
  boolean hasAesLength() {
    Integer length = keyLength();
    return length != null && List.of(128, 192, 256, 16, 24, 32).contains(length);
  }

  /** Tells whether enough of the entry was decoded to know all the space that it uses. */
  public boolean isUnderstood() {
    return type.isKnown() && !(typeAttributes instanceof TypeAttributes.Absent);
  }

  public @Nullable String label() {
    return commonObjectAttributes.label();
  }

  /** Returns the object's iD, or an authentication object's own authId. */
  public @Nullable Bytes iD() {
    return classAttributes.iD();
  }

  /** Returns the authId that protects this object; null if it is absent or empty. */
  public @Nullable Bytes authId() {
    Bytes authId = commonObjectAttributes.authId();
    return authId == null || authId.isEmpty() ? null : authId;
  }

  /** Returns the flags, none of which is set if the field is absent. */
  public Flags<ObjectFlag> flags() {
    Flags<ObjectFlag> flags = commonObjectAttributes.flags();
    return flags == null ? Flags.none(ObjectFlag.class) : flags;
  }

  /** Returns the value; null for authentication objects and for types that are not understood. */
  public @Nullable ObjectValue value() {
    return typeAttributes instanceof ValueAttributes attributes ? attributes.value() : null;
  }

  /** Returns the path of the file that holds the value, enveloped or not, or null. */
  public @Nullable Path path() {
    ObjectValue value = value();
    if (value instanceof ObjectValue.IndirectProtected enveloped) {
      value = enveloped.reference();
    }
    return value instanceof Path path ? path : null;
  }

  /** Returns what every key has, or null if this is no key. */
  public @Nullable CommonKeyAttributes keyAttributes() {
    return classAttributes instanceof CommonKeyAttributes key ? key : null;
  }

  /** Returns how the PIN is presented, or null if this is no PIN. */
  public @Nullable PinAttributes pinAttributes() {
    return typeAttributes instanceof PinAttributes pin ? pin : null;
  }

  public @Nullable String applicationName() {
    return classAttributes instanceof CommonDataObjectAttributes data
        ? data.applicationName()
        : null;
  }

  public @Nullable String applicationOid() {
    return classAttributes instanceof CommonDataObjectAttributes data
        ? data.applicationOID()
        : null;
  }

  /** Returns the length in bits of a secret key, an RSA modulus or an EC field, if it is known. */
  public @Nullable Integer keyLength() {
    Integer bits = null;
    if (subClassAttributes instanceof CommonSecretKeyAttributes secret) {
      bits = secret.keyLen();
    } else if (typeAttributes instanceof AsymmetricKeyAttributes key) {
      bits = key.modulusLength() != null ? key.modulusLength() : key.fieldSize();
    }
    return bits == null || bits == 0 ? null : bits;
  }

  public Pkcs15Object withLabel(@Nullable String label) {
    return withCommonObjectAttributes(commonObjectAttributes.withLabel(label));
  }

  public Pkcs15Object withCommonObjectAttributes(CommonObjectAttributes common) {
    return new Pkcs15Object(
        type, common, classAttributes, subClassAttributes, typeAttributes, extensions);
  }

  public Pkcs15Object withClassAttributes(ClassAttributes attributes) {
    return new Pkcs15Object(
        type, commonObjectAttributes, attributes, subClassAttributes, typeAttributes, extensions);
  }

  /** Returns the object with another value, or throws IllegalStateException if it can have none. */
  public Pkcs15Object withValue(ObjectValue value) {
    if (!(typeAttributes instanceof ValueAttributes attributes)) {
      throw new IllegalStateException("An object of type " + type + " has no value");
    }
    return new Pkcs15Object(
        type,
        commonObjectAttributes,
        classAttributes,
        subClassAttributes,
        attributes.withValue(value),
        extensions);
  }

  @Override
  public byte[] encode() {
    DerWriter fields =
        new DerWriter()
            .add(commonObjectAttributes)
            .add(classAttributes)
            .value(Tags.constructed(0), subClassAttributes)
            .value(
                Tags.constructed(1),
                typeAttributes instanceof TypeAttributes.Absent ? null : typeAttributes)
            .add(extensions);
    if (type.keyType() != null) {
      return new DerWriter().oid(type.keyType()).raw(fields.sequence()).build(type.tag());
    }
    return fields.build(type.tag());
  }
}
