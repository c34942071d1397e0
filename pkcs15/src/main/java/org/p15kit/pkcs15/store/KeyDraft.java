package org.p15kit.pkcs15.store;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.p15kit.keys.model.Secret;
import org.p15kit.keys.model.SymmetricKey;
import org.p15kit.keys.rfc6031.KeyAttributes;
import org.p15kit.pkcs15.backend.KeyPin;
import org.p15kit.pkcs15.backend.KeyRecord;
import org.p15kit.pkcs15.model.UnreadableException;
import org.p15kit.pkcs15.objects.Mechanisms;
import org.p15kit.pkcs15.objects.ObjectChange;
import org.p15kit.pkcs15.profile.CardProfile;
import org.p15kit.pkcs15.profile.Mechanism;
import org.p15kit.pkcs15.syntax.Bytes;
import org.p15kit.pkcs15.syntax.Pkcs15Object;
import org.p15kit.pkcs15.syntax.TokenInfo;

/**
 * A key on its way to a card, or new attributes for one that is there.
 *
 * @param old the entry that it takes the place of
 * @param before the attributes of that entry, if only they change
 * @param state its tie is not known yet
 * @param mechanism not null if the secret goes into a key file of the card
 */
record KeyDraft(
    SymmetricKey key,
    @Nullable Pkcs15Object old,
    boolean keepsSecret,
    @Nullable SymmetricKey before,
    KeyState state,
    Bytes attributes,
    @Nullable Mechanism mechanism,
    @Nullable KeyPin pin) {

  static KeyDraft of(ObjectChange.PutKey put, Catalog catalog) throws IOException {
    SymmetricKey key = put.key();
    Secret secret = key.secret();
    int check = secret == null ? 0 : KeyState.check(secret);
    KeyState was = put.old() == null ? null : stateOf(put.old(), catalog);
    KeyState state = new KeyState(key.counter(), 0, was == null ? 0 : was.revision() + 1, 0, check);
    if (was != null && was.check() == check) {
      // The same secret is written again to mend it, and must not repeat its codes.
      boolean ahead =
          was.counter() != null && (key.counter() == null || was.counter() > key.counter());
      state =
          new KeyState(
              ahead ? was.counter() : key.counter(), was.uses(), state.revision(), 0, check);
    }
    return new KeyDraft(
        key, put.old(), false, null, state, encode(key), nativeMechanism(key, catalog), put.pin());
  }

  static KeyDraft of(ObjectChange.UpdateKey update, Catalog catalog) throws IOException {
    Cells cells = new Cells(catalog);
    Cells.Cell cell = cells.of(update.old());
    KeyRecord record = cells.record(update.old());
    SymmetricKey key = update.attributes();
    KeyState was = cell == null ? new KeyState(null, 0, -1, 0, 0) : cell.state();
    return new KeyDraft(
        key,
        update.old(),
        true,
        record == null ? null : record.attributes(),
        new KeyState(key.counter(), was.uses(), was.revision() + 1, 0, was.check()),
        encode(key),
        null,
        null);
  }

  /** Tells whether the secret, or the lack of one, lies right behind the attributes. */
  boolean holdsSecret() {
    return !keepsSecret && mechanism == null && pin == null;
  }

  /** Returns the length of the state and the attributes. */
  int headLength() {
    return KeyState.LENGTH + attributes.length();
  }

  int length() {
    byte[] secret = KeyValues.wrap(key.secret());
    Arrays.fill(secret, (byte) 0);
    return headLength() + (holdsSecret() ? secret.length : 0);
  }

  /** Returns the bytes to store for an entry, in an array that the caller wipes. */
  byte[] cell(Pkcs15Object entry) {
    KeyState tied =
        new KeyState(
            state.counter(),
            state.uses(),
            state.revision(),
            KeyState.skdfEntryDigest(entry.path(), entry.label()),
            state.check());
    ByteBuffer cell = ByteBuffer.allocate(length()).put(tied.encode()).put(attributes.toArray());
    if (holdsSecret()) {
      byte[] secret = KeyValues.wrap(key.secret());
      cell.put(secret);
      Arrays.fill(secret, (byte) 0);
    }
    return cell.array();
  }

  private static @Nullable KeyState stateOf(Pkcs15Object key, Catalog catalog) throws IOException {
    try {
      Cells.Cell cell = new Cells(catalog).of(key);
      return cell == null ? null : cell.state();
    } catch (UnreadableException damaged) {
      // Replacing is how a damaged key is mended.
      return null;
    }
  }

  private static Bytes encode(SymmetricKey key) {
    return Bytes.of(KeyAttributes.encode(key.toBuilder().secret(null).counter(null).build()));
  }

  private static @Nullable Mechanism nativeMechanism(SymmetricKey key, Catalog catalog)
      throws IOException {
    CardProfile profile = catalog.session().profile();
    Mechanism mechanism = Mechanisms.of(key);
    Secret secret = key.secret();
    if (profile == null || mechanism == null || secret == null) {
      return null;
    }
    int length = secret.length();
    return profile.takesKey(mechanism, length) && cardTakes(mechanism, length, catalog)
        ? mechanism
        : null;
  }

  /** Tells whether this very card takes a key that its family may take. */
  private static boolean cardTakes(Mechanism mechanism, int length, Catalog catalog)
      throws IOException {
    TokenInfo info = catalog.header().info();
    if (Mechanisms.isHmac(mechanism)) {
      return Mechanisms.declaration(info, mechanism) != null;
    }
    // Our TokenInfo declares AES-128 only if the card told of it, which saves asking again.
    boolean aes128 = mechanism == Mechanism.AES && length == 16;
    return (aes128 && catalog.isOwn() && !Mechanisms.aesReferences(info).isEmpty())
        || length <= catalog.session().facts().longestKeys().getOrDefault(mechanism, length);
  }
}
