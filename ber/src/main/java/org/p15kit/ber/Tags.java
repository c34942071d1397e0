package org.p15kit.ber;

import java.util.Locale;

/** ASN.1 tags. A tag is its encoded bytes as a big-endian number, such as 0x30 or 0x5F50. */
public final class Tags {
  public static final int BOOLEAN = 0x01;
  public static final int INTEGER = 0x02;
  public static final int BIT_STRING = 0x03;
  public static final int OCTET_STRING = 0x04;
  public static final int NULL = 0x05;
  public static final int OID = 0x06;
  public static final int ENUMERATED = 0x0A;
  public static final int UTF8_STRING = 0x0C;
  public static final int PRINTABLE_STRING = 0x13;
  public static final int TELETEX_STRING = 0x14;
  public static final int IA5_STRING = 0x16;
  public static final int UTC_TIME = 0x17;
  public static final int GENERALIZED_TIME = 0x18;
  public static final int VISIBLE_STRING = 0x1A;
  public static final int BMP_STRING = 0x1E;
  public static final int SEQUENCE = 0x30;
  public static final int SET = 0x31;

  /** An application identifier (ISO/IEC 7816-4). */
  public static final int AID = 0x4F;

  private Tags() {}

  /** Returns the tag [number] of a primitive value, for a number up to 30. */
  public static int primitive(int number) {
    return 0x80 + number;
  }

  /** Returns the tag [number] of a constructed or explicitly tagged value, up to 30. */
  public static int constructed(int number) {
    return 0xA0 + number;
  }

  /** Tells whether a tag that starts with this byte marks a value made of further elements. */
  public static boolean isConstructed(byte first) {
    return (first & 0x20) != 0;
  }

  /** Tells whether a tag that starts with this byte has further bytes. */
  public static boolean isMultiByte(byte first) {
    return (first & 0x1F) == 0x1F;
  }

  public static boolean isText(int tag) {
    return switch (tag) {
      case UTF8_STRING, PRINTABLE_STRING, TELETEX_STRING, IA5_STRING, VISIBLE_STRING, BMP_STRING ->
          true;
      default -> false;
    };
  }

  /** Returns a tag as it is shown in messages, such as 0C or 5F50. */
  public static String hex(int tag) {
    return (tag >>> 4 == 0 ? "0" : "") + Integer.toHexString(tag).toUpperCase(Locale.ROOT);
  }
}
