package org.p15kit.pkcs15.syntax;

import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.p15kit.ber.Der;
import org.p15kit.ber.DerWriter;
import org.p15kit.ber.Encodable;
import org.p15kit.ber.Tags;

/**
 * An entry of the ODF or of a soft token: where the objects of one kind are.
 *
 * @param location a PathOrObjects: on a card nearly always a {@link Path}
 */
public record Pkcs15Objects(DirectoryKind kind, ObjectValue location) implements Encodable {
  /** Returns an entry that holds its objects in place. */
  public static Pkcs15Objects inline(DirectoryKind kind, List<Pkcs15Object> objects) {
    DerWriter entries = new DerWriter();
    objects.forEach(entries::add);
    return new Pkcs15Objects(kind, new ObjectValue.Direct(Bytes.of(entries.toBytes())));
  }

  /** Returns the path of the directory file, or null if the objects are elsewhere or enveloped. */
  public @Nullable Path path() {
    return location instanceof Path path ? path : null;
  }

  /** Reads the objects that are held in place and in the clear; null if they are not. */
  public @Nullable Directory<Pkcs15Object> inlineObjects() {
    return location instanceof ObjectValue.Direct direct
        ? Directory.objects(kind.objectClass(), direct.content().toArray())
        : null;
  }

  static Pkcs15Objects read(Asn1Element entry) throws SyntaxException {
    for (DirectoryKind kind : DirectoryKind.values()) {
      if (kind.tag() == entry.tag()) {
        SequenceReader fields = entry.fields().withoutPadding();
        if (fields.nextTag() == Tags.OCTET_STRING && looksLikePath(entry.inner().bytes())) {
          entry.warn("lacks the SEQUENCE round its path");
          return new Pkcs15Objects(kind, Path.read(entry));
        }
        ObjectValue location = ObjectValue.read(fields.next("path"));
        if (fields.hasNext()) {
          entry.warn("has further elements after its path, which were ignored");
        }
        return new Pkcs15Objects(kind, location);
      }
    }
    throw entry.fault("has tag " + Tags.hex(entry.tag()) + ", which is no known kind of directory");
  }

  /** A key's direct value has the same shape as a path without its SEQUENCE. */
  private static boolean looksLikePath(Bytes bytes) {
    return bytes.length() <= 4 || bytes.hex().startsWith("3f00");
  }

  /** Returns a phrase such as {@code SKDF 3F00/5015/6A02}. */
  public String name() {
    String directory =
        switch (kind.objectClass()) {
          case PRIVATE_KEY -> "PrKDF";
          case PUBLIC_KEY -> "PuKDF";
          case SECRET_KEY -> "SKDF";
          case CERTIFICATE -> "CDF";
          case DATA_OBJECT -> "DODF";
          case AUTH_OBJECT -> "AODF";
        };
    return path() == null ? directory : directory + " " + path();
  }

  @Override
  public byte[] encode() {
    return Der.encode(kind.tag(), location.encode());
  }

  // Written out because the JVM takes tens of milliseconds to link a record's own.
  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Pkcs15Objects that
        && kind == that.kind
        && location.equals(that.location);
  }

  @Override
  public int hashCode() {
    return Objects.hash(kind, location);
  }
}
