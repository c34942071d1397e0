package org.p15kit.pkcs15.store.directory;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.p15kit.cardio.apdu.Secrecy;
import org.p15kit.pkcs15.card.Region;
import org.p15kit.pkcs15.card.WritePlan;
import org.p15kit.pkcs15.syntax.Bytes;
import org.p15kit.pkcs15.syntax.Entry;
import org.p15kit.pkcs15.syntax.Warning;

/** One directory file: its parsed entries, which follow the changes that are planned for it. */
public final class CardDirectory<T> {
  private final DirectoryReader<T> reader;
  private final @Nullable Region region;
  private final EntryFile file;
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
    return warnings.stream().map(warning -> warning.in(name())).toList();
  }

  /** Returns what adds the changes of {@link #file} to a plan. */
  public EntryFile.Writes writes(WritePlan plan, String purpose) {
    Region at = requireNonNull(region);
    return new EntryFile.Writes() {
      @Override
      public void binary(int offset, byte[] bytes) {
        view = null;
        plan.write(at.file(), at.offset() + offset, bytes, Secrecy.PUBLIC, purpose);
      }

      @Override
      public void record(int number, byte[] bytes, boolean isNew) {
        view = null;
        plan.writeRecord(at.file(), number, bytes, isNew, purpose);
      }
    };
  }

  /** Returns each entry's value in the order of the file; empty where it is unreadable. */
  public List<Optional<T>> entries() {
    return view().entries();
  }

  public List<T> values() {
    return view().values();
  }

  /** Returns the values without those that repeat an earlier entry's bytes, padding aside. */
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
      for (byte[] entry : file.entries()) {
        Optional<T> value = parsed.computeIfAbsent(Bytes.of(entry), unused -> parse(entry));
        view.entries().add(value);
        value.ifPresent(view.values()::add);
        if (seen.add(Bytes.of(EntryPadding.strip(entry)))) {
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
