package org.p15kit.pkcs15.store;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.p15kit.cardio.apdu.Secrecy;
import org.p15kit.pkcs15.syntax.Bytes;
import org.p15kit.pkcs15.syntax.Directory;
import org.p15kit.pkcs15.syntax.Entry;
import org.p15kit.pkcs15.syntax.Warning;

/** One directory file: its entries as they will be once the planned writes are made. */
final class Listing<T> {
  private final String name;
  private final @Nullable Region place;
  private final Function<byte[], Directory<T>> parser;
  private final EntryFile file;
  private final List<Warning> warnings;
  private final Map<Bytes, Optional<T>> parsed = new HashMap<>();
  private @Nullable View<T> view;

  private record View<T>(List<Optional<T>> entries, List<T> values, List<T> distinct) {}

  /** The place is null if the entries cannot be changed where they are. */
  Listing(
      String name,
      @Nullable Region place,
      Function<byte[], Directory<T>> parser,
      EntryFile file,
      List<Warning> warnings) {
    this.name = name;
    this.place = place;
    this.parser = parser;
    this.file = file;
    this.warnings = warnings.stream().map(warning -> warning.in(name)).toList();
  }

  String name() {
    return name;
  }

  @Nullable Region place() {
    return place;
  }

  EntryFile file() {
    return file;
  }

  List<Warning> warnings() {
    return warnings;
  }

  /** Returns where changes to {@link #file} are planned. */
  EntryFile.Writes writes(Script script, String purpose) {
    Region at = requireNonNull(place);
    return new EntryFile.Writes() {
      @Override
      public void binary(int offset, byte[] bytes) {
        view = null;
        script.write(at.file(), at.offset() + offset, bytes, Secrecy.PUBLIC, purpose);
      }

      @Override
      public void record(int number, byte[] bytes, boolean isNew) {
        view = null;
        script.record(at.file(), number, bytes, isNew, purpose);
      }
    };
  }

  /** Returns each entry's value in the order of the file; empty where it is unreadable. */
  List<Optional<T>> entries() {
    return view().entries();
  }

  List<T> values() {
    return view().values();
  }

  /**
   * Returns the values without those that repeat an earlier one byte for byte, but for its filler.
   */
  List<T> distinctValues() {
    return view().distinct();
  }

  boolean isWhollyReadable() {
    return entries().size() == values().size();
  }

  /** Remembers a value that was read already. */
  void know(Entry<T> entry) {
    parsed.put(entry.raw(), Optional.ofNullable(entry.value()));
  }

  private View<T> view() {
    if (view == null) {
      view = new View<>(new ArrayList<>(), new ArrayList<>(), new ArrayList<>());
      Set<Bytes> seen = new HashSet<>();
      for (byte[] entry : file.entries()) {
        Bytes raw = Bytes.of(entry);
        Optional<T> value = parsed.computeIfAbsent(raw, unused -> parse(entry));
        view.entries().add(value);
        value.ifPresent(view.values()::add);
        if (seen.add(Bytes.of(Filler.strip(entry)))) {
          value.ifPresent(view.distinct()::add);
        }
      }
    }
    return view;
  }

  private Optional<T> parse(byte[] entry) {
    List<Entry<T>> found = parser.apply(entry).entries();
    return found.size() == 1 ? Optional.ofNullable(found.get(0).value()) : Optional.empty();
  }
}
