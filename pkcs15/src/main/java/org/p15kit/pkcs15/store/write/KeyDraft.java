package org.p15kit.pkcs15.store.write;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.p15kit.ber.Der;
import org.p15kit.ber.Tags;
import org.p15kit.keys.model.Secret;
import org.p15kit.keys.model.SymmetricKey;
import org.p15kit.keys.rfc6031.KeyAttributes;
import org.p15kit.pkcs15.backend.KeyPin;
import org.p15kit.pkcs15.card.CardSession;
import org.p15kit.pkcs15.card.FileContent;
import org.p15kit.pkcs15.card.Region;
import org.p15kit.pkcs15.card.WritePlan;
import org.p15kit.pkcs15.model.UnreadableException;
import org.p15kit.pkcs15.objects.Mechanisms;
import org.p15kit.pkcs15.objects.ObjectChange;
import org.p15kit.pkcs15.profile.Mechanism;
import org.p15kit.pkcs15.store.directory.Catalog;
import org.p15kit.pkcs15.store.layout.CounterCopies;
import org.p15kit.pkcs15.store.layout.KeyState;
import org.p15kit.pkcs15.store.value.KeyMetadata;
import org.p15kit.pkcs15.syntax.Bytes;
import org.p15kit.pkcs15.syntax.ObjectClass;
import org.p15kit.pkcs15.syntax.Pkcs15Object;

/**
 * A key that is to be written, or new attributes for one that is on the card.
 *
 * @param old the entry that it replaces
 * @param keepsEntry whether only the attributes change, so that the new entry is made from the old
 * @param before the attributes of that entry, if only they change
 * @param value what the SKDF entry is to point at, or null if its value stays where it is
 * @param state without the digest of the SKDF entry, which is not known yet
 * @param mechanism not null if the secret goes into a key file
 */
@SuppressWarnings("ArrayRecordComponent")
public record KeyDraft(
    SymmetricKey key,
    @Nullable Pkcs15Object old,
    boolean keepsEntry,
    byte @Nullable [] value,
    @Nullable SymmetricKey before,
    KeyState state,
    Bytes attributes,
    @Nullable Mechanism mechanism,
    @Nullable KeyPin pin) {
  public static KeyDraft of(ObjectChange.PutKey put, Catalog catalog, WritePlan plan)
      throws IOException {
    SymmetricKey key = put.key();
    Secret secret = key.secret();
    int checkValue = secret == null ? 0 : KeyState.secretCheckValue(secret);
    KeyMetadata.Stored was = put.old() == null ? null : unlessDamaged(put.old(), catalog);
    Long counter = key.counter();
    long uses = 0;
    if (was != null && was.state().secretCheckValue() == checkValue) {
      // The same secret is written again to repair it, and must not repeat its codes.
      Long reached = was.counter().value();
      uses = was.counter().uses();
      if (reached != null && (counter == null || reached > counter)) {
        counter = reached;
      }
    }
    KeyState state = state(catalog, was, counter, uses, checkValue);
    byte[] bytes = secret == null ? new byte[0] : plan.secrets.add(secret.bytes());
    byte[] value = plan.secrets.add(Der.encode(Tags.OCTET_STRING, bytes));
    return new KeyDraft(
        key,
        put.old(),
        false,
        value,
        null,
        state,
        encode(key),
        nativeMechanism(key, catalog),
        put.pin());
  }

  /** A secret in a shared file or beside its metadata is written anew, behind the new metadata. */
  public static KeyDraft of(ObjectChange.UpdateKey update, Catalog catalog, WritePlan plan)
      throws IOException {
    Pkcs15Object old = update.old();
    KeyMetadata.Stored was = new KeyMetadata(catalog).of(old);
    SymmetricKey key = update.attributes();
    if (was == null) {
      KeyState state = state(catalog, null, key.counter(), 0, 0);
      return new KeyDraft(key, old, true, null, null, state, encode(key), null, null);
    }
    Region secret = catalog.regionOf(old);
    boolean moves =
        secret != null
            && !secret.isWhole()
            && secret.file().equals(was.region().file())
            && was.state().secretCheckValue() != 0;
    KeyState state =
        state(catalog, was, key.counter(), was.counter().uses(), was.state().secretCheckValue());
    byte[] value = moves ? plan.read(requireNonNull(secret)) : null;
    return new KeyDraft(key, old, true, value, was.attributes(), state, encode(key), null, null);
  }

  /** Returns a draft for each key of an earlier version, except those that are damaged. */
  public static List<KeyDraft> upgrades(Catalog catalog, WritePlan plan) throws IOException {
    List<KeyDraft> drafts = new ArrayList<>();
    for (Pkcs15Object key : catalog.objects(ObjectClass.SECRET_KEY)) {
      KeyMetadata.Stored stored = unlessDamaged(key, catalog);
      if (stored != null && stored.state().version() < catalog.layout().keyVersion()) {
        drafts.add(
            of(new ObjectChange.UpdateKey(key, stored.record().attributes()), catalog, plan));
      }
    }
    return drafts;
  }

  /** Tells whether a new secret goes into a file of its own, not right behind the metadata. */
  boolean needsSecretFile() {
    return mechanism != null || pin != null;
  }

  int metadataLength() {
    int copies = state.version() == KeyState.FIRST ? 0 : CounterCopies.LENGTH;
    return KeyState.LENGTH + attributes.length() + copies;
  }

  /** Returns the length of what {@link #encodeFor} gives. */
  int length() {
    return metadataLength() + inlineValue().length;
  }

  /** Returns the metadata for an SKDF entry, and any secret behind it. The caller wipes them. */
  byte[] encodeFor(Pkcs15Object entry) {
    byte[] head = FileContent.join(List.of(state.forEntry(entry).encode(), attributes.toArray()));
    byte[] copies =
        state.version() == KeyState.FIRST ? new byte[0] : CounterCopies.encode(entry, head, state);
    return FileContent.join(List.of(head, copies, inlineValue()));
  }

  private byte[] inlineValue() {
    return value == null || needsSecretFile() ? new byte[0] : value;
  }

  private static KeyState state(
      Catalog catalog,
      KeyMetadata.@Nullable Stored was,
      @Nullable Long counter,
      long uses,
      int check) {
    int revision = was == null ? 0 : was.state().revision() + 1;
    return new KeyState(catalog.layout().keyVersion(), counter, uses, revision, 0, check);
  }

  private static KeyMetadata.@Nullable Stored unlessDamaged(Pkcs15Object key, Catalog catalog)
      throws IOException {
    try {
      return new KeyMetadata(catalog).of(key);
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
