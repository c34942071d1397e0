package org.p15kit.pkcs15.store.value;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.p15kit.cardio.apdu.Secrecy;
import org.p15kit.keys.model.KeyPackageException;
import org.p15kit.keys.model.SymmetricKey;
import org.p15kit.keys.rfc6031.KeyAttributes;
import org.p15kit.pkcs15.backend.KeyRecord;
import org.p15kit.pkcs15.card.Region;
import org.p15kit.pkcs15.model.UnreadableException;
import org.p15kit.pkcs15.objects.ObjectNames;
import org.p15kit.pkcs15.store.directory.Catalog;
import org.p15kit.pkcs15.store.layout.KeyState;
import org.p15kit.pkcs15.syntax.Bytes;
import org.p15kit.pkcs15.syntax.Pkcs15Object;

/** Reads and caches the metadata of keys: each key's state, followed by its attributes. */
public final class KeyMetadata {
  private final Catalog catalog;
  private final Map<Region, Stored> cache = new HashMap<>();

  /** The metadata of one key. The entry is the data object that points at the attributes. */
  public record Stored(Pkcs15Object entry, Region region, KeyState state, Bytes attributes) {}

  public KeyMetadata(Catalog catalog) {
    this.catalog = catalog;
  }

  /**
   * Returns a key's metadata, or null if it has none. While a key is being replaced it has two
   * sets: the new one counts as soon as the SKDF entry is the one that it was written for.
   */
  public @Nullable Stored of(Pkcs15Object key) throws IOException {
    List<Stored> found = new ArrayList<>();
    for (Pkcs15Object entry : catalog.attributesOf(key)) {
      found.add(read(key, entry));
    }
    if (found.size() < 2) {
      return found.isEmpty() ? null : found.get(0);
    }
    int digest = KeyState.skdfEntryDigest(key.path(), key.label());
    Comparator<KeyState> precedence =
        Comparator.comparing((KeyState state) -> state.skdfEntryDigest() == digest)
            .thenComparingInt(s -> s.skdfEntryDigest() == digest ? s.revision() : -s.revision())
            .thenComparingLong(state -> Objects.requireNonNullElse(state.counter(), -1L))
            .thenComparingLong(KeyState::uses);
    return Collections.max(found, Comparator.comparing(Stored::state, precedence));
  }

  public @Nullable KeyRecord record(Pkcs15Object key) throws IOException {
    Stored stored = of(key);
    if (stored == null) {
      return null;
    }
    try {
      SymmetricKey attributes = KeyAttributes.decode(stored.attributes().toArray());
      return new KeyRecord(
          attributes.toBuilder().counter(stored.state().counter()).build(), stored.state().uses());
    } catch (KeyPackageException e) {
      throw new UnreadableException(damaged(key), e);
    }
  }

  /** Stores the counter and the uses with one command, and reads them back. */
  public void advance(Pkcs15Object key, @Nullable Long counter, long uses) throws IOException {
    Region region = requireNonNull(of(key)).region();
    cache.remove(region);
    int offset = region.offset() + KeyState.COUNTERS_OFFSET;
    catalog.files().write(region.file(), offset, KeyState.counters(counter, uses), Secrecy.PUBLIC);
  }

  private Stored read(Pkcs15Object key, Pkcs15Object entry) throws IOException {
    Region region = catalog.regionOf(entry);
    if (region == null || region.isWhole()) {
      throw new UnreadableException(damaged(key));
    }
    Stored stored = cache.get(region);
    if (stored == null) {
      byte[] bytes = catalog.files().read(region, Secrecy.SECRET);
      KeyState state = KeyState.decode(bytes);
      if (state == null) {
        throw new UnreadableException(damaged(key));
      }
      stored = new Stored(entry, region, state, Bytes.of(bytes, KeyState.LENGTH, bytes.length));
      cache.put(region, stored);
    }
    return stored;
  }

  private static String damaged(Pkcs15Object key) {
    return "The attributes of %s are damaged, or in a later format. Update p15kit, or replace the key."
        .formatted(ObjectNames.of(key));
  }
}
