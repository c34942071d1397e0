package org.p15kit.pkcs15.store;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.security.MessageDigest;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.p15kit.ber.Der;
import org.p15kit.ber.Tags;
import org.p15kit.ber.Tlv;
import org.p15kit.ber.TlvException;
import org.p15kit.cardio.apdu.Secrecy;
import org.p15kit.cardio.iso.FilePath;
import org.p15kit.keys.model.Secret;
import org.p15kit.pkcs15.card.FileContent;
import org.p15kit.pkcs15.model.ComputedOn;
import org.p15kit.pkcs15.model.RefusedException;
import org.p15kit.pkcs15.model.UnreadableException;
import org.p15kit.pkcs15.objects.KeyEntries;
import org.p15kit.pkcs15.objects.Mechanisms;
import org.p15kit.pkcs15.objects.ObjectNames;
import org.p15kit.pkcs15.profile.CardProfile;
import org.p15kit.pkcs15.profile.Mechanism;
import org.p15kit.pkcs15.syntax.AlgorithmInfo;
import org.p15kit.pkcs15.syntax.CommonKeyAttributes;
import org.p15kit.pkcs15.syntax.ObjectClass;
import org.p15kit.pkcs15.syntax.ObjectFlag;
import org.p15kit.pkcs15.syntax.ObjectValue;
import org.p15kit.pkcs15.syntax.Path;
import org.p15kit.pkcs15.syntax.Pkcs15Object;
import org.p15kit.pkcs15.syntax.Url;

/** The secrets of a card's keys: where they are used, reading them, and computing with them. */
final class KeyValues {
  /** The length of an empty OCTET STRING, which a key without a secret points at. */
  static final int REFERENCE_LENGTH = 2;

  private final Catalog catalog;

  KeyValues(Catalog catalog) {
    this.catalog = catalog;
  }

  /** Returns a secret as an OCTET STRING, in an array that the caller wipes. */
  static byte[] wrap(@Nullable Secret secret) {
    byte[] bytes = secret == null ? new byte[0] : secret.bytes();
    try {
      return Der.encode(Tags.OCTET_STRING, bytes);
    } finally {
      Arrays.fill(bytes, (byte) 0);
    }
  }

  @Nullable ComputedOn computedOn(Pkcs15Object key) throws IOException {
    Path path = key.path();
    Integer length = path == null ? null : path.length();
    if (key.value() instanceof Url || (length != null && length == REFERENCE_LENGTH)) {
      return null;
    }
    // A slice beside our attributes is never native, whatever became of the flag.
    boolean slice =
        length != null
            && !KeyEntries.attributesOf(key, catalog.entries(ObjectClass.DATA_OBJECT)).isEmpty();
    CommonKeyAttributes attributes = key.keyAttributes();
    return attributes != null && attributes.isNative() && !slice
        ? ComputedOn.CARD
        : ComputedOn.HOST;
  }

  /** Returns the bytes that an object's entry holds or points at. */
  byte[] value(Pkcs15Object object) throws IOException {
    if (object.value() instanceof ObjectValue.Direct direct) {
      return direct.content().toArray();
    }
    FilePath file = catalog.resolve(object.path());
    if (file == null || !(object.value() instanceof Path path)) {
      throw new RefusedException(
          RefusedException.Reason.UNSUPPORTED,
          "The value of %s is encrypted, or not on the card; a URL is never fetched."
              .formatted(ObjectNames.of(object)));
    }
    boolean open =
        !object.flags().has(ObjectFlag.PRIVATE) && object.objectClass() != ObjectClass.SECRET_KEY;
    return FileContent.at(catalog.files(), file, path, open ? Secrecy.PUBLIC : Secrecy.SECRET);
  }

  Secret secret(Pkcs15Object key) throws IOException {
    byte[] stored = value(key);
    byte[] bytes = new byte[0];
    try {
      int bare = Objects.requireNonNullElse(key.keyLength(), 0) / Byte.SIZE;
      // Other software stores a key bare, in a file of just its size.
      bytes = bare > 0 && stored.length == bare ? stored.clone() : unwrap(key, stored);
      return Secret.copyOf(bytes);
    } finally {
      Arrays.fill(stored, (byte) 0);
      Arrays.fill(bytes, (byte) 0);
    }
  }

  byte[] compute(Pkcs15Object key, Mechanism mechanism, byte[] input) throws IOException {
    FilePath file = catalog.resolve(key.path());
    CardProfile profile = catalog.session().profile();
    if (file == null || file.size() < 2) {
      throw new UnreadableException("The entry of " + ObjectNames.of(key) + " names no key file.");
    }
    if (profile != null) {
      return catalog
          .files()
          .within(file.parent(), card -> profile.compute(card, file.lastId(), mechanism, input));
    }
    AlgorithmInfo declared =
        Mechanisms.isHmac(mechanism)
            ? Mechanisms.declaration(catalog.header().info(), mechanism)
            : null;
    if (declared == null || declared.algRef() == null) {
      throw new RefusedException(
          RefusedException.Reason.UNSUPPORTED,
          "The card does not declare %s, so it was not asked for it.".formatted(mechanism));
    }
    byte[] references =
        ByteBuffer.allocate(7)
            .put(new byte[] {(byte) 0x80, 1, declared.algRef().byteValue(), (byte) 0x81, 2})
            .putShort((short) file.lastId())
            .array();
    return catalog
        .files()
        .within(
            file.parent(),
            card -> {
              card.manageSecurityEnvironment(0x41, 0xB4, references);
              return card.computeChecksum(input);
            });
  }

  /** Tells whether the card computes with a key what the host computes with a secret. */
  boolean proves(Pkcs15Object key, Mechanism mechanism, Secret secret) throws IOException {
    byte[] probe = Mechanisms.probe(mechanism);
    return MessageDigest.isEqual(
        compute(key, mechanism, probe), Mechanisms.onHost(mechanism, secret, probe));
  }

  private static byte[] unwrap(Pkcs15Object key, byte[] stored) throws UnreadableException {
    try {
      Tlv string = Tlv.read(stored);
      if (string.tag() == Tags.OCTET_STRING && string.length() > 0) {
        return Arrays.copyOfRange(stored, string.valueOffset(), string.end());
      }
      throw new UnreadableException(damaged(key));
    } catch (TlvException e) {
      throw new UnreadableException(damaged(key), e);
    }
  }

  private static String damaged(Pkcs15Object key) {
    return "The secret of "
        + ObjectNames.of(key)
        + " is damaged. Replace the key from its package.";
  }
}
