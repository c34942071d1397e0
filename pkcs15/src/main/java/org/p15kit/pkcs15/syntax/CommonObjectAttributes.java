package org.p15kit.pkcs15.syntax;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.p15kit.ber.DerWriter;
import org.p15kit.ber.Encodable;
import org.p15kit.ber.Tags;

/**
 * What every object has.
 *
 * @param authId the authentication object that protects this one
 */
public record CommonObjectAttributes(
    @Nullable String label,
    @Nullable Flags<ObjectFlag> flags,
    @Nullable Bytes authId,
    @Nullable Integer userConsent,
    List<AccessControlRule> accessControlRules,
    Bytes extensions)
    implements Encodable {
  public CommonObjectAttributes {
    accessControlRules = List.copyOf(accessControlRules);
  }

  public static CommonObjectAttributes of(
      @Nullable String label, Flags<ObjectFlag> flags, @Nullable Bytes authId) {
    return new CommonObjectAttributes(label, flags, authId, null, List.of(), Bytes.EMPTY);
  }

  public CommonObjectAttributes withLabel(@Nullable String newLabel) {
    return new CommonObjectAttributes(
        newLabel, flags, authId, userConsent, accessControlRules, extensions);
  }

  public CommonObjectAttributes withAccessControlRules(List<AccessControlRule> rules) {
    return new CommonObjectAttributes(label, flags, authId, userConsent, rules, extensions);
  }

  static CommonObjectAttributes read(Asn1Element element) throws SyntaxException {
    SequenceReader fields = element.fields();
    return new CommonObjectAttributes(
        fields.optional("label", Tags.UTF8_STRING, Asn1Element::label),
        fields.optional("flags", Tags.BIT_STRING, e -> Flags.read(e, ObjectFlag.class)),
        fields.optional("authId", Tags.OCTET_STRING, Asn1Element::bytes),
        fields.optional("userConsent", Tags.INTEGER, Asn1Element::unsigned),
        fields.list("accessControlRules", Tags.SEQUENCE, AccessControlRule::read),
        fields.extensions());
  }

  @Override
  public byte[] encode() {
    return new DerWriter()
        .text(Tags.UTF8_STRING, label)
        .add(flags)
        .value(Tags.OCTET_STRING, authId)
        .integer(Tags.INTEGER, userConsent)
        .list(Tags.SEQUENCE, accessControlRules)
        .add(extensions)
        .sequence();
  }
}
