package org.p15kit.pkcs15.store.directory;

import java.io.IOException;
import java.util.List;

/**
 * The entries of a directory file, and how to change them so that after every single command each
 * untouched entry is whole and visible. Changes are planned here and sent later.
 */
public interface EntryFile {
  /** Returns a file with the same content, which can change without this one. */
  EntryFile copy();

  List<byte[]> entries();

  void append(List<byte[]> entries, Writes out) throws IOException;

  /** Removes the entry at a position of {@link #entries}. Others may change places. */
  void remove(int index, Writes out) throws IOException;

  /**
   * Replaces an entry in one step. Returns false if that cannot be done; the entry is then
   * unchanged, though it may have moved.
   */
  boolean replace(int index, byte[] entry, Writes out) throws IOException;

  /** Replaces all entries in one step. Returns false if that cannot be done. */
  default boolean rewrite(List<byte[]> entries, Writes out) throws IOException {
    return false;
  }

  /** Returns whether erased entries lie before live ones. */
  boolean hasGaps();

  /** Closes gaps and removes padding, as far as that can be done safely. */
  void compact(Writes out) throws IOException;

  /** Takes the planned commands, each of which the card carries out wholly or not at all. */
  interface Writes {
    void binary(int offset, byte[] bytes);

    /** Plans one UPDATE RECORD, or APPEND RECORD if the record is new. */
    void record(int number, byte[] bytes, boolean isNew);
  }

  /** Tells how large the file is. That may cost a command, so it is asked only when in doubt. */
  interface Capacity {
    int bytes() throws IOException;
  }
}
