package org.p15kit.keys.der;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.p15kit.keys.format.Dates;
import org.p15kit.keys.format.InputLimits;
import org.p15kit.keys.model.Credentials.DateOrder;
import org.p15kit.keys.model.KeyPackageException.Reason;

/** One BER value, as a view of an array. It copies nothing, so the array alone needs wiping. */
public final class Tlv {
  private static final int CONSTRUCTED = 0x20;
  private static final int MAX_OID_BYTES = 128;
  private static final Pattern TIME =
      Pattern.compile(
          "(\\d{4})(\\d\\d)(\\d\\d)(\\d\\d)(\\d\\d)(\\d\\d(?:[.,]\\d+)?)?(Z|[+-]\\d{4})?");

  private final byte[] data;
  private final int depth;
  private final int start;
  private final int contentStart;
  private final int contentEnd;
  private final int end;

  private Tlv(byte[] data, int start, int limit, int depth) throws DerException {
    if (depth > InputLimits.NESTING) {
      throw DerException.tooDeep();
    }
    this.data = data;
    this.depth = depth;
    this.start = start;
    int at = start;
    for (boolean more = (byteAt(at++, limit) & 0x1F) == 0x1F; more; ) {
      more = byteAt(at++, limit) >= 0x80;
    }
    int first = byteAt(at++, limit);
    long length = first < 0x80 ? first : 0;
    for (int i = 0x80; i < first && length <= limit; i++) {
      length = length << 8 | byteAt(at++, limit);
    }
    if (length > limit - at) {
      throw DerException.truncated();
    }
    contentStart = at;
    boolean indefinite = first == 0x80;
    while (indefinite && (byteAt(at, limit) != 0 || byteAt(at + 1, limit) != 0)) {
      at = new Tlv(data, at, limit, depth + 1).end;
    }
    contentEnd = at + (int) length;
    end = contentEnd + (indefinite ? 2 : 0);
  }

  /** Returns the value at the start of the array. */
  public static Tlv parse(byte[] data) throws DerException {
    return new Tlv(data, 0, data.length, 0);
  }

  /** Returns the value that fills the array, but for padding. */
  public static Tlv parseAll(byte[] data) throws DerException {
    Tlv value = parse(data);
    for (int at = value.end; at < data.length; at++) {
      checkPadding(data[at] & 0xFF);
    }
    return value;
  }

  /** Refuses a byte after the last value, unless it is padding that transfers and cards add. */
  static void checkPadding(int extra) throws DerException {
    if (extra != 0 && extra != 0xFF && !Character.isWhitespace(extra)) {
      throw new DerException("more data follows the end of the package");
    }
  }

  private int byteAt(int at, int limit) throws DerException {
    if (at >= limit) {
      throw DerException.truncated();
    }
    return data[at] & 0xFF;
  }

  /** Returns the first byte of the tag. */
  public int tag() {
    return data[start] & 0xFF;
  }

  /** Returns the length of the whole encoding. */
  public int size() {
    return end - start;
  }

  /** Returns this value if it has the tag. */
  public Tlv expect(int tag) throws DerException {
    if (tag() != tag) {
      throw new DerException(
          String.format("a value has the tag %02X where %02X belongs", tag(), tag));
    }
    return this;
  }

  /** Returns the values inside this one, of which there must be at least so many. */
  public List<Tlv> children(int least) throws DerException {
    List<Tlv> children = new ArrayList<>();
    for (int at = contentStart; at < contentEnd && (tag() & CONSTRUCTED) != 0; ) {
      if (children.size() == InputLimits.TEXT_CHARS) {
        throw new DerException(
            Reason.OVER_LIMIT, "a value has more than " + InputLimits.TEXT_CHARS + " parts");
      }
      Tlv child = new Tlv(data, at, contentEnd, depth + 1);
      children.add(child);
      at = child.end;
    }
    if (children.size() < least) {
      throw new DerException("a required field is missing");
    }
    return children;
  }

  /** Checks the lengths and the depth of everything inside, before a recursive parser sees it. */
  public void checkStructure() throws DerException {
    for (Tlv child : children(0)) {
      child.checkStructure();
    }
  }

  /** Returns a copy of the whole encoding. */
  public byte[] encoded() {
    return Arrays.copyOfRange(data, start, end);
  }

  /** Returns a copy of the content of a string, whose BER segments are joined. */
  public byte[] octets() throws DerException {
    if ((tag() & CONSTRUCTED) == 0) {
      return Arrays.copyOfRange(data, contentStart, contentEnd);
    }
    try (Der joined = new Der()) {
      appendOctets(joined);
      return joined.toBytes();
    }
  }

  private void appendOctets(Der joined) throws DerException {
    if ((tag() & CONSTRUCTED) == 0) {
      joined.raw(data, contentStart, contentEnd - contentStart);
    }
    for (Tlv segment : children(0)) {
      segment.appendOctets(joined);
    }
  }

  /** Returns a UTF8String, an ASCII string type that stands for one, or an implicit field. */
  public String text() throws DerException {
    boolean ascii = tag() == 0x13 || tag() == 0x16 || tag() == 0x1A;
    if (!ascii && !isField()) {
      expect(Der.UTF8_STRING);
    }
    try {
      return UTF_8.newDecoder().decode(ByteBuffer.wrap(octets())).toString();
    } catch (CharacterCodingException e) {
      throw new DerException("a string is not UTF-8");
    }
  }

  /** Returns an INTEGER, or an implicit field, that must lie within the bounds. */
  public long integer(long min, long max) throws DerException {
    byte[] bytes = (isField() ? this : expect(Der.INTEGER)).octets();
    BigInteger value = bytes.length == 0 ? null : new BigInteger(bytes);
    if (value == null
        || value.bitLength() >= Long.SIZE
        || value.longValue() < min
        || value.longValue() > max) {
      throw new DerException("a number is not between " + min + " and " + max);
    }
    return value.longValue();
  }

  /** Returns an INTEGER that counts something small. */
  public int count() throws DerException {
    return (int) integer(0, Integer.MAX_VALUE);
  }

  /** Returns a BOOLEAN. */
  public boolean flag() throws DerException {
    if (expect(Der.BOOLEAN).contentEnd != contentStart + 1) {
      throw new DerException("a flag is not one byte long");
    }
    return data[contentStart] != 0;
  }

  /** Returns a GeneralizedTime. Without a zone it is in UTC. */
  public Instant time() throws DerException {
    Matcher parts = TIME.matcher(new String(expect(Der.GENERALIZED_TIME).octets(), US_ASCII));
    Instant time = null;
    if (parts.matches()) {
      String iso =
          parts.replaceFirst(parts.group(6) == null ? "$1-$2-$3T$4:$5$7" : "$1-$2-$3T$4:$5:$6$7");
      time = Dates.parse(iso, DateOrder.DAY_FIRST);
    }
    if (time == null) {
      throw new DerException("a date is not valid");
    }
    return time;
  }

  /** Returns an OID in dotted form. */
  public String oid() throws DerException {
    byte[] bytes = expect(Der.OID).octets();
    if (bytes.length == 0 || bytes.length > MAX_OID_BYTES || bytes[bytes.length - 1] < 0) {
      throw new DerException("an object identifier is not valid");
    }
    StringBuilder dotted = new StringBuilder();
    BigInteger arc = BigInteger.ZERO;
    for (byte group : bytes) {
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

  /** Returns the last arc of an OID that is the encoded parent plus one small arc, else -1. */
  public int arcUnder(byte[] parent) {
    boolean under =
        tag() == Der.OID
            && contentEnd - contentStart == parent.length + 1
            && Arrays.equals(data, contentStart, contentEnd - 1, parent, 0, parent.length);
    return under ? Math.max(-1, data[contentEnd - 1]) : -1;
  }

  private boolean isField() {
    return (tag() & 0xE0) == Der.FIELD;
  }
}
