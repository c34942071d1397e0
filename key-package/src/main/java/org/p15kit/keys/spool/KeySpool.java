package org.p15kit.keys.spool;

import static java.util.Objects.checkIndex;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.AbstractList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;
import org.p15kit.keys.io.FileErrors;
import org.p15kit.keys.model.SymmetricKey;

/**
 * A list of keys that takes next to no memory: all but the last few are in a {@link SealedFile}. A
 * failure to read that is an {@link UncheckedIOException}. Thread-safe.
 */
public final class KeySpool implements AutoCloseable {
  private static final int KEYS_PER_BLOCK = 64;

  /** More than one, since the keys of a device may lie far apart in the file. */
  private static final int OPEN_BLOCKS = 16;

  private final Path folder = Path.of(System.getProperty("java.io.tmpdir"));
  private final Fields.Writer lastBlock = new Fields.Writer();
  private final List<SymmetricKey> attributes = new Attributes();
  private final Map<Integer, byte[]> openBlocks = new LinkedHashMap<>();
  private @Nullable SealedFile file;
  private int size;
  private boolean closed;

  /** Returns a spool with copies of these keys. */
  public static KeySpool of(List<SymmetricKey> keys) {
    KeySpool spool = new KeySpool();
    try {
      for (SymmetricKey key : keys) {
        spool.add(key);
      }
      return spool;
    } catch (IOException e) {
      spool.close();
      throw new UncheckedIOException(e);
    }
  }

  /** Appends a copy of a key. After a failure, close the spool. */
  public synchronized void add(SymmetricKey key) throws IOException {
    lastBlock.record(() -> KeyCodec.write(key, lastBlock));
    if (++size % KEYS_PER_BLOCK == 0) {
      try {
        if (file == null) {
          file = SealedFile.create(folder);
        }
        file.append(lastBlock.array(), lastBlock.length());
      } catch (IOException e) {
        throw FileErrors.spooling(folder, e);
      }
      lastBlock.clear();
    }
  }

  /** Returns the keys with their secrets wiped. Each is read when it is asked for. */
  public List<SymmetricKey> attributes() {
    return attributes;
  }

  /** Passes each key, with its secret, to a visitor that must not keep it. */
  public void forEach(Consumer<SymmetricKey> visitor) {
    for (int position = 0; position < attributes.size(); position++) {
      try (Loan keys = lend()) {
        visitor.accept(keys.apply(position));
      }
    }
  }

  /** Returns a source of keys with their secrets. */
  public Loan lend() {
    return new Loan();
  }

  private synchronized SymmetricKey read(int position) {
    if (closed) {
      throw new IllegalStateException("the key file is closed");
    }
    int number = checkIndex(position, size) / KEYS_PER_BLOCK;
    byte[] block = number == size / KEYS_PER_BLOCK ? lastBlock.array() : open(number);
    return KeyCodec.read(lastBlock.reader(ByteBuffer.wrap(block), position % KEYS_PER_BLOCK));
  }

  private byte[] open(int number) {
    byte[] block = openBlocks.get(number);
    if (block == null) {
      try {
        block = requireNonNull(file).read(number);
      } catch (IOException e) {
        throw new UncheckedIOException(FileErrors.spooling(folder, e));
      }
      keepOpen(OPEN_BLOCKS - 1);
      openBlocks.put(number, block);
    }
    return block;
  }

  private void keepOpen(int most) {
    for (Iterator<byte[]> oldest = openBlocks.values().iterator(); openBlocks.size() > most; ) {
      Arrays.fill(oldest.next(), (byte) 0);
      oldest.remove();
    }
  }

  /** Wipes the secrets in memory, and removes the file. */
  @Override
  public synchronized void close() {
    closed = true;
    lastBlock.clear();
    keepOpen(0);
    try (SealedFile closing = file) {
      file = null;
    } catch (IOException e) {
      // What is left cannot be decrypted, and the next run removes it.
    }
  }

  /** Gives keys by their position, and wipes them whenever it is closed. Not thread-safe. */
  public final class Loan implements IntFunction<SymmetricKey>, AutoCloseable {
    private final List<SymmetricKey> lent = new ArrayList<>();

    private Loan() {}

    @Override
    public SymmetricKey apply(int position) {
      SymmetricKey key = read(position);
      lent.add(key);
      return key;
    }

    @Override
    public void close() {
      lent.forEach(SymmetricKey::wipe);
      lent.clear();
    }
  }

  private final class Attributes extends AbstractList<SymmetricKey> {
    @Override
    public SymmetricKey get(int position) {
      SymmetricKey key = read(position);
      key.wipe();
      return key;
    }

    @Override
    public int size() {
      synchronized (KeySpool.this) {
        return size;
      }
    }
  }
}
