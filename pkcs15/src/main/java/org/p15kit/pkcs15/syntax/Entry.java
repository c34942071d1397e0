package org.p15kit.pkcs15.syntax;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One entry of a directory file. Exactly one of value and problem is null.
 *
 * @param raw the bytes as they are in the file, padding included
 * @param problem why the entry is unreadable
 * @param warnings how a readable entry departs from the standard
 */
public record Entry<T>(
    int offset, Bytes raw, @Nullable T value, @Nullable String problem, List<String> warnings) {
  /** The private tag of a last element that only makes an entry long enough to cover a gap. */
  public static final int PADDING_TAG = 0xC0;

  /** Stands for the first tag of several new entries while the last of them may be torn. */
  public static final int UNFINISHED_TAG = 0xC3;

  public int length() {
    return raw.length();
  }

  /** Returns the offset of the first byte after the entry. */
  public int end() {
    return offset + raw.length();
  }

  /** Leaves out the raw bytes, which may hold a secret. */
  @Override
  public String toString() {
    return "entry at offset " + offset + ": " + (value == null ? problem : value);
  }
}
