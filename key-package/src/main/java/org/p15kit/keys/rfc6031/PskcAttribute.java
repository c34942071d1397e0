package org.p15kit.keys.rfc6031;

import java.util.Arrays;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import org.p15kit.ber.Der;
import org.p15kit.ber.DerWriter;
import org.p15kit.ber.Tags;
import org.p15kit.ber.Tlv;

/** The attributes of RFC 6031, in the order of their arcs under id-pskc, which start at 1. */
enum PskcAttribute {
  MANUFACTURER,
  SERIAL_NUMBER,
  MODEL,
  ISSUE_NUMBER,
  DEVICE_BINDING,
  DEVICE_START_DATE,
  DEVICE_EXPIRY_DATE,
  MODULE_ID,
  KEY_ID,
  ALGORITHM,
  ISSUER,
  KEY_PROFILE_ID,
  KEY_REFERENCE,
  FRIENDLY_NAME,
  ALGORITHM_PARAMETERS,
  COUNTER,
  TIME,
  TIME_INTERVAL,
  TIME_DRIFT,
  VALUE_MAC,
  KEY_START_DATE,
  KEY_EXPIRY_DATE,
  NUMBER_OF_TRANSACTIONS,
  KEY_USAGES,
  PIN_POLICY,
  DEVICE_USER_ID,
  KEY_USER_ID;

  /** The tags of two of the choices in ALGORITHM_PARAMETERS. The third is a UTF8String. */
  static final int CHALLENGE_FORMAT = Tags.constructed(0);

  static final int RESPONSE_FORMAT = Tags.constructed(1);

  private static final PskcAttribute[] ALL = values();

  @SuppressWarnings({"EnumOrdinal", "ImmutableEnumChecker"}) // Fixed by the RFC, and never changed.
  private final byte[] encodedOid =
      new DerWriter().oid("1.2.840.113549.1.9.16.12." + (ordinal() + 1)).toBytes();

  /** Returns the attribute with this OID, or null if it is not of this RFC. */
  static @Nullable PskcAttribute of(Tlv oid) {
    // Comparing bytes saves decoding an OID for each attribute of each key.
    byte[] encoded = Der.encode(oid.tag(), oid.value());
    int arc = encoded[encoded.length - 1];
    boolean known =
        arc >= 1 && arc <= ALL.length && Arrays.equals(encoded, ALL[arc - 1].encodedOid);
    return known ? ALL[arc - 1] : null;
  }

  byte[] encodedOid() {
    return encodedOid;
  }

  String displayName() {
    return name().toLowerCase(Locale.ROOT).replace('_', ' ');
  }
}
