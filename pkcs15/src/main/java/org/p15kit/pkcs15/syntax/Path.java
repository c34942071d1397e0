package org.p15kit.pkcs15.syntax;

import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.p15kit.ber.DerWriter;
import org.p15kit.ber.Tags;
import org.p15kit.cardio.iso.FilePath;

/**
 * A file, or a part of one.
 *
 * @param path file identifiers; on issued cards also empty, a short file identifier, or text
 * @param index an offset in a transparent file, or a record number
 * @param length the number of bytes; 0 marks a record file
 * @param aid the application that the path is relative to (ISO/IEC 7816-15)
 */
public record Path(
    Bytes path,
    @Nullable Integer index,
    @Nullable Integer length,
    @Nullable Bytes aid,
    Bytes extensions)
    implements ReferencedValue {
  static final Path NONE = new Path(Bytes.EMPTY, null, null, null, Bytes.EMPTY);

  private static final int APP_FILE_REF = Tags.constructed(1);

  public static Path of(FilePath file) {
    return new Path(Bytes.of(file.bytes()), null, null, null, Bytes.EMPTY);
  }

  public static Path of(FilePath file, int index, int length) {
    return new Path(Bytes.of(file.bytes()), index, length, null, Bytes.EMPTY);
  }

  /** Returns the unresolved file, or null if the path is not a series of file identifiers. */
  public @Nullable FilePath file() {
    return path.isEmpty() || path.length() % 2 != 0 ? null : FilePath.fromBytes(path.toArray());
  }

  /** Reads a path, or the empty SEQUENCE of a card that names keys and PINs only by reference. */
  static Path readOrNone(Asn1Element element) throws SyntaxException {
    if (!element.bytes().isEmpty()) {
      return read(element);
    }
    element.warn("names no file");
    return NONE;
  }

  static Path read(Asn1Element element) throws SyntaxException {
    SequenceReader fields = element.fields();
    SequenceReader location =
        fields.nextTag() == APP_FILE_REF ? fields.next("path").fields() : fields;
    Bytes aid = location.exact("aid", Tags.AID, Asn1Element::bytes);
    Bytes path = location.required("path", Tags.OCTET_STRING).bytes();
    Integer index = fields.exact("index", Tags.INTEGER, Asn1Element::unsigned);
    Integer length = fields.exact("length", Tags.primitive(0), Asn1Element::unsigned);
    if (index != null && length == null && fields.nextTag() == Tags.INTEGER) {
      Asn1Element untagged = fields.next("length");
      untagged.warn("lacks its tag [0]");
      length = untagged.unsigned();
    }
    if (path.isEmpty()) {
      element.warn("names no file");
    } else if (path.length() % 2 != 0) {
      element.warn("is not a series of two-byte file identifiers");
    }
    if ((index == null) != (length == null)) {
      element.warn(index == null ? "has a length but no index" : "has an index but no length");
    }
    return new Path(path, index, length, aid, fields.unexpectedElements());
  }

  @Override
  public byte[] encode() {
    DerWriter location = new DerWriter().value(Tags.AID, aid).value(Tags.OCTET_STRING, path);
    return (aid == null ? location : new DerWriter().raw(location.build(APP_FILE_REF)))
        .integer(Tags.INTEGER, index)
        .integer(Tags.primitive(0), length)
        .add(extensions)
        .sequence();
  }

  // Written out because the JVM takes tens of milliseconds to link a record's own.
  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Path that
        && path.equals(that.path)
        && Objects.equals(index, that.index)
        && Objects.equals(length, that.length)
        && Objects.equals(aid, that.aid)
        && extensions.equals(that.extensions);
  }

  @Override
  public int hashCode() {
    return Objects.hash(path, index, length, aid, extensions);
  }

  /** Returns a form for display only, such as {@code 3F00/5015/4401 index 16 length 20}. */
  @Override
  public String toString() {
    FilePath file = file();
    return (file == null ? "'" + path + "'" : file.toString())
        + (index == null ? "" : " index " + index)
        + (length == null ? "" : " length " + length);
  }
}
