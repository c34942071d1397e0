package org.p15kit.pkcs15.syntax;

import java.math.BigInteger;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.p15kit.ber.Tags;
import org.p15kit.ber.Tlv;
import org.p15kit.ber.TlvException;

/** One named element that is being read. Its methods convert it and note each deviation. */
public final class Asn1Element {
  private static final int MAX_INTEGER_BYTES = 4096;
  private static final int MAX_LABEL_LENGTH = 255;

  public interface Reader<T> {
    T read(Asn1Element element) throws SyntaxException;
  }

  private final String name;
  private final Tlv tlv;
  private final Set<String> warnings;

  Asn1Element(String name, Tlv tlv, Set<String> warnings) {
    this.name = name;
    this.tlv = tlv;
    this.warnings = warnings;
    if (!tlv.hasMinimalLength()) {
      warn(tlv.hasIndefiniteLength() ? "has an indefinite length" : "has a non-minimal length");
    }
  }

  /** Reads the element at the start of the data and ignores what follows it. */
  public static <T> Decoded<T> decode(String name, byte[] data, Reader<T> reader)
      throws SyntaxException {
    try {
      return decode(name, Tlv.read(data), reader);
    } catch (TlvException e) {
      throw new SyntaxException(name + " is malformed: " + e.getMessage());
    }
  }

  static <T> Decoded<T> decode(String name, Tlv tlv, Reader<T> reader) throws SyntaxException {
    Set<String> warnings = new LinkedHashSet<>();
    T value = reader.read(new Asn1Element(name, tlv, warnings));
    return new Decoded<>(value, List.copyOf(warnings));
  }

  public int tag() {
    return tlv.tag();
  }

  /** Returns the value, without tag and length. */
  public Bytes bytes() {
    return Bytes.of(tlv.value());
  }

  /** Returns the whole element as it was read. */
  public Bytes encoded() {
    return Bytes.of(tlv.encoded());
  }

  public Asn1Element expect(int tag) throws SyntaxException {
    if (tag() != tag) {
      throw fault("has tag " + Tags.hex(tag()) + " instead of " + Tags.hex(tag));
    }
    return this;
  }

  public SequenceReader fields() throws SyntaxException {
    if (!tlv.isConstructed()) {
      throw fault("has the primitive tag " + Tags.hex(tag()) + " but should hold fields");
    }
    try {
      return new SequenceReader(name, tlv.children(), warnings);
    } catch (TlvException e) {
      throw fault("is malformed: " + e.getMessage());
    }
  }

  /** Returns the element inside an explicit tag. */
  public Asn1Element inner() throws SyntaxException {
    return fields().next(name);
  }

  /** Reads a SEQUENCE OF or SET OF. */
  public <T> List<T> list(Reader<T> reader) throws SyntaxException {
    SequenceReader fields = fields();
    List<T> values = new ArrayList<>();
    while (fields.hasNext()) {
      values.add(reader.read(fields.next(name)));
    }
    return List.copyOf(values);
  }

  public BigInteger bigInteger() throws SyntaxException {
    if (tlv.length() == 0 || tlv.length() > MAX_INTEGER_BYTES) {
      throw fault("is an INTEGER of " + tlv.length() + " bytes");
    }
    BigInteger value = new BigInteger(tlv.value());
    if (value.bitLength() / 8 + 1 != tlv.length()) {
      warn("is a non-minimal INTEGER");
    }
    return value;
  }

  /** Reads a count or reference. Cards often leave out the zero byte that keeps 0x81 positive. */
  public int unsigned() throws SyntaxException {
    BigInteger value = bigInteger();
    if (value.signum() < 0) {
      value = new BigInteger(1, tlv.value());
      warn("is negative, and was read as unsigned");
    }
    if (value.bitLength() >= Integer.SIZE) {
      throw fault("is too large");
    }
    return value.intValue();
  }

  /** Reads the reference of a key or PIN: one byte, which some cards extend with its sign. */
  int reference() throws SyntaxException {
    BigInteger value = bigInteger();
    if (value.signum() < 0 && value.bitLength() < Byte.SIZE) {
      warn("is negative, and was read as unsigned");
      return value.intValue() & 0xFF;
    }
    return unsigned();
  }

  <E extends Enum<E>> E enumerated(E[] constants) throws SyntaxException {
    int value = unsigned();
    if (value >= constants.length) {
      throw fault("has the unknown value " + value);
    }
    return constants[value];
  }

  boolean bool() throws SyntaxException {
    if (tlv.length() != 1) {
      throw fault("is a BOOLEAN of " + tlv.length() + " bytes");
    }
    int value = bytes().at(0);
    if (value != 0 && value != 0xFF) {
      warn("encodes TRUE as another byte than FF");
    }
    return value != 0;
  }

  public String oid() throws SyntaxException {
    try {
      return expect(Tags.OID).tlv.oid();
    } catch (TlvException e) {
      throw fault("is not a valid object identifier");
    }
  }

  /** Reads a Label, whichever string type or padding the card chose for it. */
  public String label() {
    if (Tags.isText(tag()) && tag() != Tags.UTF8_STRING) {
      warn("has string tag " + Tags.hex(tag()) + " instead of being a UTF8String");
    }
    String text = text();
    int end = text.length();
    while (end > 0 && text.charAt(end - 1) == 0) {
      end--;
    }
    if (end < text.length()) {
      warn("is padded with NUL characters");
    }
    if (text.codePointCount(0, end) > MAX_LABEL_LENGTH) {
      warn("is longer than " + MAX_LABEL_LENGTH + " characters");
    }
    return text.substring(0, end);
  }

  String text() {
    if (tag() == Tags.BMP_STRING) {
      return new String(tlv.value(), StandardCharsets.UTF_16BE);
    }
    try {
      return tlv.utf8();
    } catch (TlvException e) {
      warn("is not UTF-8, and was read as Latin-1");
      return new String(tlv.value(), StandardCharsets.ISO_8859_1);
    }
  }

  /** Notes a deviation, worded to follow this element's name. */
  public void warn(String what) {
    warnings.add(name + " " + what);
  }

  /** Returns an exception for a fault, worded to follow this element's name. */
  public SyntaxException fault(String what) {
    return new SyntaxException(name + " " + what);
  }
}
