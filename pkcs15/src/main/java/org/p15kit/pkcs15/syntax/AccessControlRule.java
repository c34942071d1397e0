package org.p15kit.pkcs15.syntax;

import org.p15kit.ber.DerWriter;
import org.p15kit.ber.Encodable;
import org.p15kit.ber.Tags;

/** The condition under which some kinds of access are allowed. */
public record AccessControlRule(
    Flags<AccessMode> accessMode, SecurityCondition securityCondition, Bytes extensions)
    implements Encodable {
  /** Returns the rule that allows some kinds of access after one PIN. */
  public static AccessControlRule of(Flags<AccessMode> accessMode, Bytes authId) {
    return new AccessControlRule(accessMode, new SecurityCondition.AuthId(authId), Bytes.EMPTY);
  }

  static AccessControlRule read(Asn1Element element) throws SyntaxException {
    SequenceReader fields = element.fields();
    Flags<AccessMode> mode =
        Flags.read(fields.required("accessMode", Tags.BIT_STRING), AccessMode.class);
    if (!fields.hasNext()) {
      // OpenSC writes "always" in this way.
      element.warn("has a rule without a securityCondition, which was read as always");
      return new AccessControlRule(mode, new SecurityCondition.Always(), Bytes.EMPTY);
    }
    return new AccessControlRule(
        mode, SecurityCondition.read(fields.next("securityCondition")), fields.extensions());
  }

  @Override
  public byte[] encode() {
    return new DerWriter().add(accessMode).add(securityCondition).add(extensions).sequence();
  }
}
