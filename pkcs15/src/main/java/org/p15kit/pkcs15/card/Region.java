package org.p15kit.pkcs15.card;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import org.p15kit.cardio.iso.FilePath;
import org.p15kit.pkcs15.syntax.Path;

/** A range of bytes in a transparent file. */
public record Region(FilePath file, int offset, int length) {
  /** The length that stands for a whole file, whatever its size. */
  public static final int WHOLE = CardFiles.MAX_FILE + 1;

  public static final Comparator<Region> ORDER =
      Comparator.comparing((Region region) -> region.file().toString())
          .thenComparingInt(Region::offset);

  public static Region whole(FilePath file) {
    return new Region(file, 0, WHOLE);
  }

  /** Returns what a path names in a file; a record counts as its whole file. */
  public static Region of(FilePath file, Path path) {
    Integer length = path.length();
    int index = Math.min(Objects.requireNonNullElse(path.index(), 0), WHOLE);
    return length == null || length == 0
        ? whole(file)
        : new Region(file, index, Math.min(length, WHOLE));
  }

  public int end() {
    return offset + length;
  }

  public boolean isWhole() {
    return offset == 0 && length == WHOLE;
  }

  public boolean overlaps(Region other) {
    return file.equals(other.file) && offset < other.end() && other.offset < end();
  }

  /** Returns the part between two offsets of the file. */
  public Region between(int from, int to) {
    return new Region(file, from, to - from);
  }

  public Region first(int count) {
    return new Region(file, offset, count);
  }

  /** Returns what is left of this region without some others. */
  public List<Region> minus(Collection<Region> others) {
    List<Region> cuts = new ArrayList<>(others);
    cuts.removeIf(other -> !overlaps(other));
    cuts.sort(ORDER);
    List<Region> rest = new ArrayList<>();
    int from = offset;
    for (Region cut : cuts) {
      if (cut.offset > from) {
        rest.add(between(from, cut.offset));
      }
      from = Math.max(from, cut.end());
    }
    if (from < end()) {
      rest.add(between(from, end()));
    }
    return rest;
  }

  /** Returns regions in order, with those that touch or overlap merged. */
  public static List<Region> join(Collection<Region> regions) {
    List<Region> joined = new ArrayList<>();
    for (Region next : regions.stream().sorted(ORDER).toList()) {
      Region last = joined.isEmpty() ? null : joined.get(joined.size() - 1);
      if (last != null && last.file.equals(next.file) && next.offset <= last.end()) {
        joined.set(joined.size() - 1, last.between(last.offset, Math.max(last.end(), next.end())));
      } else {
        joined.add(next);
      }
    }
    return joined;
  }

  public Path path() {
    return Path.of(file, offset, length);
  }

  @Override
  public String toString() {
    return isWhole() ? file.toString() : "%d bytes at %d of %s".formatted(length, offset, file);
  }
}
