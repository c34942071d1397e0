package org.p15kit.pkcs15.store.value;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.p15kit.cardio.apdu.Secrecy;
import org.p15kit.keys.crypto.Wiper;
import org.p15kit.keys.model.KeyPackageException;
import org.p15kit.keys.model.Secret;
import org.p15kit.keys.model.SymmetricKey;
import org.p15kit.keys.rfc6031.KeyAttributes;
import org.p15kit.pkcs15.backend.KeyRecord;
import org.p15kit.pkcs15.card.Patch;
import org.p15kit.pkcs15.card.Region;
import org.p15kit.pkcs15.card.WritePlan;
import org.p15kit.pkcs15.model.PinException;
import org.p15kit.pkcs15.model.UnreadableException;
import org.p15kit.pkcs15.objects.ObjectNames;
import org.p15kit.pkcs15.store.directory.Catalog;
import org.p15kit.pkcs15.store.layout.CounterCopies;
import org.p15kit.pkcs15.store.layout.InPlaceCounter;
import org.p15kit.pkcs15.store.layout.KeyState;
import org.p15kit.pkcs15.store.layout.StoredCounter;
import org.p15kit.pkcs15.syntax.Bytes;
import org.p15kit.pkcs15.syntax.ObjectClass;
import org.p15kit.pkcs15.syntax.Pkcs15Object;

/**
 * Reads and caches the metadata of keys: each key's state, attributes and counter. It is believed
 * only if it belongs to the key's entry, and a secret only if it belongs to the metadata.
 */
public final class KeyMetadata {
  private final Catalog catalog;
  private final Map<Pkcs15Object, Stored> cache = new HashMap<>();

  /** States and attributes by their place, which outlast this; null unless keys are being used. */
  private final @Nullable Map<Region, Bytes> heads;

  /** The values that came with their metadata, until they are asked for. */
  private final Map<Pkcs15Object, byte[]> values = new HashMap<>();

  /** The metadata of one key. The attributes are without secret and counter. */
  public record Stored(
      Region region, KeyState state, SymmetricKey attributes, StoredCounter counter) {
    public KeyRecord record() {
      return new KeyRecord(attributes.toBuilder().counter(counter.value()).build(), counter.uses());
    }
  }

  public KeyMetadata(Catalog catalog) {
    this(catalog, null);
  }

  /**
   * Makes one that spares reading the DODF where it can. It may then hold secrets: {@link #wipe}.
   */
  public KeyMetadata(Catalog catalog, @Nullable Map<Region, Bytes> heads) {
    this.catalog = catalog;
    this.heads = heads;
  }

  /** Tells whether a key's entry leaves it possible that {@link #readBeforeSecret} succeeds. */
  public static boolean mayLieBeforeSecret(Catalog catalog, Pkcs15Object key) {
    Region secret = catalog.regionOf(key);
    return catalog.layout().keyVersion() > KeyState.FIRST
        && secret != null
        && catalog.layout().secretFiles().contains(secret.file())
        && !secret.isWhole()
        && secret.offset() > KeyState.LENGTH + CounterCopies.LENGTH;
  }

  /** Returns a key's metadata, or null if it has none. */
  public @Nullable Stored of(Pkcs15Object key) throws IOException {
    boolean savesCommands = heads != null && !catalog.hasRead(ObjectClass.DATA_OBJECT);
    if (!cache.containsKey(key) && !(savesCommands && readBeforeSecret(key))) {
      cache.put(key, readListed(key));
    }
    return cache.get(key);
  }

  public @Nullable KeyRecord record(Pkcs15Object key) throws IOException {
    Stored stored = of(key);
    return stored == null ? null : stored.record();
  }

  /** Returns the secret of a key that is used on the host. The caller wipes it. */
  public Secret secret(Pkcs15Object key) throws IOException {
    Stored stored = of(key);
    byte[] value = values.remove(key);
    Secret secret =
        StoredValues.secretIn(key, value != null ? value : new StoredValues(catalog).value(key));
    if (stored != null && stored.state().contradicts(secret)) {
      secret.wipe();
      throw new UnreadableException(StoredValues.damagedSecret(key));
    }
    return secret;
  }

  /** Stores the counter and the uses, and reads them back. */
  public void advance(Pkcs15Object key, @Nullable Long counter, long uses) throws IOException {
    Stored stored = requireNonNull(of(key));
    cache.remove(key);
    if (stored.counter() instanceof InPlaceCounter) {
      // This overwrites what tells two sets apart, so one that an interrupted change left must go.
      for (Pkcs15Object entry : catalog.attributesOf(key)) {
        Region spare = catalog.regionOf(entry);
        if (spare != null && !spare.isWhole() && !spare.overlaps(stored.region())) {
          catalog.files().write(spare.file(), spare.offset(), new byte[1], Secrecy.PUBLIC);
        }
      }
    }
    catalog.files().write(stored.region().file(), patches(stored, counter, uses), Secrecy.PUBLIC);
  }

  /** Plans writing each torn counter again. Its key must have no spare metadata. */
  public void mendCounters(WritePlan plan) throws IOException {
    for (Pkcs15Object key : catalog.objects(ObjectClass.SECRET_KEY)) {
      try {
        Stored stored = of(key);
        if (stored != null && stored.counter().isTorn()) {
          plan.write(
              stored.region().file(),
              patches(stored, stored.counter().value(), stored.counter().uses()),
              "mend the counter of " + ObjectNames.of(key));
        }
      } catch (UnreadableException | PinException cannotBeMended) {
        // A check reports it.
      }
    }
  }

  /** Reads the metadata that ends where a key's secret begins, and tells whether there is any. */
  public boolean readBeforeSecret(Pkcs15Object key) throws IOException {
    if (heads == null || !mayLieBeforeSecret(catalog, key)) {
      return false;
    }
    Region secret = requireNonNull(catalog.regionOf(key));
    Region last = secret.between(secret.offset() - CounterCopies.LENGTH, secret.end());
    try (Wiper wiper = new Wiper()) {
      byte[] bytes = wiper.add(catalog.files().read(last, Secrecy.SECRET));
      int length = CounterCopies.headLength(bytes);
      if (length < KeyState.LENGTH || length > last.offset()) {
        return false;
      }
      Region region = secret.between(last.offset() - length, secret.offset());
      Bytes known = heads.get(region);
      Stored stored = known == null ? null : decode(key, region, known.toArray(), bytes);
      if (stored == null) {
        byte[] head = wiper.add(catalog.files().read(region.first(length), Secrecy.SECRET));
        stored = decode(key, region, head, bytes);
        if (stored == null) {
          return false;
        }
        heads.put(region, Bytes.of(head));
      }
      wipe();
      cache.put(key, stored);
      values.put(key, Arrays.copyOfRange(bytes, CounterCopies.LENGTH, bytes.length));
      return true;
    }
  }

  /** Wipes the secrets that were read with metadata, and not asked for. */
  public void wipe() {
    values.values().forEach(value -> Arrays.fill(value, (byte) 0));
    values.clear();
  }

  /**
   * Reads the metadata that the DODF lists. While a key is being replaced it has two sets: the new
   * one counts as soon as the SKDF entry is the one that it was written for.
   */
  private @Nullable Stored readListed(Pkcs15Object key) throws IOException {
    List<Pkcs15Object> entries = catalog.attributesOf(key);
    List<Stored> found = new ArrayList<>();
    for (Pkcs15Object entry : entries) {
      Region region = catalog.regionOf(entry);
      if (region != null && !region.isWhole()) {
        Optional.ofNullable(read(key, region)).ifPresent(found::add);
      }
    }
    if (found.isEmpty() && !entries.isEmpty()) {
      throw new UnreadableException(
          "The attributes of %s are damaged, or in a later format. Update p15kit, or replace the key."
              .formatted(ObjectNames.of(key)));
    }
    return found.size() < 2
        ? found.stream().findFirst().orElse(null)
        : Collections.max(found, precedence(key));
  }

  private Comparator<Stored> precedence(Pkcs15Object key) {
    Region secret = catalog.regionOf(key);
    int digest = KeyState.skdfEntryDigest(key.path(), key.label());
    Predicate<Stored> isForEntry = stored -> stored.state().skdfEntryDigest() == digest;
    return Comparator.comparing(
            (Stored stored) ->
                stored.state().version() > KeyState.FIRST
                    && secret != null
                    && secret.file().equals(stored.region().file())
                    && secret.offset() == stored.region().end())
        .thenComparing(isForEntry::test)
        .thenComparingLong(
            stored -> (isForEntry.test(stored) ? 1L : -1L) * stored.state().revision())
        .thenComparingLong(stored -> Objects.requireNonNullElse(stored.counter().value(), -1L))
        .thenComparingLong(stored -> stored.counter().uses());
  }

  private @Nullable Stored read(Pkcs15Object key, Region region) throws IOException {
    try (Wiper wiper = new Wiper()) {
      byte[] bytes = wiper.add(catalog.files().read(region, Secrecy.SECRET));
      KeyState state = KeyState.decode(bytes);
      int copies = state == null || state.version() == KeyState.FIRST ? 0 : CounterCopies.LENGTH;
      int end = Math.max(0, bytes.length - copies);
      return decode(
          key,
          region,
          wiper.add(Arrays.copyOf(bytes, end)),
          wiper.add(Arrays.copyOfRange(bytes, end, bytes.length)));
    }
  }

  /** Returns null if the state and attributes, or the copies behind them, are not this key's. */
  private static @Nullable Stored decode(
      Pkcs15Object key, Region region, byte[] head, byte[] copies) throws IOException {
    KeyState state = KeyState.decode(head);
    if (state == null || (state.version() == KeyState.FIRST) != (copies.length == 0)) {
      return null;
    }
    StoredCounter counter =
        copies.length == 0
            ? InPlaceCounter.decode(state, head)
            : CounterCopies.decode(key, head, copies);
    if (counter == null) {
      return null;
    }
    try {
      SymmetricKey attributes =
          KeyAttributes.decode(Arrays.copyOfRange(head, KeyState.LENGTH, head.length));
      // An id that UTF-8 cannot hold was stored with a question mark.
      String id = Objects.toString(attributes.id(), "");
      return ObjectNames.keyId(id).equals(key.iD()) || id.contains("?")
          ? new Stored(region, state, attributes, counter)
          : null;
    } catch (KeyPackageException damaged) {
      return null;
    }
  }

  private static List<Patch> patches(Stored stored, @Nullable Long counter, long uses) {
    return stored.counter().advance(counter, uses).stream()
        .map(patch -> patch.movedBy(stored.region().offset()))
        .toList();
  }
}
