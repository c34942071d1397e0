package org.p15kit.keys.rfc6031;

import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import org.p15kit.ber.Tags;
import org.p15kit.ber.Tlv;
import org.p15kit.ber.TlvException;
import org.p15kit.ber.TlvStream;
import org.p15kit.keys.attributes.KeyConventions;
import org.p15kit.keys.crypto.Wiper;
import org.p15kit.keys.format.BerInput;
import org.p15kit.keys.format.InputLimits;
import org.p15kit.keys.format.ReadPass;
import org.p15kit.keys.model.KeyPackageException.Reason;
import org.p15kit.keys.model.SymmetricKey;

/** Reads a SymmetricKeyPackage that has no CMS around it, one key at a time. */
public final class PackageReader {
  private final TlvStream in;
  private final ReadPass reading;

  /** The position of the key that is being read, counted from 1; 0 outside the list of keys. */
  private long keyNumber;

  private PackageReader(TlvStream in, ReadPass reading) {
    this.in = in;
    this.reading = reading;
  }

  public static void read(InputStream stream, ReadPass reading) throws IOException {
    try (TlvStream in = new TlvStream(stream, InputLimits.NESTING, InputLimits.TEXT_CHARS)) {
      PackageReader reader = new PackageReader(in, reading);
      try {
        reader.readPackage();
      } catch (TlvException e) {
        throw BerInput.error(reading, reader.place(), e);
      }
    }
  }

  private void readPackage() throws IOException, TlvException {
    long end = in.enter(Tags.SEQUENCE, "the package");
    if (in.peek() == Tags.INTEGER) {
      int version = BerInput.read(in.element()).unsignedInt();
      if (version != 1) {
        String fault = "its version is " + version + ", but RFC 6031 defines only 1";
        throw BerInput.error(reading, Reason.UNSUPPORTED, place(), fault);
      }
    }
    AttributeReader shared = new AttributeReader();
    if (in.peek() == Tags.constructed(0)) {
      shared.read(BerInput.read(in.element()));
    }
    Supplier<AttributeReader> readers = shared.forKeys();
    long keysEnd = in.enter(Tags.SEQUENCE, "the list of keys");
    while (in.hasMore(keysEnd)) {
      keyNumber++;
      try (Wiper wiper = new Wiper()) {
        byte[] element = wiper.add(in.element());
        reading.key(withWarnings(key(BerInput.read(element).expect(Tags.SEQUENCE), readers.get())));
      }
    }
    keyNumber = 0;
    while (in.hasMore(end)) {
      Arrays.fill(in.element(), (byte) 0);
      reading.warn("the package has fields that RFC 6031 does not define; they are left out");
    }
    in.expectEnd();
  }

  private String place() {
    return keyNumber == 0 ? "key package" : "key number " + keyNumber;
  }

  private static SymmetricKey key(Tlv entry, AttributeReader attributes) throws TlvException {
    List<Tlv> fields = entry.fields(0);
    int next = 0;
    if (!fields.isEmpty() && fields.get(0).tag() == Tags.SEQUENCE) {
      attributes.read(fields.get(next++));
    }
    SymmetricKey.Builder key = attributes.toKey();
    if (fields.size() > next + 1) {
      throw new TlvException("it has more fields than attributes and a value");
    } else if (fields.size() > next) {
      byte[] value = fields.get(next).expect(Tags.OCTET_STRING).value();
      key.secret(value.length == 0 ? null : KeyConventions.take(value));
    }
    return key.build();
  }

  private SymmetricKey withWarnings(SymmetricKey key) {
    if (key.id() == null) {
      reading.warn("the key id, which RFC 6031 requires, is missing", place());
    }
    if (key.algorithmName() == null) {
      reading.warn("the algorithm, which RFC 6031 requires, is missing", place());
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
