package org.p15kit.pkcs15.syntax;

import javax.security.auth.x500.X500Principal;
import org.p15kit.ber.Encodable;
import org.p15kit.ber.Tags;

/** An X.500 name, kept as it was encoded. */
public record Name(Bytes der) implements Encodable {
  static Name read(Asn1Element element) throws SyntaxException {
    return new Name(element.expect(Tags.SEQUENCE).encoded());
  }

  @Override
  public byte[] encode() {
    return der.toArray();
  }

  /** Returns the name as RFC 2253 spells it, or in hexadecimal if it is malformed. */
  @Override
  public String toString() {
    try {
      return new X500Principal(der.toArray()).getName();
    } catch (IllegalArgumentException e) {
      return der.hex();
    }
  }
}
