package org.p15kit.keys.input;

import java.io.IOException;
import java.io.InputStream;
import org.apache.commons.io.input.ProxyInputStream;
import org.p15kit.keys.format.ByteSource;
import org.p15kit.keys.model.KeySink;
import org.p15kit.keys.model.Progress;
import org.p15kit.keys.model.SymmetricKey;

/** Reports the progress of one pass, by how far into the file its reader is. */
public final class ProgressMeter implements KeySink {
  public static final int KEYS_PER_UPDATE = 1000;

  private final ByteSource source;
  private final KeySink sink;
  private final Progress progress;
  private volatile long position; // XML is read on a second thread.
  private long keys;
  private double fraction;

  ProgressMeter(ByteSource source, KeySink sink, Progress progress) {
    this.source = source;
    this.sink = sink;
    this.progress = progress;
  }

  /** Returns the source to read from, so that the bytes read are counted. */
  ByteSource countingSource() {
    return new ByteSource(source.name(), source.size(), this::openCounting);
  }

  @Override
  public void accept(SymmetricKey key) throws IOException {
    sink.accept(key);
    if (++keys % KEYS_PER_UPDATE == 0) {
      fraction = Math.max(fraction, Math.min(1, (double) position / Math.max(1, source.size())));
      progress.update(keys, fraction);
    }
  }

  private InputStream openCounting() throws IOException {
    return new ProxyInputStream(source.open()) {
      private long bytesRead;

      @Override
      protected void afterRead(int count) {
        bytesRead += Math.max(0, count);
        position = bytesRead;
      }
    };
  }
}
