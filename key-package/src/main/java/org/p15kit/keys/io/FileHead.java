package org.p15kit.keys.io;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.util.Arrays;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The first bytes of a regular file. They may hold secrets, so closing wipes them. */
public final class FileHead implements AutoCloseable {
  private static final int MAX_BYTES = 1 << 16;

  private final long fileSize;
  private final byte[] bytes = new byte[MAX_BYTES];
  private final CharBuffer text;

  /** Reads up to 64 KiB. */
  public FileHead(Path file) throws IOException {
    fileSize = Files.size(file);
    int length = 0;
    // An empty file may be a lock file, and closing it would drop this process's lock.
    if (fileSize > 0) {
      try (InputStream in = Files.newInputStream(file)) {
        length = in.readNBytes(bytes, 0, bytes.length);
      }
    }
    int first = ByteBuffer.wrap(bytes).getInt();
    boolean utf16 = first >>> 16 == 0xFEFF || first >>> 16 == 0xFFFE;
    int start = first >>> 8 == 0xEFBBBF ? 3 : 0;
    text = (utf16 ? UTF_16 : ISO_8859_1).decode(ByteBuffer.wrap(bytes, start, length - start));
  }

  public boolean isEmpty() {
    return fileSize == 0;
  }

  /** Matches against the bytes as characters, or against UTF-16 text, after any byte-order mark. */
  private Matcher matcher(String regex) {
    return Pattern.compile(regex, Pattern.DOTALL).matcher(text);
  }

  public boolean startsWith(String regex) {
    return matcher(regex).lookingAt();
  }

  public boolean contains(String regex) {
    return matcher(regex).find();
  }

  /** Returns a digest of these bytes and the file's size. */
  public byte[] digest(MessageDigest digest) {
    digest.update(ByteBuffer.allocate(Long.BYTES).putLong(0, fileSize));
    return digest.digest(bytes);
  }

  @Override
  public void close() {
    Arrays.fill(bytes, (byte) 0);
    Arrays.fill(text.array(), '\0');
  }
}
