package org.p15kit.pkcs15.soft;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.p15kit.ber.Der;
import org.p15kit.ber.Tags;
import org.p15kit.keys.model.Secret;
import org.p15kit.keys.model.SymmetricKey;
import org.p15kit.keys.rfc6031.KeyAttributes;
import org.p15kit.pkcs15.backend.KeyRecord;
import org.p15kit.pkcs15.backend.Labels;
import org.p15kit.pkcs15.model.RefusedException;
import org.p15kit.pkcs15.model.Setup;
import org.p15kit.pkcs15.objects.KeyEntries;
import org.p15kit.pkcs15.objects.ObjectChange;
import org.p15kit.pkcs15.objects.ObjectEntries;
import org.p15kit.pkcs15.objects.ObjectIndex;
import org.p15kit.pkcs15.objects.ObjectNames;
import org.p15kit.pkcs15.syntax.Bytes;
import org.p15kit.pkcs15.syntax.Flags;
import org.p15kit.pkcs15.syntax.ObjectClass;
import org.p15kit.pkcs15.syntax.ObjectType;
import org.p15kit.pkcs15.syntax.ObjectValue;
import org.p15kit.pkcs15.syntax.Pkcs15Object;
import org.p15kit.pkcs15.syntax.TokenFlag;
import org.p15kit.pkcs15.syntax.TokenInfo;

/** Applies changes to a copy of a soft token's objects, in which secrets stay encrypted. */
final class SoftTokenEditor {
  private static final ObjectValue NO_SECRET =
      new ObjectValue.Direct(Bytes.of(Der.encode(Tags.OCTET_STRING)));

  private final SoftTokenFormat format;
  private final TokenInfo info;
  private final List<Pkcs15Object> objects;

  // Changes name objects as they were before the first, so these two are never updated.
  private final ObjectIndex original;
  private final Map<Pkcs15Object, Integer> positions = new HashMap<>();

  private final BitSet deleted = new BitSet();

  private SoftTokenEditor(SoftTokenFormat format, TokenInfo info, List<Pkcs15Object> objects) {
    this.format = format;
    this.info = info;
    this.objects = new ArrayList<>(objects);
    original = new ObjectIndex(objects);
    for (int at = 0; at < objects.size(); at++) {
      positions.putIfAbsent(objects.get(at), at);
    }
  }

  /** Starts a token that holds only its password. */
  static SoftTokenEditor blank(SoftTokenFormat format, Setup setup) {
    TokenInfo info =
        TokenInfo.of(
            Bytes.of(requireNonNull(setup.serial()).getBytes(UTF_8)),
            "p15kit",
            setup.label(),
            Flags.of(TokenFlag.LOGIN_REQUIRED),
            null,
            List.of(),
            null);
    return new SoftTokenEditor(format, info, List.of(SoftTokenContents.passwordEntry()));
  }

  /** Starts from a token's contents, under its current key. */
  static SoftTokenEditor of(SoftTokenFormat format, SoftTokenContents current) {
    return new SoftTokenEditor(format, current.info(), current.objects());
  }

  /** Starts from a token's contents, with every private value encrypted under a new password. */
  static SoftTokenEditor reencrypted(SoftTokenFormat format, SoftTokenContents current)
      throws IOException, SoftTokenException {
    List<Pkcs15Object> objects = new ArrayList<>();
    for (Pkcs15Object object : current.objects()) {
      boolean enveloped = object.value() instanceof ObjectValue.DirectProtected;
      objects.add(
          enveloped ? object.withValue(format.protect(current.encodedValue(object))) : object);
    }
    return new SoftTokenEditor(format, current.info(), objects);
  }

  void putKey(ObjectChange.PutKey put) throws IOException, SoftTokenException {
    SymmetricKey key = put.key();
    if (put.pin() != null) {
      throw new RefusedException(
          RefusedException.Reason.UNSUPPORTED,
          ("The key %s asks for a PIN of its own with limited tries, which a file cannot enforce."
                  + " Write it to a card.")
              .formatted(Labels.quote(requireNonNull(key.id()))));
    }
    Secret secret = key.secret();
    ObjectValue value = secret == null ? NO_SECRET : format.protect(octets(secret.bytes()));
    Pkcs15Object entry = KeyEntries.key(key, SoftTokenContents.PASSWORD_ID, false, info, value);
    replace(put.old(), entry);
    setAttributes(put.old(), entry, key, 0);
  }

  void updateKey(ObjectChange.UpdateKey update, @Nullable KeyRecord before)
      throws IOException, SoftTokenException {
    SymmetricKey after = update.attributes();
    Pkcs15Object entry =
        KeyEntries.updated(update.old(), before == null ? null : before.attributes(), after, info);
    replace(update.old(), entry);
    setAttributes(update.old(), entry, after, before == null ? 0 : before.uses());
  }

  /** Stores a key's attributes, replacing those of the old entry if there is one. */
  void setAttributes(@Nullable Pkcs15Object old, Pkcs15Object entry, SymmetricKey key, long uses)
      throws IOException, SoftTokenException {
    List<Pkcs15Object> stale = old == null ? List.of() : original.attributesOf(old);
    ObjectValue value = format.protect(KeyAttributes.encode(key.toBuilder().secret(null).build()));
    Pkcs15Object attributes =
        KeyEntries.attributes(
            requireNonNull(entry.iD()), key, SoftTokenContents.PASSWORD_ID, value);
    replace(stale.isEmpty() ? null : stale.get(0), SoftTokenContents.withUses(attributes, uses));
  }

  void putObject(ObjectChange.PutObject put) throws IOException, SoftTokenException {
    ObjectEntries.Draft draft = ObjectEntries.draft(put.object(), SoftTokenContents.PASSWORD_ID);
    Pkcs15Object entry = draft.entry();
    byte[] encoded = draft.value().toArray();
    if (entry.objectClass() == ObjectClass.DATA_OBJECT) {
      encoded = octets(encoded);
    } else if (entry.type().equals(ObjectType.PUBLIC_RSA_KEY)) {
      // RSAPublicKeyChoice tags a SubjectPublicKeyInfo [1]; the other choices do not.
      encoded[0] = (byte) Tags.constructed(1);
    }
    ObjectValue value =
        put.object().isPrivate()
            ? format.protect(encoded)
            : new ObjectValue.Direct(Bytes.of(encoded));
    replace(put.old(), entry.withValue(value));
  }

  void delete(Pkcs15Object old) throws RefusedException {
    deleted.set(indexOf(old));
    if (old.objectClass() == ObjectClass.SECRET_KEY) {
      for (Pkcs15Object attributes : original.attributesOf(old)) {
        deleted.set(indexOf(attributes));
      }
    }
  }

  /** Replaces an old entry, or without one appends. */
  void replace(@Nullable Pkcs15Object old, Pkcs15Object entry) throws RefusedException {
    if (old == null) {
      objects.add(entry);
    } else {
      objects.set(indexOf(old), entry);
    }
  }

  byte[] encode(Instant now) throws SoftTokenException {
    IntStream kept = IntStream.range(0, objects.size()).filter(at -> !deleted.get(at));
    return format.encode(info.withLastUpdate(now), kept.mapToObj(objects::get).toList());
  }

  private int indexOf(Pkcs15Object old) throws RefusedException {
    Integer index = positions.get(old);
    if (index == null) {
      throw new RefusedException(
          RefusedException.Reason.NOT_FOUND,
          "The token no longer has the " + ObjectNames.of(old) + ".");
    }
    return index;
  }

  /** Returns a value as an OCTET STRING, and wipes it. */
  private static byte[] octets(byte[] value) {
    byte[] encoded = Der.encode(Tags.OCTET_STRING, value);
    Arrays.fill(value, (byte) 0);
    return encoded;
  }
}
