package org.p15kit.pkcs15.store;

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
import org.p15kit.pkcs15.model.UnreadableException;
import org.p15kit.pkcs15.objects.KeyEntries;
import org.p15kit.pkcs15.objects.ObjectNames;
import org.p15kit.pkcs15.syntax.Bytes;
import org.p15kit.pkcs15.syntax.ObjectClass;
import org.p15kit.pkcs15.syntax.Pkcs15Object;

/** Reads what is kept beside each key: its state, then its attributes. */
final class Cells {
  private final Catalog catalog;
  private final Map<Region, Cell> read = new HashMap<>();

  /** The entry is the data object that points at the attributes. */
  record Cell(Pkcs15Object entry, Region region, KeyState state, Bytes attributes) {}

  Cells(Catalog catalog) {
    this.catalog = catalog;
  }

  /**
   * Returns a key's cell, or null if it has none. While a key is being replaced it has two: the new
   * one counts as soon as the SKDF entry is the one that it was written for.
   */
  @Nullable Cell of(Pkcs15Object key) throws IOException {
    List<Cell> cells = new ArrayList<>();
    for (Pkcs15Object entry :
        KeyEntries.attributesOf(key, catalog.entries(ObjectClass.DATA_OBJECT))) {
      cells.add(read(key, entry));
    }
    if (cells.size() < 2) {
      return cells.isEmpty() ? null : cells.get(0);
    }
    int tie = KeyState.skdfEntryDigest(key.path(), key.label());
    Comparator<Cell> precedence =
        Comparator.comparing((Cell cell) -> cell.state().tie() == tie)
            .thenComparingInt(
                cell -> (cell.state().tie() == tie ? 1 : -1) * cell.state().revision())
            .thenComparingLong(cell -> Objects.requireNonNullElse(cell.state().counter(), -1L))
            .thenComparingLong(cell -> cell.state().uses());
    return Collections.max(cells, precedence);
  }

  @Nullable KeyRecord record(Pkcs15Object key) throws IOException {
    Cell cell = of(key);
    if (cell == null) {
      return null;
    }
    try {
      SymmetricKey attributes = KeyAttributes.decode(cell.attributes().toArray());
      return new KeyRecord(
          attributes.toBuilder().counter(cell.state().counter()).build(), cell.state().uses());
    } catch (KeyPackageException e) {
      throw new UnreadableException(damaged(key), e);
    }
  }

  /** Stores the counter and the uses with one command, and reads them back. */
  void advance(Pkcs15Object key, @Nullable Long counter, long uses) throws IOException {
    Region region = requireNonNull(of(key)).region();
    read.remove(region);
    Script.writeAndCompare(
        catalog.files(),
        region.file(),
        region.offset() + KeyState.COUNTERS_OFFSET,
        KeyState.counters(counter, uses),
        Secrecy.PUBLIC);
  }

  private Cell read(Pkcs15Object key, Pkcs15Object entry) throws IOException {
    Region region = Claim.regionOf(catalog, entry);
    if (region == null || region.isWhole()) {
      throw new UnreadableException(damaged(key));
    }
    Cell known = read.get(region);
    if (known == null) {
      byte[] bytes =
          catalog.files().read(region.file(), region.offset(), region.length(), Secrecy.SECRET);
      KeyState state = KeyState.decode(bytes);
      if (state == null) {
        throw new UnreadableException(damaged(key));
      }
      known = new Cell(entry, region, state, Bytes.of(bytes, KeyState.LENGTH, bytes.length));
      read.put(region, known);
    }
    return known;
  }

  private static String damaged(Pkcs15Object key) {
    return "The attributes of %s are damaged, or in a later format. Update p15kit, or replace the key."
        .formatted(ObjectNames.of(key));
  }
}
