package org.p15kit.pkcs15.syntax;

import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.p15kit.ber.Tags;

/**
 * An alternative of a class's CHOICE. It is not an enum, since later standards add alternatives.
 *
 * @param keyType the algorithm of an otherKey; null for every other type
 */
public record ObjectType(ObjectClass objectClass, int tag, @Nullable String keyType) {
  public static final ObjectType PRIVATE_RSA_KEY = untagged(ObjectClass.PRIVATE_KEY);
  public static final ObjectType PUBLIC_RSA_KEY = untagged(ObjectClass.PUBLIC_KEY);
  public static final ObjectType PUBLIC_EC_KEY = tagged(ObjectClass.PUBLIC_KEY, 0);
  public static final ObjectType GENERIC_SECRET_KEY = untagged(ObjectClass.SECRET_KEY);
  public static final ObjectType DES_KEY = tagged(ObjectClass.SECRET_KEY, 2);
  public static final ObjectType DES2_KEY = tagged(ObjectClass.SECRET_KEY, 3);
  public static final ObjectType DES3_KEY = tagged(ObjectClass.SECRET_KEY, 4);
  public static final ObjectType RC5_KEY = tagged(ObjectClass.SECRET_KEY, 8);
  public static final ObjectType X509_CERTIFICATE = untagged(ObjectClass.CERTIFICATE);
  public static final ObjectType X509_ATTRIBUTE_CERTIFICATE = tagged(ObjectClass.CERTIFICATE, 0);
  public static final ObjectType OPAQUE_DO = untagged(ObjectClass.DATA_OBJECT);
  public static final ObjectType OID_DO = tagged(ObjectClass.DATA_OBJECT, 1);
  public static final ObjectType PIN = untagged(ObjectClass.AUTH_OBJECT);
  public static final ObjectType BIOMETRIC_TEMPLATE = tagged(ObjectClass.AUTH_OBJECT, 0);

  private static ObjectType tagged(ObjectClass objectClass, int number) {
    return new ObjectType(objectClass, Tags.constructed(number), null);
  }

  private static ObjectType untagged(ObjectClass objectClass) {
    return new ObjectType(objectClass, Tags.SEQUENCE, null);
  }

  /** Returns whether PKCS #15 v1.1 defines this alternative. */
  public boolean isKnown() {
    return position() < names().size();
  }

  /** Returns the standard's name, such as des3Key, or else the tag, such as [15]. */
  public String name() {
    return isKnown() ? names().get(position()) : "[" + (tag - Tags.constructed(0)) + "]";
  }

  // Written out because the JVM takes tens of milliseconds to link a record's own.
  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof ObjectType that
        && objectClass == that.objectClass
        && tag == that.tag
        && Objects.equals(keyType, that.keyType);
  }

  @Override
  public int hashCode() {
    return Objects.hash(objectClass, tag, keyType);
  }

  @Override
  public String toString() {
    return name();
  }

  private int position() {
    return tag == Tags.SEQUENCE ? 0 : 1 + tag - Tags.constructed(0);
  }

  /** The untagged alternative, then [0], [1] and so on. */
  private List<String> names() {
    return switch (objectClass) {
      case PRIVATE_KEY ->
          List.of(
              "privateRSAKey", "privateECKey", "privateDHKey", "privateDSAKey", "privateKEAKey");
      case PUBLIC_KEY ->
          List.of("publicRSAKey", "publicECKey", "publicDHKey", "publicDSAKey", "publicKEAKey");
      case SECRET_KEY ->
          List.of(
              "genericSecretKey",
              "rc2key",
              "rc4key",
              "desKey",
              "des2Key",
              "des3Key",
              "castKey",
              "cast3Key",
              "cast128Key",
              "rc5Key",
              "ideaKey",
              "skipjackKey",
              "batonKey",
              "juniperKey",
              "rc6Key",
              "otherKey");
      case CERTIFICATE ->
          List.of(
              "x509Certificate",
              "x509AttributeCertificate",
              "spkiCertificate",
              "pgpCertificate",
              "wtlsCertificate",
              "x9-68Certificate",
              "cvCertificate");
      case DATA_OBJECT -> List.of("opaqueDO", "externalIDO", "oidDO");
      case AUTH_OBJECT -> List.of("pin", "biometricTemplate", "authKey", "external");
    };
  }
}
