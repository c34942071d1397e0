package org.p15kit.pkcs15.syntax;

import org.jspecify.annotations.Nullable;
import org.p15kit.ber.DerWriter;
import org.p15kit.ber.Tags;

/** The record length of each directory file that is a record file; 0 if its records vary. */
public record RecordInfo(
    @Nullable Integer oDFRecordLength,
    @Nullable Integer prKDFRecordLength,
    @Nullable Integer puKDFRecordLength,
    @Nullable Integer sKDFRecordLength,
    @Nullable Integer cDFRecordLength,
    @Nullable Integer dODFRecordLength,
    @Nullable Integer aODFRecordLength)
    implements Encodable {
  /** Returns the record length of the directories of a class, or null if they are transparent. */
  public @Nullable Integer recordLength(ObjectClass objectClass) {
    return switch (objectClass) {
      case PRIVATE_KEY -> prKDFRecordLength;
      case PUBLIC_KEY -> puKDFRecordLength;
      case SECRET_KEY -> sKDFRecordLength;
      case CERTIFICATE -> cDFRecordLength;
      case DATA_OBJECT -> dODFRecordLength;
      case AUTH_OBJECT -> aODFRecordLength;
    };
  }

  static RecordInfo read(Asn1Element element) throws SyntaxException {
    SequenceReader f = element.fields();
    return new RecordInfo(
        length(f, 0),
        length(f, 1),
        length(f, 2),
        length(f, 3),
        length(f, 4),
        length(f, 5),
        length(f, 6));
  }

  private static @Nullable Integer length(SequenceReader fields, int number)
      throws SyntaxException {
    return fields.exact("record length", Tags.primitive(number), Asn1Element::unsigned);
  }

  @Override
  public byte[] encode() {
    return new DerWriter()
        .integer(Tags.primitive(0), oDFRecordLength)
        .integer(Tags.primitive(1), prKDFRecordLength)
        .integer(Tags.primitive(2), puKDFRecordLength)
        .integer(Tags.primitive(3), sKDFRecordLength)
        .integer(Tags.primitive(4), cDFRecordLength)
        .integer(Tags.primitive(5), dODFRecordLength)
        .integer(Tags.primitive(6), aODFRecordLength)
        .sequence();
  }
}
