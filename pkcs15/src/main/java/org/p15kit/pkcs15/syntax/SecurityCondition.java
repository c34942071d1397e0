package org.p15kit.pkcs15.syntax;

import java.util.List;
import java.util.Set;
import org.p15kit.ber.Der;
import org.p15kit.ber.DerWriter;
import org.p15kit.ber.Encodable;
import org.p15kit.ber.Tags;

/** Who must have authenticated for an access to be allowed. */
public sealed interface SecurityCondition extends Encodable {
  /** Returns whether it holds once the objects with these authIds have been verified. */
  boolean isMetBy(Set<Bytes> authIds);

  /** Reads any of the choices; an unknown one is kept. */
  static SecurityCondition read(Asn1Element element) throws SyntaxException {
    int tag = element.tag();
    if (tag == Tags.OCTET_STRING) {
      return new AuthId(element.bytes());
    }
    if (tag == Tags.NULL) {
      return new Always();
    }
    if (tag == Tags.constructed(0)) {
      return new Not(read(element.inner()));
    }
    if (tag == Tags.constructed(1)) {
      return new And(element.list(SecurityCondition::read));
    }
    if (tag == Tags.constructed(2)) {
      return new Or(element.list(SecurityCondition::read));
    }
    return new Unknown(element.encoded());
  }

  /** Returns whether every part of the condition is one that this library knows. */
  private static boolean isKnown(SecurityCondition condition) {
    if (condition instanceof Not not) {
      return isKnown(not.not());
    }
    if (condition instanceof And and) {
      return and.and().stream().allMatch(SecurityCondition::isKnown);
    }
    if (condition instanceof Or or) {
      return or.or().stream().allMatch(SecurityCondition::isKnown);
    }
    return !(condition instanceof Unknown);
  }

  private static byte[] encodeAll(int number, List<SecurityCondition> conditions) {
    DerWriter writer = new DerWriter();
    conditions.forEach(writer::add);
    return writer.build(Tags.constructed(number));
  }

  /** The authentication object with this identifier has been verified. */
  record AuthId(Bytes authId) implements SecurityCondition {
    @Override
    public boolean isMetBy(Set<Bytes> authIds) {
      return authIds.contains(authId);
    }

    @Override
    public byte[] encode() {
      return Der.encode(Tags.OCTET_STRING, authId.toArray());
    }
  }

  /** No authentication is needed (ISO/IEC 7816-15). */
  record Always() implements SecurityCondition {
    @Override
    public boolean isMetBy(Set<Bytes> authIds) {
      return true;
    }

    @Override
    public byte[] encode() {
      return Der.encode(Tags.NULL);
    }
  }

  record Not(SecurityCondition not) implements SecurityCondition {
    @Override
    public boolean isMetBy(Set<Bytes> authIds) {
      return isKnown(not) && !not.isMetBy(authIds);
    }

    @Override
    public byte[] encode() {
      return Der.encode(Tags.constructed(0), not.encode());
    }
  }

  /** Every one of some conditions holds. */
  record And(List<SecurityCondition> and) implements SecurityCondition {

    @Override
    public boolean isMetBy(Set<Bytes> authIds) {
      return and.stream().allMatch(condition -> condition.isMetBy(authIds));
    }

    @Override
    public byte[] encode() {
      return encodeAll(1, and);
    }
  }

  /** At least one of some conditions holds. */
  record Or(List<SecurityCondition> or) implements SecurityCondition {

    @Override
    public boolean isMetBy(Set<Bytes> authIds) {
      return or.stream().anyMatch(condition -> condition.isMetBy(authIds));
    }

    @Override
    public byte[] encode() {
      return encodeAll(2, or);
    }
  }

  /** A choice from a later standard. It is never met. */
  record Unknown(Bytes unknown) implements SecurityCondition {
    @Override
    public boolean isMetBy(Set<Bytes> authIds) {
      return false;
    }

    @Override
    public byte[] encode() {
      return unknown.toArray();
    }
  }
}
