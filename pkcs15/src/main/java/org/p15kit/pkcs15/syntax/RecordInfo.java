package org.p15kit.pkcs15.syntax;

import org.jspecify.annotations.Nullable;
import org.p15kit.ber.DerWriter;
import org.p15kit.ber.Encodable;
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
  static RecordInfo read(Asn1Element element) throws SyntaxException {
    SequenceReader fields = element.fields();
    return new RecordInfo(
        length(fields, 0),
        length(fields, 1),
        length(fields, 2),
        length(fields, 3),
        length(fields, 4),
        length(fields, 5),
        length(fields, 6));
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
