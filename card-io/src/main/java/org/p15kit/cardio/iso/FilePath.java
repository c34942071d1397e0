package org.p15kit.cardio.iso;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;

/** The path of a card file: one or more two-byte file identifiers. Immutable and thread-safe. */
public final class FilePath {
  private static final int MF_ID = 0x3F00;
  private static final int CURRENT_DF_ID = 0x3FFF;

  /** The master file, the root of a card's file system. */
  public static final FilePath MF = of(MF_ID);

  private final int[] ids;

  private FilePath(int[] ids) {
    if (ids.length == 0) {
      throw new IllegalArgumentException("A path needs at least one file identifier");
    }
    for (int id : ids) {
      if (id < 0 || id > 0xFFFF) {
        throw new IllegalArgumentException("A file identifier has two bytes, unlike " + id);
      }
    }
    this.ids = ids;
  }

  /**
   * Returns the path made of some file identifiers.
   *
   * @throws IllegalArgumentException if there is none, or one does not fit two bytes
   */
  public static FilePath of(int... ids) {
    return new FilePath(ids.clone());
  }

  /**
   * Returns the path as cards encode it.
   *
   * @throws IllegalArgumentException if the number of bytes is zero or odd
   */
  public static FilePath fromBytes(byte[] bytes) {
    if (bytes.length % 2 != 0) {
      throw new IllegalArgumentException(
          "A path has two bytes per file, unlike " + HexFormat.of().formatHex(bytes));
    }
    int[] ids = new int[bytes.length / 2];
    Arrays.setAll(ids, i -> ((bytes[2 * i] & 0xFF) << 8) | (bytes[2 * i + 1] & 0xFF));
    return new FilePath(ids);
  }

  /**
   * Parses hexadecimal such as {@code 3F00/5015} or {@code 3f005015}.
   *
   * @throws IllegalArgumentException if the text is not such a path
   */
  public static FilePath parse(String hex) {
    String digits = hex.replaceAll("[/:\\s]", "");
    if (digits.isEmpty()
        || digits.length() % 4 != 0
        || !digits.chars().allMatch(HexFormat::isHexDigit)) {
      throw new IllegalArgumentException("'" + hex + "' is not a path such as 3F00/5015");
    }
    return fromBytes(HexFormat.of().parseHex(digits));
  }

  /** Returns whether the path starts at the master file. */
  public boolean isAbsolute() {
    return ids[0] == MF_ID;
  }

  /** Returns the number of file identifiers. */
  public int size() {
    return ids.length;
  }

  /** Returns the file identifier at a position, counted from zero. */
  public int id(int index) {
    return ids[index];
  }

  /** Returns the identifier of the file itself. */
  public int lastId() {
    return ids[ids.length - 1];
  }

  /**
   * Returns the path of the DF that holds the file.
   *
   * @throws IllegalStateException if the path has only one identifier
   */
  public FilePath parent() {
    if (ids.length == 1) {
      throw new IllegalStateException(this + " names no parent");
    }
    return new FilePath(Arrays.copyOf(ids, ids.length - 1));
  }

  /** Returns the path of a file in this DF. */
  public FilePath child(int id) {
    return append(new int[] {id}, 0);
  }

  /** Returns whether this is the other path or lies below it. */
  public boolean startsWith(FilePath other) {
    return size() >= other.size()
        && Arrays.equals(ids, 0, other.size(), other.ids, 0, other.size());
  }

  /**
   * Resolves a path against this DF. An absolute path stays as it is. A relative one may begin with
   * 3FFF or with this DF's own identifier, which both mean this DF.
   */
  public FilePath resolve(FilePath path) {
    if (path.isAbsolute()) {
      return path;
    }
    boolean namesThisDf = path.ids[0] == CURRENT_DF_ID || path.ids[0] == lastId();
    return append(path.ids, namesThisDf ? 1 : 0);
  }

  /** Returns the path as cards encode it. */
  public byte[] bytes() {
    ByteBuffer bytes = ByteBuffer.allocate(2 * ids.length);
    for (int id : ids) {
      bytes.putShort((short) id);
    }
    return bytes.array();
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof FilePath path && Arrays.equals(ids, path.ids);
  }

  @Override
  public int hashCode() {
    return Arrays.hashCode(ids);
  }

  /** Returns the path in the form {@code 3F00/5015/4401}. */
  @Override
  public String toString() {
    StringJoiner text = new StringJoiner("/");
    for (int id : ids) {
      text.add(HexFormat.of().withUpperCase().toHexDigits((short) id));
    }
    return text.toString();
  }

  private FilePath append(int[] more, int from) {
    int[] joined = Arrays.copyOf(ids, ids.length + more.length - from);
    System.arraycopy(more, from, joined, ids.length, more.length - from);
    return new FilePath(joined);
  }
}
