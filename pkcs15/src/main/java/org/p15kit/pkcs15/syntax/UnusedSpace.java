package org.p15kit.pkcs15.syntax;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.p15kit.ber.DerWriter;
import org.p15kit.ber.Encodable;
import org.p15kit.ber.Tags;

/** An entry of EF(UnusedSpace): a free area, and what protects it. */
public record UnusedSpace(
    Path path, @Nullable Bytes authId, List<AccessControlRule> accessControlRules, Bytes extensions)
    implements Encodable {
  public UnusedSpace {
    accessControlRules = List.copyOf(accessControlRules);
  }

  public static UnusedSpace of(Path path, @Nullable Bytes authId, List<AccessControlRule> rules) {
    return new UnusedSpace(path, authId, rules, Bytes.EMPTY);
  }

  /** Returns an entry for another area under the same protection. */
  public UnusedSpace withPath(Path newPath) {
    return new UnusedSpace(newPath, authId, accessControlRules, extensions);
  }

  static UnusedSpace read(Asn1Element entry) throws SyntaxException {
    SequenceReader fields = entry.expect(Tags.SEQUENCE).fields().withoutPadding();
    Path path = Path.read(fields.next("path").expect(Tags.SEQUENCE));
    if (path.index() == null && path.length() == null) {
      entry.warn("has a path without index and length");
    }
    Bytes authId = fields.exact("authId", Tags.OCTET_STRING, Asn1Element::bytes);
    // An area whose protection is unreadable must not pass for an unprotected one.
    List<AccessControlRule> rules =
        fields.exact("accessControlRules", Tags.SEQUENCE, e -> e.list(AccessControlRule::read));
    return new UnusedSpace(path, authId, rules == null ? List.of() : rules, fields.extensions());
  }

  @Override
  public byte[] encode() {
    return new DerWriter()
        .add(path)
        .value(Tags.OCTET_STRING, authId)
        .list(Tags.SEQUENCE, accessControlRules)
        .add(extensions)
        .sequence();
  }
}
