package org.p15kit.ber;

import java.io.ByteArrayOutputStream;
import java.math.BigInteger;
import java.util.regex.Pattern;

/** Converts object identifiers between dotted text and their encoding (X.690, 8.19). */
public final class OidCodec {
  private static final int MAX_BYTES = 128;

  /** A byte spells at most four characters, so whatever is decoded can be encoded again. */
  private static final int MAX_CHARS = 4 * MAX_BYTES;

  private static final Pattern DOTTED =
      Pattern.compile("(?:[01]\\.[1-3]?[0-9]|2\\.(?:0|[1-9][0-9]*))(?:\\.(?:0|[1-9][0-9]*))*");

  private OidCodec() {}

  /** Tells whether text such as 1.2.840 can be encoded as an object identifier. */
  public static boolean isValid(String dotted) {
    return dotted.length() <= MAX_CHARS && DOTTED.matcher(dotted).matches();
  }

  static byte[] encode(String dotted) {
    if (!isValid(dotted)) {
      throw new IllegalArgumentException("'" + dotted + "' is not an object identifier");
    }
    String[] arcs = dotted.split("\\.", -1);
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    for (int i = 1; i < arcs.length; i++) {
      BigInteger arc = new BigInteger(arcs[i]);
      if (i == 1) {
        arc = arc.add(BigInteger.valueOf(40L * Integer.parseInt(arcs[0])));
      }
      for (int group = Math.max(0, arc.bitLength() - 1) / 7; group >= 0; group--) {
        out.write((arc.shiftRight(7 * group).intValue() & 0x7F) | (group > 0 ? 0x80 : 0));
      }
    }
    return out.toByteArray();
  }

  static String decode(byte[] value) throws TlvException {
    if (value.length == 0 || value.length > MAX_BYTES || value[value.length - 1] < 0) {
      throw new TlvException("an object identifier is not valid");
    }
    StringBuilder dotted = new StringBuilder();
    BigInteger arc = BigInteger.ZERO;
    for (byte group : value) {
      arc = arc.shiftLeft(7).or(BigInteger.valueOf(group & 0x7F));
      if (group >= 0) {
        if (dotted.isEmpty()) {
          int root = arc.min(BigInteger.valueOf(80)).intValue() / 40;
          dotted.append(root);
          arc = arc.subtract(BigInteger.valueOf(40L * root));
        }
        dotted.append('.').append(arc);
        arc = BigInteger.ZERO;
      }
    }
    return dotted.toString();
  }
}
