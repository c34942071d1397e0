package org.p15kit.sim.chip;

import static org.p15kit.sim.chip.ChipException.require;

import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A card's persistent memory: the tree of files, within a finite size. */
public final class ChipMemory {
  private static final int MAX_DEPTH = 16;
  private static final int MAX_FILES = 8192;

  private final Hardware hardware;
  private @Nullable CardFile mf;
  private int used;
  private int fileCount;

  public ChipMemory(Hardware hardware) {
    this.hardware = hardware;
  }

  public Hardware hardware() {
    return hardware;
  }

  public int free() {
    return hardware.memory() - used;
  }

  public ChipMemory copy() {
    ChipMemory copy = new ChipMemory(hardware);
    copy.mf = mf == null ? null : mf.copy(null);
    copy.used = used;
    copy.fileCount = fileCount;
    return copy;
  }

  /** The path of every file, in upper-case hex, parents first. */
  public List<String> paths() {
    return files().stream().map(ChipMemory::path).toList();
  }

  /** A file's records, or its whole content as the only element. */
  public List<byte[]> peek(String path) {
    for (CardFile file : files()) {
      if (path(file).equalsIgnoreCase(path.replace("/", ""))) {
        List<byte[]> parts = file.header.kind().hasRecords() ? file.records : List.of(file.content);
        return parts.stream().map(byte[]::clone).toList();
      }
    }
    throw new IllegalArgumentException("The card has no file " + path);
  }

  private static String path(CardFile file) {
    String id = HexFormat.of().withUpperCase().toHexDigits((short) file.header.id());
    return file.parent == null ? id : path(file.parent) + id;
  }

  @Nullable CardFile mf() {
    return mf;
  }

  List<CardFile> files() {
    return mf == null ? List.of() : mf.subtree();
  }

  /** Refuses a file that clashes with another or does not fit. Call it before {@link #add}. */
  void requireCanAdd(CardFile file) {
    FileHeader header = file.header;
    require(hardware.hmac() || !file.is(FileKind.HMAC_KEY), Status.NOT_SUPPORTED);
    if (file.parent == null) {
      require(header.id() == FileHeader.MF, Status.CONDITIONS_NOT_MET);
      require(mf == null, Status.FILE_EXISTS);
    } else {
      require(
          header.id() != FileHeader.MF
              && !file.parent.children.containsKey(header.id())
              && file.parent.childByShortId(header.shortId()) == null
              && file.parent.childPin(header.pin().reference()) == null,
          Status.FILE_EXISTS);
    }
    if (header.name().length > 0) {
      for (CardFile other : files()) {
        require(!Arrays.equals(other.header.name(), header.name()), Status.NAME_EXISTS);
      }
    }
    require(
        header.footprint() <= free() && fileCount < MAX_FILES && file.depth() <= MAX_DEPTH,
        Status.NO_MEMORY);
  }

  void add(CardFile file) {
    if (file.parent == null) {
      mf = file;
    } else {
      file.parent.children.put(file.header.id(), file);
    }
    used += file.header.footprint();
    fileCount++;
  }

  void delete(CardFile file) {
    for (CardFile gone : file.subtree()) {
      gone.wipe();
      used -= gone.header.footprint();
      fileCount--;
    }
    if (file.parent == null) {
      mf = null;
    } else {
      file.parent.children.remove(file.header.id());
    }
  }
}
