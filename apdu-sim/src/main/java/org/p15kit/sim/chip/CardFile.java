package org.p15kit.sim.chip;

import static java.util.Objects.requireNonNull;
import static org.p15kit.sim.chip.ChipException.require;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** A DF, an EF, a key or a PIN. */
final class CardFile {
  private static final int MAX_RECORDS = 254;

  final FileHeader header;
  final @Nullable CardFile parent;
  final Map<Integer, CardFile> children = new LinkedHashMap<>();
  final List<byte[]> records = new ArrayList<>();

  /** A transparent file's bytes, a PIN's value, or a key (empty until it is loaded). */
  byte[] content;

  int triesLeft;
  boolean active;

  CardFile(FileHeader header, @Nullable CardFile parent) {
    this.header = header;
    this.parent = parent;
    content = new byte[header.kind() == FileKind.TRANSPARENT ? header.size() : 0];
    triesLeft = header.pin().maxTries();
    active = parent != null && parent.active;
  }

  boolean is(FileKind kind) {
    return header.kind() == kind;
  }

  /** This file if it is a DF, or else the DF that holds it. */
  CardFile directory() {
    return is(FileKind.DF) ? this : requireNonNull(parent);
  }

  int depth() {
    return parent == null ? 0 : parent.depth() + 1;
  }

  boolean isWithin(@Nullable CardFile other) {
    return equals(other) || (parent != null && parent.isWithin(other));
  }

  /** This file and all below it, parents first. */
  List<CardFile> subtree() {
    List<CardFile> files = new ArrayList<>();
    files.add(this);
    children.values().forEach(child -> files.addAll(child.subtree()));
    return files;
  }

  @Nullable CardFile childByShortId(int shortId) {
    return shortId == 0 ? null : child(file -> file.header.shortId() == shortId);
  }

  @Nullable CardFile childPin(int number) {
    return child(file -> file.is(FileKind.PIN) && file.header.pin().reference() == number);
  }

  private @Nullable CardFile child(Predicate<CardFile> wanted) {
    return children.values().stream().filter(wanted).findFirst().orElse(null);
  }

  /** The PIN that a reference means here. Global ones come first, so that no DF can shadow them. */
  @Nullable CardFile findPin(int reference) {
    int number = reference & ~PinParameters.LOCAL;
    CardFile local = null;
    CardFile df = directory();
    for (; df.parent != null; df = df.parent) {
      if (local == null) {
        local = df.childPin(number);
      }
    }
    CardFile global = number == reference ? df.childPin(number) : null;
    return global != null ? global : local;
  }

  /** Refuses a record that does not fit at this index. To append, pass the number of records. */
  void requireRoom(int index, byte[] record) {
    int limit = header.recordLength();
    require(record.length > 0 && (limit == 0 || record.length <= limit), Status.WRONG_LENGTH);
    if (is(FileKind.FIXED_RECORDS)) {
      int length = limit != 0 ? limit : records.isEmpty() ? record.length : records.get(0).length;
      require(record.length == length, Status.WRONG_LENGTH);
    }
    int total = record.length;
    for (int i = 0; i < records.size(); i++) {
      total += i == index ? 0 : records.get(i).length;
    }
    require(index < MAX_RECORDS && total <= header.size(), Status.NO_MEMORY);
  }

  void replaceContent(byte[] newContent) {
    Arrays.fill(content, (byte) 0);
    content = newContent;
  }

  void wipe() {
    replaceContent(new byte[0]);
    records.forEach(record -> Arrays.fill(record, (byte) 0));
    records.clear();
  }

  CardFile copy(@Nullable CardFile newParent) {
    CardFile copy = new CardFile(header, newParent);
    copy.content = content.clone();
    copy.triesLeft = triesLeft;
    copy.active = active;
    records.forEach(record -> copy.records.add(record.clone()));
    children.forEach((id, child) -> copy.children.put(id, child.copy(copy)));
    return copy;
  }
}
