package org.p15kit.pkcs15.syntax;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;

/**
 * The entries of a directory file, of one record of it, or of as much of it as has been read.
 *
 * @param entries the readable and the unreadable ones, without those that were erased
 * @param remains the offsets of what is left of entries that were partly erased or partly written
 * @param contentEnd where the last entry ends, erased ones included; only 00 or FF follows
 * @param endsInsideEntry whether more bytes of the file could complete an entry
 * @param framing the warning about headers around the entries, or null if there are none
 */
public record Directory<T>(
    List<Entry<T>> entries,
    List<Integer> remains,
    int contentEnd,
    boolean endsInsideEntry,
    @Nullable String framing) {
  private static final int OFFSETS_SHOWN = 3;

  public Directory {
    entries = List.copyOf(entries);
    remains = List.copyOf(remains);
  }

  /** Reads a PrKDF, PuKDF, SKDF, CDF, DODF or AODF. */
  public static Directory<Pkcs15Object> objects(ObjectClass objectClass, byte[] data) {
    return new DirectoryScanner<>(data, new ObjectReader(objectClass)).scan();
  }

  public static Directory<Pkcs15Objects> odf(byte[] data) {
    return new DirectoryScanner<>(data, Pkcs15Objects::read).scan();
  }

  public static Directory<DirRecord> dir(byte[] data) {
    return new DirectoryScanner<>(data, DirRecord::read).scan();
  }

  public static Directory<UnusedSpace> unusedSpace(byte[] data) {
    return new DirectoryScanner<>(data, UnusedSpace::read).scan();
  }

  public List<T> values() {
    List<T> values = new ArrayList<>();
    for (Entry<T> entry : entries) {
      if (entry.value() != null) {
        values.add(entry.value());
      }
    }
    return values;
  }

  /** Tells whether the entries lie within headers, whose lengths a change would invalidate. */
  public boolean isFramed() {
    return framing != null;
  }

  /** Returns one line for each unreadable entry and each kind of deviation, with its offsets. */
  public List<Warning> warnings() {
    Map<Warning, List<Integer>> offsets = new LinkedHashMap<>();
    for (Entry<T> entry : entries) {
      List<Warning> found =
          entry.problem() == null
              ? entry.warnings().stream().map(Warning::note).toList()
              : List.of(
                  new Warning(
                      Warning.Kind.UNREADABLE_ENTRY, "unreadable, since " + entry.problem()));
      for (Warning warning : found) {
        offsets.computeIfAbsent(warning, unused -> new ArrayList<>()).add(entry.offset());
      }
    }
    List<Warning> lines = new ArrayList<>();
    if (framing != null) {
      lines.add(Warning.note(framing));
    }
    if (!remains.isEmpty()) {
      lines.add(Warning.REMAINS.in(describe(remains)));
    }
    offsets.forEach((warning, where) -> lines.add(warning.in(describe(where))));
    return lines;
  }

  private static String describe(List<Integer> offsets) {
    if (offsets.size() == 1) {
      return "entry at offset " + offsets.get(0);
    }
    StringJoiner shown = new StringJoiner(", ", "entries at offsets ", "");
    offsets.stream().limit(OFFSETS_SHOWN).forEach(offset -> shown.add(offset.toString()));
    int more = offsets.size() - OFFSETS_SHOWN;
    return more > 0 ? shown + " and " + more + " more" : shown.toString();
  }
}
