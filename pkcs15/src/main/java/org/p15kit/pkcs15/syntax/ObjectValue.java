package org.p15kit.pkcs15.syntax;

import org.p15kit.ber.Der;
import org.p15kit.ber.Encodable;
import org.p15kit.ber.Tags;

/**
 * Where a value is: behind a {@link Path} or {@link Url}, or in place; in the clear or enveloped.
 * PathOrObjects offers the same choices with the same tags, so this type stands for it too.
 */
public sealed interface ObjectValue extends Encodable
    permits ReferencedValue,
        ObjectValue.Direct,
        ObjectValue.IndirectProtected,
        ObjectValue.DirectProtected {

  static ObjectValue read(Asn1Element element) throws SyntaxException {
    int tag = element.tag();
    if (tag == Tags.constructed(0)) {
      return new Direct(element.bytes());
    }
    if (tag == Tags.constructed(1)) {
      return new IndirectProtected(ReferencedValue.read(element.inner()));
    }
    if (tag == Tags.constructed(2) || tag == Tags.constructed(4)) {
      return new DirectProtected(tag == Tags.constructed(4), element.bytes());
    }
    if (tag == Tags.SEQUENCE && isValueInPlace(element.fields())) {
      element.warn("is given in place, but lacks its tag [0]");
      return new Direct(element.encoded());
    }
    return ReferencedValue.read(element);
  }

  /** A certificate or public key has several fields, and none of them is an OCTET STRING. */
  private static boolean isValueInPlace(SequenceReader fields) throws SyntaxException {
    if (fields.nextTag() != Tags.SEQUENCE && fields.nextTag() != Tags.INTEGER) {
      return false;
    }
    fields.next("value");
    return fields.hasNext() && fields.find("path", Tags.OCTET_STRING) == null;
  }

  /** The encoded value itself; in an ODF, the entries of a directory. It may be a secret. */
  record Direct(Bytes content) implements ObjectValue {
    @Override
    public byte[] encode() {
      return Der.encode(Tags.constructed(0), content.toArray());
    }

    @Override
    public String toString() {
      return "direct value of " + content.length() + " bytes";
    }
  }

  /** A pointer to an EnvelopedData that holds the value. */
  record IndirectProtected(ReferencedValue reference) implements ObjectValue {
    @Override
    public byte[] encode() {
      return Der.encode(Tags.constructed(1), reference.encode());
    }
  }

  /**
   * The encoded fields of an envelope that holds the value.
   *
   * @param authenticated whether it is an AuthEnvelopedData, which cryptlib writes with tag [4]
   */
  record DirectProtected(boolean authenticated, Bytes content) implements ObjectValue {
    @Override
    public byte[] encode() {
      return Der.encode(Tags.constructed(authenticated ? 4 : 2), content.toArray());
    }

    @Override
    public String toString() {
      return "enveloped value of " + content.length() + " bytes";
    }
  }
}
