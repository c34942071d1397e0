package org.p15kit.pkcs15.soft;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.p15kit.ber.Der;
import org.p15kit.pkcs15.syntax.Asn1Element;
import org.p15kit.pkcs15.syntax.Bytes;
import org.p15kit.pkcs15.syntax.DerBuilder;
import org.p15kit.pkcs15.syntax.Directory;
import org.p15kit.pkcs15.syntax.Pkcs15Objects;
import org.p15kit.pkcs15.syntax.SequenceReader;
import org.p15kit.pkcs15.syntax.SyntaxException;
import org.p15kit.pkcs15.syntax.Tags;

/** The type of section 7.3: a table of keys, and the objects. */
record Pkcs15Token(int version, Map<Bytes, KeyEntry> table, Directory<Pkcs15Objects> directories) {
  private static final int KEY_MANAGEMENT = Tags.constructed(0);

  static Pkcs15Token read(Asn1Element element) throws SyntaxException {
    SequenceReader fields = element.expect(Tags.SEQUENCE).fields();
    int version = fields.next("version").expect(Tags.INTEGER).unsigned();
    if (version != 0) {
      element.warn("has version " + version + ", where PKCS #15 v1.1 has 0");
    }
    Map<Bytes, KeyEntry> table = new LinkedHashMap<>();
    Asn1Element keys = fields.find("keyManagementInfo", KEY_MANAGEMENT);
    if (keys != null) {
      for (KeyEntry entry : keys.list(KeyEntry::read)) {
        if (table.put(entry.keyId(), entry) != null) {
          throw keys.fault("has two keys with one keyId");
        }
      }
    }
    byte[] objects = fields.required("pkcs15Objects", Tags.SEQUENCE).bytes().toArray();
    return new Pkcs15Token(version, table, Directory.odf(objects));
  }

  /** Encodes a token with one entry in its table. */
  static Bytes encode(byte[] keyEntry, List<Pkcs15Objects> directories) {
    return Bytes.of(
        new DerBuilder()
            .integer(Tags.INTEGER, 0)
            .raw(Der.encode(KEY_MANAGEMENT, keyEntry))
            .list(Tags.SEQUENCE, directories)
            .sequence());
  }
}
