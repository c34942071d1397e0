package org.p15kit.pkcs15.syntax;

import java.io.ByteArrayOutputStream;
import java.math.BigInteger;
import java.nio.charset.StandardCharsets;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.p15kit.ber.Der;

/**
 * Collects the fields of a constructed value in order. A null or empty optional field is left out.
 */
public final class DerBuilder {
  private final ByteArrayOutputStream out = new ByteArrayOutputStream();

  /** Adds bytes that are already encoded. */
  public DerBuilder raw(byte[] encoded) {
    out.writeBytes(encoded);
    return this;
  }

  public DerBuilder raw(@Nullable Bytes encoded) {
    return encoded == null ? this : raw(encoded.toArray());
  }

  public DerBuilder add(@Nullable Encodable value) {
    return value == null ? this : raw(value.encode());
  }

  /** Adds a value with another one-byte tag in place of its own. */
  public DerBuilder implicit(int tag, @Nullable Encodable value) {
    if (value == null) {
      return this;
    }
    byte[] encoded = value.encode();
    encoded[0] = (byte) tag;
    return raw(encoded);
  }

  public DerBuilder explicit(int tag, @Nullable Encodable value) {
    return value == null ? this : raw(Der.encode(tag, value.encode()));
  }

  public DerBuilder bytes(int tag, @Nullable Bytes value) {
    return value == null ? this : raw(Der.encode(tag, value.toArray()));
  }

  public DerBuilder text(int tag, @Nullable String value) {
    return value == null ? this : raw(Der.encode(tag, value.getBytes(StandardCharsets.UTF_8)));
  }

  public DerBuilder integer(int tag, @Nullable Integer value) {
    return value == null ? this : raw(Der.integer(tag, value));
  }

  public DerBuilder bigInteger(int tag, @Nullable BigInteger value) {
    return value == null ? this : raw(Der.encode(tag, value.toByteArray()));
  }

  public DerBuilder oid(@Nullable String dotted) {
    return dotted == null ? this : raw(Der.encode(Tags.OID, Oids.encode(dotted)));
  }

  /** Adds a BOOLEAN unless it has its default value. */
  DerBuilder bool(int tag, boolean value, boolean standard) {
    return value == standard ? this : raw(Der.encode(tag, new byte[] {(byte) (value ? 0xFF : 0)}));
  }

  public DerBuilder list(int tag, List<? extends Encodable> values) {
    DerBuilder items = new DerBuilder();
    values.forEach(items::add);
    return values.isEmpty() ? this : raw(items.build(tag));
  }

  DerBuilder oids(int tag, List<String> values) {
    DerBuilder items = new DerBuilder();
    values.forEach(items::oid);
    return values.isEmpty() ? this : raw(items.build(tag));
  }

  /** Returns the fields without a tag around them. */
  public Bytes content() {
    return Bytes.of(out.toByteArray());
  }

  /** Returns the fields inside a tag. */
  public byte[] build(int tag) {
    return Der.encode(tag, out.toByteArray());
  }

  public byte[] sequence() {
    return build(Tags.SEQUENCE);
  }
}
