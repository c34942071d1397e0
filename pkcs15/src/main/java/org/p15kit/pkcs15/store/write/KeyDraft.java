package org.p15kit.pkcs15.store.write;

import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.p15kit.ber.Der;
import org.p15kit.ber.Tags;
import org.p15kit.keys.crypto.Wiper;
import org.p15kit.keys.model.Secret;
import org.p15kit.keys.model.SymmetricKey;
import org.p15kit.keys.rfc6031.KeyAttributes;
import org.p15kit.pkcs15.backend.KeyPin;
import org.p15kit.pkcs15.backend.KeyRecord;
import org.p15kit.pkcs15.card.CardSession;
import org.p15kit.pkcs15.card.FileContent;
import org.p15kit.pkcs15.model.UnreadableException;
import org.p15kit.pkcs15.objects.Mechanisms;
import org.p15kit.pkcs15.objects.ObjectChange;
import org.p15kit.pkcs15.profile.Mechanism;
import org.p15kit.pkcs15.store.directory.Catalog;
import org.p15kit.pkcs15.store.layout.KeyState;
import org.p15kit.pkcs15.store.value.KeyMetadata;
import org.p15kit.pkcs15.syntax.Bytes;
import org.p15kit.pkcs15.syntax.Pkcs15Object;

/**
 * A key that is to be written, or new attributes for one that is on the card.
 *
 * @param old the entry that it replaces
 * @param before the attributes of that entry, if only they change
 * @param state without the digest of the SKDF entry, which is not known yet
 * @param mechanism not null if the secret goes into a key file
 */
public record KeyDraft(
    SymmetricKey key,
    @Nullable Pkcs15Object old,
    boolean keepsSecret,
    @Nullable SymmetricKey before,
    KeyState state,
    Bytes attributes,
    @Nullable Mechanism mechanism,
    @Nullable KeyPin pin) {
  public static KeyDraft of(ObjectChange.PutKey put, Catalog catalog) throws IOException {
    SymmetricKey key = put.key();
    Secret secret = key.secret();
    int checkValue = secret == null ? 0 : KeyState.secretCheckValue(secret);
    KeyState was = put.old() == null ? null : stateOf(put.old(), catalog);
    Long counter = key.counter();
    long uses = 0;
    if (was != null && was.secretCheckValue() == checkValue) {
      // The same secret is written again to repair it, and must not repeat its codes.
      uses = was.uses();
      if (was.counter() != null && (counter == null || was.counter() > counter)) {
        counter = was.counter();
      }
    }
    KeyState state =
        new KeyState(counter, uses, was == null ? 0 : was.revision() + 1, 0, checkValue);
    return new KeyDraft(
        key, put.old(), false, null, state, encode(key), nativeMechanism(key, catalog), put.pin());
  }

  public static KeyDraft of(ObjectChange.UpdateKey update, Catalog catalog) throws IOException {
    KeyMetadata metadata = new KeyMetadata(catalog);
    KeyMetadata.Stored stored = metadata.of(update.old());
    KeyRecord record = metadata.record(update.old());
    SymmetricKey before = record == null ? null : record.attributes();
    SymmetricKey key = update.attributes();
    KeyState was = stored == null ? new KeyState(null, 0, -1, 0, 0) : stored.state();
    KeyState state =
        new KeyState(key.counter(), was.uses(), was.revision() + 1, 0, was.secretCheckValue());
    return new KeyDraft(key, update.old(), true, before, state, encode(key), null, null);
  }

  /** Tells whether a new secret goes into a file of its own, not right behind the metadata. */
  boolean needsSecretFile() {
    return mechanism != null || pin != null;
  }

  int metadataLength() {
    return KeyState.LENGTH + attributes.length();
  }

  /** Returns the length of what {@link #encodeFor} gives. */
  int length() {
    try (Wiper wiper = new Wiper()) {
      return metadataLength() + wiper.add(inlineSecret()).length;
    }
  }

  /** Returns the metadata for an SKDF entry, and any secret behind it. The caller wipes them. */
  byte[] encodeFor(Pkcs15Object entry) {
    try (Wiper wiper = new Wiper()) {
      byte[] encodedState = state.forEntry(entry).encode();
      return FileContent.join(
          List.of(encodedState, attributes.toArray(), wiper.add(inlineSecret())));
    }
  }

  /** Returns the secret as an OCTET STRING, in an array that the caller wipes. */
  byte[] wrappedSecret() {
    Secret secret = key.secret();
    try (Wiper wiper = new Wiper()) {
      return Der.encode(
          Tags.OCTET_STRING, secret == null ? new byte[0] : wiper.add(secret.bytes()));
    }
  }

  private byte[] inlineSecret() {
    return keepsSecret || needsSecretFile() ? new byte[0] : wrappedSecret();
  }

  private static @Nullable KeyState stateOf(Pkcs15Object key, Catalog catalog) throws IOException {
    try {
      KeyMetadata.Stored stored = new KeyMetadata(catalog).of(key);
      return stored == null ? null : stored.state();
    } catch (UnreadableException damaged) {
      // Replacing is how a damaged key is repaired.
      return null;
    }
  }

  private static Bytes encode(SymmetricKey key) {
    return Bytes.of(KeyAttributes.encode(key.toBuilder().secret(null).counter(null).build()));
  }

  /** Returns the key's mechanism if both the family and this very card take it in a key file. */
  private static @Nullable Mechanism nativeMechanism(SymmetricKey key, Catalog catalog)
      throws IOException {
    CardSession session = catalog.session();
    Mechanism mechanism = Mechanisms.of(key);
    Secret secret = key.secret();
    if (mechanism == null
        || secret == null
        || !session.profile().takesKey(mechanism, secret.length())) {
      return null;
    }
    int length = secret.length();
    boolean taken =
        Mechanisms.isHmac(mechanism)
            ? Mechanisms.declaration(catalog.tokenInfo(), mechanism) != null
            : catalog.layout().declaresKey(mechanism, length)
                || length <= session.facts().longestKeys().getOrDefault(mechanism, length);
    return taken ? mechanism : null;
  }
}
