package org.p15kit.keys.cms;

import org.p15kit.keys.attributes.KeyConventions;

/** The object identifiers of CMS content types and attributes. */
public final class CmsOids {
  public static final String DATA = "1.2.840.113549.1.7.1";
  public static final String SIGNED_DATA = "1.2.840.113549.1.7.2";
  public static final String AUTHENTICATED_DATA = "1.2.840.113549.1.9.16.1.2";
  static final String ENVELOPED_DATA = "1.2.840.113549.1.7.3";
  static final String ENCRYPTED_DATA = "1.2.840.113549.1.7.6";
  static final String AUTH_ENVELOPED_DATA = "1.2.840.113549.1.9.16.1.23";
  static final String KEY_PACKAGE = KeyConventions.PACKAGE_OID;
  static final String ENCRYPTED_KEY_PACKAGE = "2.16.840.1.101.2.1.2.78.2";

  static final String CONTENT_TYPE = "1.2.840.113549.1.9.3";
  static final String MESSAGE_DIGEST = "1.2.840.113549.1.9.4";
  static final String DECRYPT_KEY_ID = "2.16.840.1.101.2.1.5.66";

  private CmsOids() {}
}
