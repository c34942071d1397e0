package org.p15kit.keys.input;

import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import org.p15kit.keys.format.ByteSource;
import org.p15kit.keys.format.InputLimits;
import org.p15kit.keys.io.FileErrors;
import org.p15kit.keys.model.KeyPackageException;
import org.p15kit.keys.model.KeyPackageException.Reason;

/**
 * A file that is opened once and can be read many times, so that every pass sees the same file. A
 * pipe cannot be read again, so it is held in memory.
 *
 * @param resource closes the file, or wipes the copy in memory
 */
public record InputFile(ByteSource source, Closeable resource) implements Closeable {

  public static InputFile open(Path file) throws KeyPackageException {
    try {
      if (Files.isDirectory(file)) {
        throw new IOException("it is a folder");
      }
      return Files.isRegularFile(file) ? openRegular(file) : readPipe(file);
    } catch (IOException e) {
      throw FileErrors.reading(file, e);
    }
  }

  private static InputFile openRegular(Path file) throws IOException {
    long size = Files.size(file);
    if (size > InputLimits.FILE_BYTES) {
      throw new KeyPackageException(
          Reason.OVER_LIMIT,
          file + ": it is larger than " + (InputLimits.FILE_BYTES >> 30) + " GiB; split it");
    }
    FileChannel channel = FileChannel.open(file);
    return new InputFile(
        new ByteSource(file.toString(), size, () -> stream(file, channel)), channel);
  }

  private static InputFile readPipe(Path file) throws IOException {
    byte[] content = new ByteSource(file.toString(), 0, () -> Files.newInputStream(file)).readAll();
    return new InputFile(
        ByteSource.of(file.toString(), content), () -> Arrays.fill(content, (byte) 0));
  }

  @Override
  public void close() throws IOException {
    resource.close();
  }

  /** Returns a stream with a position of its own, which leaves the channel open. */
  private static InputStream stream(Path file, FileChannel channel) {
    return new InputStream() {
      private long position;

      @Override
      public long skip(long count) {
        position += Math.max(0, count);
        return Math.max(0, count);
      }

      @Override
      public int read() throws IOException {
        byte[] one = new byte[1];
        return read(one, 0, 1) < 0 ? -1 : one[0] & 0xFF;
      }

      @Override
      public int read(byte[] target, int offset, int length) throws IOException {
        try {
          int count = channel.read(ByteBuffer.wrap(target, offset, length), position);
          position += Math.max(0, count);
          return count;
        } catch (IOException e) {
          throw FileErrors.reading(file, e);
        }
      }
    };
  }
}
