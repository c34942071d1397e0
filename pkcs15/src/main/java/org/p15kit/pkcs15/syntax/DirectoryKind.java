package org.p15kit.pkcs15.syntax;

import java.util.stream.Stream;
import org.p15kit.ber.Tags;

/** The alternatives of PKCS15Objects, in the order of their tags [0] to [8]. */
public enum DirectoryKind {
  PRIVATE_KEYS(ObjectClass.PRIVATE_KEY),
  PUBLIC_KEYS(ObjectClass.PUBLIC_KEY),
  TRUSTED_PUBLIC_KEYS(ObjectClass.PUBLIC_KEY),
  SECRET_KEYS(ObjectClass.SECRET_KEY),
  CERTIFICATES(ObjectClass.CERTIFICATE),
  TRUSTED_CERTIFICATES(ObjectClass.CERTIFICATE),
  USEFUL_CERTIFICATES(ObjectClass.CERTIFICATE),
  DATA_OBJECTS(ObjectClass.DATA_OBJECT),
  AUTH_OBJECTS(ObjectClass.AUTH_OBJECT);

  private final ObjectClass objectClass;

  DirectoryKind(ObjectClass objectClass) {
    this.objectClass = objectClass;
  }

  /** Returns the plain, untrusted kind for a class. */
  public static DirectoryKind of(ObjectClass objectClass) {
    return Stream.of(values()).filter(k -> k.objectClass == objectClass).findFirst().orElseThrow();
  }

  public ObjectClass objectClass() {
    return objectClass;
  }

  @SuppressWarnings("EnumOrdinal") // The constants are declared in the order of their tags.
  int tag() {
    return Tags.constructed(ordinal());
  }
}
