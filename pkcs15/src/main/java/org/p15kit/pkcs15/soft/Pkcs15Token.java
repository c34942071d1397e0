package org.p15kit.pkcs15.soft;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.p15kit.ber.DerWriter;
import org.p15kit.ber.Tags;
import org.p15kit.pkcs15.syntax.Asn1Element;
import org.p15kit.pkcs15.syntax.Bytes;
import org.p15kit.pkcs15.syntax.Directory;
import org.p15kit.pkcs15.syntax.Pkcs15Objects;
import org.p15kit.pkcs15.syntax.SequenceReader;
import org.p15kit.pkcs15.syntax.SyntaxException;

/** The type of section 7.3: the key table (KeyManagementInfo), and the objects. */
record Pkcs15Token(Map<Bytes, KeyManagementEntry> keyTable, Directory<Pkcs15Objects> directories) {
  static final String OID = "1.2.840.113549.1.15.3.1";

  private static final int KEY_MANAGEMENT = Tags.constructed(0);

  static Pkcs15Token read(Asn1Element element) throws SyntaxException {
    SequenceReader fields = element.expect(Tags.SEQUENCE).fields();
    int version = fields.next("version").expect(Tags.INTEGER).unsigned();
    if (version != 0) {
      element.warn("has version " + version + ", where PKCS #15 v1.1 has 0");
    }
    Map<Bytes, KeyManagementEntry> table = new LinkedHashMap<>();
    Asn1Element keys = fields.find("keyManagementInfo", KEY_MANAGEMENT);
    if (keys != null) {
      for (KeyManagementEntry entry : keys.list(KeyManagementEntry::read)) {
        if (table.put(entry.keyId(), entry) != null) {
          throw keys.fault("has two keys with one keyId");
        }
      }
    }
    byte[] objects = fields.required("pkcs15Objects", Tags.SEQUENCE).bytes().toArray();
    return new Pkcs15Token(table, Directory.odf(objects));
  }

  /** Encodes a token with one entry in its table. */
  static byte[] encode(byte[] keyEntry, List<Pkcs15Objects> directories) {
    return new DerWriter()
        .integer(Tags.INTEGER, 0)
        .value(KEY_MANAGEMENT, keyEntry)
        .list(Tags.SEQUENCE, directories)
        .sequence();
  }
}
