package org.p15kit.keys;

import java.io.BufferedOutputStream;
import java.io.Closeable;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.p15kit.keys.format.FormatWriter;
import org.p15kit.keys.format.Losses;
import org.p15kit.keys.io.AtomicFile;
import org.p15kit.keys.io.FileErrors;
import org.p15kit.keys.model.Assumption;
import org.p15kit.keys.model.KeyPackageException;
import org.p15kit.keys.model.KeyPackageException.Reason;
import org.p15kit.keys.model.SymmetricKey;
import org.p15kit.keys.model.WriteReport;

/** Writes one key file, which appears only when it is committed. */
final class KeyFileWriter implements Closeable {
  private static final int BUFFER_BYTES = 1 << 16;

  private final Path target;
  private final AtomicFile file;
  private final WipeableBuffer out;
  private final Losses losses = new Losses();
  private final FormatWriters.Factory factory;
  private @Nullable FormatWriter writer;
  private long count;

  KeyFileWriter(Path target, FormatWriters.Factory factory) throws KeyPackageException {
    this.target = target;
    this.factory = factory;
    try {
      file = AtomicFile.create(target);
    } catch (IOException e) {
      throw FileErrors.writing(target, e);
    }
    out = new WipeableBuffer(file.stream());
  }

  /** Returns the report that writing these keys would give, and discards the output. */
  static WriteReport dryRun(Iterable<SymmetricKey> keys, FormatWriters.Factory factory)
      throws IOException {
    Losses losses = new Losses();
    FormatWriter writer = factory.open(OutputStream.nullOutputStream(), losses);
    long count = 0;
    try {
      for (SymmetricKey key : keys) {
        count += offer(writer, key);
      }
    } finally {
      writer.wipe();
    }
    return report(count, losses, List.of(), List.of());
  }

  private static WriteReport report(
      long count, Losses losses, List<String> inputWarnings, List<Assumption> assumptions)
      throws KeyPackageException {
    List<String> lost = losses.lines();
    if (count == 0 && !lost.isEmpty()) {
      throw new KeyPackageException(
          Reason.UNSUPPORTED, "no key is left to write: " + lost.get(0) + "; give other keys");
    }
    return new Report(
        count,
        lost,
        Stream.concat(inputWarnings.stream(), losses.warnings().stream()).toList(),
        assumptions);
  }

  /** Returns the number of keys written: 1, or 0 if the format leaves this one out. */
  private static int offer(FormatWriter writer, SymmetricKey key) throws IOException {
    if (writer.leavesOut(key)) {
      return 0;
    }
    writer.write(key);
    return 1;
  }

  void write(SymmetricKey key) throws KeyPackageException {
    try {
      // Opened at the first key: PBKDF2 is slow, and a prompt for the input restarts the job.
      if (writer == null) {
        writer = factory.open(out, losses);
      }
      count += offer(writer, key);
    } catch (IOException e) {
      throw FileErrors.writing(target, e);
    }
  }

  void writeAndWipe(SymmetricKey key) throws KeyPackageException {
    try {
      write(key);
    } finally {
      key.wipe();
    }
  }

  WriteReport commit(List<String> warnings, List<Assumption> assumptions)
      throws KeyPackageException {
    WriteReport report = report(count, losses, warnings, assumptions);
    if (writer == null) {
      throw new KeyPackageException(
          Reason.INVALID_INPUT, "there are no keys to write to " + target + "; give at least one");
    }
    try {
      writer.finish();
      out.flush();
      file.commit();
    } catch (IOException e) {
      throw FileErrors.writing(target, e);
    }
    return report;
  }

  @Override
  public void close() throws IOException {
    if (writer != null) {
      writer.wipe();
    }
    out.wipe();
    file.close();
  }

  private record Report(
      long keyCount, List<String> losses, List<String> warnings, List<Assumption> assumptions)
      implements WriteReport {}

  private static final class WipeableBuffer extends BufferedOutputStream {
    WipeableBuffer(OutputStream out) {
      super(out, BUFFER_BYTES);
    }

    void wipe() {
      Arrays.fill(buf, (byte) 0);
    }
  }
}
