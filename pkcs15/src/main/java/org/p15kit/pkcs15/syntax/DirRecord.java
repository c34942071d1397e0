package org.p15kit.pkcs15.syntax;

import org.jspecify.annotations.Nullable;
import org.p15kit.ber.DerWriter;
import org.p15kit.ber.Encodable;
import org.p15kit.ber.Tags;
import org.p15kit.cardio.iso.FilePath;

/** An entry of EF(DIR): one application on the card. Other applications often have no path. */
public record DirRecord(
    Bytes aid, @Nullable String label, @Nullable Bytes path, @Nullable Ddo ddo, Bytes extensions)
    implements Encodable {
  private static final int TEMPLATE = 0x61;
  private static final int LABEL = 0x50;
  private static final int PATH = 0x51;
  private static final int DDO = 0x73;

  public static DirRecord of(Bytes aid, @Nullable String label, FilePath path) {
    return new DirRecord(aid, label, Bytes.of(path.bytes()), null, Bytes.EMPTY);
  }

  /** Returns the application's DF, or null if it can be selected only by its AID. */
  public @Nullable FilePath file() {
    return path == null ? null : new Path(path, null, null, null, Bytes.EMPTY).file();
  }

  static DirRecord read(Asn1Element entry) throws SyntaxException {
    SequenceReader fields = entry.expect(TEMPLATE).fields().withoutPadding();
    DirRecord application =
        new DirRecord(
            fields.required("aid", Tags.AID).bytes(),
            fields.optional("label", LABEL, Asn1Element::label),
            fields.optional("path", PATH, Asn1Element::bytes),
            fields.optional("ddo", DDO, Ddo::read),
            fields.extensions());
    if (application.path != null && application.file() == null) {
      entry.warn("has a path that names no file");
    }
    return application;
  }

  @Override
  public byte[] encode() {
    return new DerWriter()
        .value(Tags.AID, aid)
        .text(LABEL, label)
        .value(PATH, path)
        .implicit(DDO, ddo)
        .add(extensions)
        .build(TEMPLATE);
  }
}
