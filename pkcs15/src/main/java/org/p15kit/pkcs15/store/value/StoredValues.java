package org.p15kit.pkcs15.store.value;

import java.io.IOException;
import java.security.MessageDigest;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.p15kit.ber.Tags;
import org.p15kit.ber.Tlv;
import org.p15kit.ber.TlvException;
import org.p15kit.cardio.apdu.Secrecy;
import org.p15kit.cardio.iso.FilePath;
import org.p15kit.keys.crypto.Wiper;
import org.p15kit.keys.model.Secret;
import org.p15kit.pkcs15.card.CardFiles;
import org.p15kit.pkcs15.card.FileContent;
import org.p15kit.pkcs15.model.ComputedOn;
import org.p15kit.pkcs15.model.RefusedException;
import org.p15kit.pkcs15.model.UnreadableException;
import org.p15kit.pkcs15.objects.Mechanisms;
import org.p15kit.pkcs15.objects.ObjectNames;
import org.p15kit.pkcs15.profile.CardProfile;
import org.p15kit.pkcs15.profile.Mechanism;
import org.p15kit.pkcs15.store.directory.Catalog;
import org.p15kit.pkcs15.syntax.AlgorithmInfo;
import org.p15kit.pkcs15.syntax.CommonKeyAttributes;
import org.p15kit.pkcs15.syntax.ObjectClass;
import org.p15kit.pkcs15.syntax.ObjectFlag;
import org.p15kit.pkcs15.syntax.ObjectValue;
import org.p15kit.pkcs15.syntax.Path;
import org.p15kit.pkcs15.syntax.Pkcs15Object;
import org.p15kit.pkcs15.syntax.Url;

/** Reads the values of a card's objects, and computes with the keys that it does not give out. */
public record StoredValues(Catalog catalog) {
  /** The length of an empty OCTET STRING, which a key without a secret points at. */
  private static final int NO_SECRET_LENGTH = 2;

  /** Returns where a key is used, or null if it has no secret. */
  public @Nullable ComputedOn computedOn(Pkcs15Object key) throws IOException {
    Path path = key.path();
    Integer length = path == null ? null : path.length();
    if (key.value() instanceof Url || (length != null && length == NO_SECRET_LENGTH)) {
      return null;
    }
    // A key of ours that lies in part of a file is never native, whatever its flag says.
    CommonKeyAttributes attributes = key.keyAttributes();
    return attributes != null
            && attributes.isNative()
            && (length == null || catalog.attributesOf(key).isEmpty())
        ? ComputedOn.CARD
        : ComputedOn.HOST;
  }

  /** Returns the bytes that an object's entry holds or points at. */
  public byte[] value(Pkcs15Object object) throws IOException {
    boolean isPublic =
        !object.flags().has(ObjectFlag.PRIVATE) && object.objectClass() != ObjectClass.SECRET_KEY;
    return value(object, isPublic ? Secrecy.PUBLIC : Secrecy.SECRET);
  }

  public byte[] value(Pkcs15Object object, Secrecy secrecy) throws IOException {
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
    return FileContent.at(catalog.files(), file, path, secrecy);
  }

  /** Returns the secret in a key's value, and wipes that. */
  static Secret secretIn(Pkcs15Object key, byte[] value) throws UnreadableException {
    try (Wiper wiper = new Wiper()) {
      byte[] stored = wiper.add(value);
      int keyLength = Objects.requireNonNullElse(key.keyLength(), 0) / Byte.SIZE;
      // Other software stores a key without the OCTET STRING, in a file of just its size.
      boolean isBare = keyLength > 0 && stored.length == keyLength;
      return Secret.copyOf(isBare ? stored : wiper.add(unwrap(key, stored)));
    }
  }

  /** An unknown card gets ISO 7816-8's commands, and only for an HMAC that TokenInfo declares. */
  public byte[] compute(Pkcs15Object key, Mechanism mechanism, byte[] input) throws IOException {
    FilePath file = catalog.resolve(key.path());
    if (file == null || file.size() < 2) {
      throw new UnreadableException("The entry of " + ObjectNames.of(key) + " names no key file.");
    }
    CardFiles files = catalog.files();
    int id = file.lastId();
    if (catalog.session().isKnownFamily()) {
      CardProfile profile = catalog.session().profile();
      return files.queryIn(file.parent(), card -> profile.compute(card, id, mechanism, input));
    }
    AlgorithmInfo declared =
        Mechanisms.isHmac(mechanism)
            ? Mechanisms.declaration(catalog.tokenInfo(), mechanism)
            : null;
    Integer algorithm = declared == null ? null : declared.algRef();
    if (algorithm == null) {
      throw new RefusedException(
          RefusedException.Reason.UNSUPPORTED,
          "The card does not declare %s, so it was not asked for it.".formatted(mechanism));
    }
    return files.queryIn(file.parent(), card -> CardFiles.checksum(card, algorithm, id, input));
  }

  /** Tells whether the card computes with a key what the host computes with a secret. */
  public boolean computesLike(Pkcs15Object key, Mechanism mechanism, Secret secret)
      throws IOException {
    byte[] input = Mechanisms.testInput(mechanism);
    return MessageDigest.isEqual(
        compute(key, mechanism, input), Mechanisms.onHost(mechanism, secret, input));
  }

  static String damagedSecret(Pkcs15Object key) {
    return "The secret of %s is damaged. Replace the key from its package."
        .formatted(ObjectNames.of(key));
  }

  private static byte[] unwrap(Pkcs15Object key, byte[] stored) throws UnreadableException {
    try {
      Tlv string = Tlv.read(stored);
      if (string.tag() == Tags.OCTET_STRING && string.length() > 0) {
        return Arrays.copyOfRange(stored, string.valueOffset(), string.end());
      }
      throw new UnreadableException(damagedSecret(key));
    } catch (TlvException e) {
      throw new UnreadableException(damagedSecret(key), e);
    }
  }
}
