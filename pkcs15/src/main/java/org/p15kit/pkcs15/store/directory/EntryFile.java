package org.p15kit.pkcs15.store.directory;

import java.io.IOException;
import java.util.List;
import org.p15kit.cardio.iso.FilePath;
import org.p15kit.pkcs15.card.CardFiles;
import org.p15kit.pkcs15.card.Patch;

/**
 * The entries of a directory file, and how to change them. Any write may stop at any byte, so none
 * touches the only copy of an entry that is to stay, and none leaves half an entry readable.
 * Changes are planned here and sent later.
 */
public interface EntryFile {
  /** Returns a file with the same content, which can change without this one. */
  EntryFile copy();

  List<byte[]> entries();

  /** Asks the card whether the entry at a position of {@link #entries} is still in its place. */
  boolean isUnchanged(int index, CardFiles files, FilePath file) throws IOException;

  /** Tells whether erased entries lie before live ones. */
  boolean hasGaps();

  /** Tells whether a partly written or partly erased entry lies behind the live ones. */
  boolean hasRemains();

  /** Tells whether so many bytes of entries can be appended. */
  boolean hasRoom(int bytes) throws IOException;

  /** Adds entries at the end, and refuses unless room for {@code spare} more bytes is left. */
  void append(List<byte[]> entries, int spare, Writes out) throws IOException;

  /** Removes the entry at a position of {@link #entries}. Others may change places. */
  void remove(int index, Writes out) throws IOException;

  /** Closes the gaps and clears the remains. */
  void tidy(Writes out) throws IOException;

  /** Moves the entries together without their padding, which takes several writes for each. */
  default void removePadding(Writes out) throws IOException {}

  /** Replaces all entries in place. A tear spoils them, so this is for what can be made again. */
  void overwrite(List<byte[]> entries, Writes out) throws IOException;

  /** Takes the planned commands. */
  interface Writes {
    /** Plans patches that cover one range, which is read back after the last. */
    void binary(List<Patch> patches);

    /** Plans one UPDATE RECORD, or APPEND RECORD if the record is new, and reading it back. */
    void record(int number, byte[] bytes, boolean isNew);
  }

  /** Tells how large the file is. That may cost a command, so it is asked only when in doubt. */
  interface Capacity {
    int bytes() throws IOException;
  }
}
