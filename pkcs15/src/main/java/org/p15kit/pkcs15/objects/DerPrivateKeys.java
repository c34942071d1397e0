package org.p15kit.pkcs15.objects;

import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.p15kit.ber.Tags;
import org.p15kit.ber.Tlv;
import org.p15kit.ber.TlvException;

/**
 * Recognises the ASN.1 forms of a private key by their first fields. It looks at every offset, and
 * so finds those behind a certificate, in a Java key store or in a tar file.
 */
final class DerPrivateKeys {
  /** The encoded arcs of the password schemes of PKCS #5, PKCS #12, JKS and JCEKS. */
  private static final List<String> PASSWORD_SCHEMES =
      List.of("2a864886f70d0105", "2a864886f70d010c01", "2b060104012a021101", "2b060104012a021301");

  private static final String PKCS7_CONTENT = "2a864886f70d0107";

  /** A DSA key has six INTEGERs, and an RSA key nine. */
  private static final int LEAST_INTEGERS = 6;

  private static final int LEAST_MODULUS_BYTES = 48;
  private static final int LEAST_SECRET_BYTES = 14;

  private DerPrivateKeys() {}

  /** Returns the name of the first form that is found, or null. */
  static @Nullable String find(byte[] bytes) {
    for (int at = 0; at < bytes.length; at++) {
      String format = bytes[at] == Tags.SEQUENCE ? formatAt(bytes, at) : null;
      if (format != null) {
        return format;
      }
    }
    return null;
  }

  private static @Nullable String formatAt(byte[] bytes, int at) {
    List<Tlv> fields = firstFields(bytes, at);
    if (fields.size() < 2) {
      return null;
    }
    Tlv first = fields.get(0);
    Tlv second = fields.get(1);
    if (first.tag() == Tags.SEQUENCE) {
      String scheme = leadingOid(bytes, first);
      return isSecret(second) && PASSWORD_SCHEMES.stream().anyMatch(scheme::startsWith)
          ? "encrypted PKCS #8, or a Java key store"
          : null;
    }
    int version = first.length() == 1 ? bytes[first.valueOffset()] : -1;
    if (version == 3) {
      return leadingOid(bytes, second).startsWith(PKCS7_CONTENT) ? "PKCS #12" : null;
    }
    return version == 0 || version == 1 ? plainFormat(bytes, version, fields) : null;
  }

  private static @Nullable String plainFormat(byte[] bytes, int version, List<Tlv> fields) {
    Tlv second = fields.get(1);
    if (fields.size() > 2 && isSecret(fields.get(2)) && !leadingOid(bytes, second).isEmpty()) {
      return "PKCS #8";
    }
    if (version == 1
        && isSecret(second)
        && fields.stream()
            .skip(2)
            .allMatch(f -> f.tag() == Tags.constructed(0) || f.tag() == Tags.constructed(1))) {
      return "SEC 1";
    }
    return fields.size() == LEAST_INTEGERS
            && second.length() >= LEAST_MODULUS_BYTES
            && fields.stream().allMatch(field -> field.tag() == Tags.INTEGER)
        ? "PKCS #1, or DSA"
        : null;
  }

  private static boolean isSecret(Tlv field) {
    return field.tag() == Tags.OCTET_STRING && field.length() >= LEAST_SECRET_BYTES;
  }

  /** Returns the encoded identifier that a SEQUENCE begins with, in hex, or else nothing. */
  private static String leadingOid(byte[] bytes, Tlv sequence) {
    int at = sequence.valueOffset();
    boolean found =
        sequence.tag() == Tags.SEQUENCE
            && sequence.length() > 2
            && bytes[at] == Tags.OID
            && bytes[at + 1] > 0
            && bytes[at + 1] <= sequence.length() - 2;
    return found ? HexFormat.of().formatHex(bytes, at + 2, at + 2 + bytes[at + 1]) : "";
  }

  /** Returns a SEQUENCE's first fields if it begins with a version or an algorithm, else none. */
  private static List<Tlv> firstFields(byte[] bytes, int at) {
    int start = afterHeader(bytes, at);
    boolean likely =
        (byteAt(bytes, start) == Tags.INTEGER && byteAt(bytes, start + 1) == 1)
            || (byteAt(bytes, start) == Tags.SEQUENCE
                && byteAt(bytes, afterHeader(bytes, start)) == Tags.OID);
    List<Tlv> fields = new ArrayList<>();
    try {
      Tlv sequence = likely ? Tlv.read(bytes, at) : null;
      int end = sequence == null ? start : start + sequence.length();
      for (int next = start; next < end && fields.size() < LEAST_INTEGERS; ) {
        Tlv field = Tlv.read(bytes, next);
        fields.add(field);
        next = field.end();
      }
      return fields;
    } catch (TlvException notDer) {
      return List.of();
    }
  }

  private static int afterHeader(byte[] bytes, int at) {
    return at + 2 + Math.max(0, byteAt(bytes, at + 1) - 0x80);
  }

  private static int byteAt(byte[] bytes, int at) {
    return at < bytes.length ? bytes[at] & 0xFF : -1;
  }
}
