package org.p15kit.pkcs15.syntax;

import org.p15kit.ber.Tags;

/** A pointer to a value that is kept elsewhere. */
public sealed interface ReferencedValue extends ObjectValue, LastUpdate permits Path, Url {
  static ReferencedValue read(Asn1Element element) throws SyntaxException {
    return element.tag() == Tags.SEQUENCE ? Path.read(element) : Url.read(element);
  }
}
