package org.p15kit.keys.input;

import java.io.IOException;
import java.nio.file.Path;
import org.p15kit.keys.model.Credentials;
import org.p15kit.keys.model.Progress;
import org.p15kit.keys.model.ReadReport;
import org.p15kit.keys.spool.KeySpool;

/**
 * A verified key file of any size. What happens to the file afterwards changes none of its keys.
 */
public record SpooledFile(KeySpool keys, ReadReport report) implements AutoCloseable {
  /** Reads a file once, with every check that it gets when it is read into memory. */
  public static SpooledFile read(Path file, Credentials credentials, Progress progress)
      throws IOException {
    try (InputFile input = InputFile.open(file)) {
      return new KeyFileReader(input.source(), credentials, progress).spool();
    }
  }

  @Override
  public void close() {
    keys.close();
  }
}
