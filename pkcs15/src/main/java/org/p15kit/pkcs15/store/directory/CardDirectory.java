package org.p15kit.pkcs15.store.directory;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.apache.commons.io.function.IORunnable;
import org.jspecify.annotations.Nullable;
import org.p15kit.pkcs15.card.Patch;
import org.p15kit.pkcs15.card.Region;
import org.p15kit.pkcs15.card.WritePlan;
import org.p15kit.pkcs15.syntax.Bytes;
import org.p15kit.pkcs15.syntax.Entry;
import org.p15kit.pkcs15.syntax.Warning;

/** One directory file: its parsed entries, which follow the changes that are planned for it. */
public final class CardDirectory<T> {
  private final DirectoryReader<T> reader;
  private final @Nullable Region region;
  private EntryFile file;
  private final List<Warning> warnings;
  private final Map<Bytes, Optional<T>> parsed = new HashMap<>();
  private @Nullable View<T> view;

  private record View<T>(List<Optional<T>> entries, List<T> values, List<T> distinct) {}

  CardDirectory(
      DirectoryReader<T> reader, @Nullable Region region, EntryFile file, List<Warning> warnings) {
    this.reader = reader;
    this.region = region;
    this.file = file;
    this.warnings = warnings;
  }

  CardDirectory<T> copy() {
    CardDirectory<T> copy = new CardDirectory<>(reader, region, file.copy(), warnings);
    copy.parsed.putAll(parsed);
    return copy;
  }

  public String name() {
    return reader.name();
  }

  /** Returns where the entries lie, or null if they cannot be changed there. */
  public @Nullable Region region() {
    return region;
  }

  public EntryFile file() {
    return file;
  }

  public List<Warning> warnings() {
    boolean isTidy = region != null && !file.hasGaps() && !file.hasRemains();
    return warnings.stream()
        .filter(warning -> !isTidy || warning.kind() != Warning.Kind.REMAINS)
        .map(warning -> warning.in(name()))
        .toList();
  }

  /** A change to the entries of a file. */
  public interface Edit {
    void apply(EntryFile file, EntryFile.Writes out) throws IOException;
  }

  /**
   * Plans a change, or nothing of it if it is refused.
   *
   * @param first plans what must precede the change's writes, if it has any
   */
  public void edit(WritePlan plan, String purpose, IORunnable first, Edit edit) throws IOException {
    Region at = requireNonNull(region);
    List<Runnable> steps = new ArrayList<>();
    EntryFile edited = file.copy();
    edit.apply(
        edited,
        new EntryFile.Writes() {
          @Override
          public void binary(List<Patch> patches) {
            List<Patch> moved = patches.stream().map(patch -> patch.movedBy(at.offset())).toList();
            steps.add(() -> plan.write(at.file(), moved, purpose));
          }

          @Override
          public void record(int number, byte[] bytes, boolean isNew) {
            steps.add(() -> plan.writeRecord(at.file(), number, bytes, isNew, purpose));
          }
        });
    if (!steps.isEmpty()) {
      first.run();
    }
    steps.forEach(Runnable::run);
    file = edited;
    view = null;
  }

  /** Returns each entry's value in the order of the file; empty where it is unreadable. */
  public List<Optional<T>> entries() {
    return view().entries();
  }

  public List<T> values() {
    return view().values();
  }

  /** Returns the values without those that repeat an earlier entry, or wait to replace one. */
  List<T> distinctValues() {
    return view().distinct();
  }

  boolean isWhollyReadable() {
    return entries().size() == values().size();
  }

  boolean hasSameRegion(CardDirectory<T> other) {
    return region != null && region.equals(other.region);
  }

  /** Caches an entry that was parsed already. */
  void cache(Entry<T> entry) {
    parsed.put(entry.raw(), Optional.ofNullable(entry.value()));
  }

  private View<T> view() {
    if (view == null) {
      view = new View<>(new ArrayList<>(), new ArrayList<>(), new ArrayList<>());
      Set<Bytes> seen = new HashSet<>();
      List<byte[]> entries = file.entries();
      for (byte[] entry : entries) {
        Optional<T> value = parsed.computeIfAbsent(Bytes.of(entry), unused -> parse(entry));
        view.entries().add(value);
        value.ifPresent(view.values()::add);
        byte[] mark = EntryPadding.mark(entry);
        boolean waits =
            mark != null
                && entries.subList(0, view.entries().size() - 1).stream()
                    .anyMatch(earlier -> Arrays.equals(mark, EntryPadding.successorMark(earlier)));
        if (seen.add(Bytes.of(EntryPadding.strip(entry))) && !waits) {
          value.ifPresent(view.distinct()::add);
        }
      }
    }
    return view;
  }

  private Optional<T> parse(byte[] entry) {
    List<Entry<T>> found = reader.parser().apply(entry).entries();
    return found.size() == 1 ? Optional.ofNullable(found.get(0).value()) : Optional.empty();
  }
}
