package org.p15kit.keys.rfc6031;

import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import org.p15kit.keys.der.Der;
import org.p15kit.keys.der.DerException;
import org.p15kit.keys.der.Tlv;
import org.p15kit.keys.der.TlvStream;
import org.p15kit.keys.format.KeyConventions;
import org.p15kit.keys.format.ReadPass;
import org.p15kit.keys.model.KeyPackageException.Reason;
import org.p15kit.keys.model.SymmetricKey;

/** Reads a bare SymmetricKeyPackage, one key at a time. */
public final class PackageReader {
  private final TlvStream in;
  private final ReadPass reading;
  private long number;

  private PackageReader(TlvStream in, ReadPass reading) {
    this.in = in;
    this.reading = reading;
  }

  /** Reads the package that fills the stream. */
  public static void read(InputStream stream, ReadPass reading) throws IOException {
    try (TlvStream in = new TlvStream(stream)) {
      PackageReader reader = new PackageReader(in, reading);
      try {
        reader.readPackage();
      } catch (DerException e) {
        throw e.in(reading, reader.number == 0 ? "key package" : "key number " + reader.number);
      }
    }
  }

  private void readPackage() throws IOException {
    long end = in.enter(Der.SEQUENCE, "the package");
    if (in.peek() == Der.INTEGER) {
      int version = Tlv.parse(in.element()).count();
      if (version != 1) {
        throw new DerException(
            Reason.UNSUPPORTED, "its version is " + version + ", but RFC 6031 defines only 1");
      }
    }
    AttributeReader shared = new AttributeReader();
    if (in.peek() == Der.GROUP) {
      shared.read(Tlv.parse(in.element()));
    }
    Supplier<AttributeReader> readers = shared.forKeys();
    long keysEnd = in.enter(Der.SEQUENCE, "the list of keys");
    while (in.hasMore(keysEnd)) {
      number++;
      byte[] element = in.element();
      try {
        reading.key(checked(key(Tlv.parse(element).expect(Der.SEQUENCE), readers.get())));
      } finally {
        Arrays.fill(element, (byte) 0);
      }
    }
    number = 0;
    while (in.hasMore(end)) {
      Arrays.fill(in.element(), (byte) 0);
      reading.warn("the package has fields that RFC 6031 does not define; they are left out");
    }
    in.expectEnd();
  }

  private static SymmetricKey key(Tlv entry, AttributeReader attributes) throws DerException {
    List<Tlv> fields = entry.children(0);
    int next = 0;
    if (!fields.isEmpty() && fields.get(0).tag() == Der.SEQUENCE) {
      attributes.read(fields.get(next++));
    }
    SymmetricKey.Builder key = attributes.toKey();
    if (fields.size() > next + 1) {
      throw new DerException("it has more fields than attributes and a value");
    } else if (fields.size() > next) {
      byte[] value = fields.get(next).expect(Der.OCTET_STRING).octets();
      key.secret(value.length == 0 ? null : KeyConventions.take(value));
    }
    return key.build();
  }

  private SymmetricKey checked(SymmetricKey key) {
    if (key.id() == null) {
      reading.warn("the key id, which RFC 6031 requires, is missing", "key number " + number);
    }
    if (key.algorithmName() == null) {
      reading.warn("the algorithm, which RFC 6031 requires, is missing", "key number " + number);
    }
    if (!key.policy().notUnderstood().isEmpty()) {
      reading.warn(
          "the policy is not understood, so the key must not be used",
          KeyConventions.describe(key));
    }
    if (key.valueMac() != null) {
      reading.warn(
          "a value MAC is kept but not checked, as RFC 6031 carries no key for it",
          KeyConventions.describe(key));
    }
    return key;
  }
}
