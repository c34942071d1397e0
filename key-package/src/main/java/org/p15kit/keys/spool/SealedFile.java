package org.p15kit.keys.spool;

import java.io.Closeable;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.Key;
import java.util.Arrays;
import javax.crypto.AEADBadTagException;
import javax.crypto.Cipher;
import javax.crypto.spec.GCMParameterSpec;
import org.p15kit.keys.crypto.Primitives;
import org.p15kit.keys.crypto.Randoms;
import org.p15kit.keys.io.TemporaryFile;

/**
 * Numbered blocks in a temporary file, under AES-256-GCM with a key that only this object has. A
 * block's number is its nonce, so a block that is altered or moved is refused. Not thread-safe.
 */
final class SealedFile implements Closeable {
  private static final int KEY_BYTES = 32;
  private static final int NONCE_BYTES = 12;
  private static final int TAG_BITS = 128;

  private final Key key;
  private final Cipher cipher;

  /** Not a channel, which an interrupt of any one thread would close for all. */
  private final RandomAccessFile file;

  private final Closeable name;

  /** Where each block starts, and then where the last one ends. */
  private long[] offsets = new long[64];

  private int blocks;

  SealedFile(RandomAccessFile file, Closeable name) {
    this.file = file;
    this.name = name;
    byte[] value = Randoms.bytes(KEY_BYTES);
    key = Primitives.key("AES", value);
    Arrays.fill(value, (byte) 0);
    try {
      cipher = Cipher.getInstance("AES/GCM/NoPadding");
    } catch (GeneralSecurityException e) {
      throw new IllegalStateException("this Java lacks AES-GCM", e);
    }
  }

  static SealedFile create(Path folder) throws IOException {
    TemporaryFile temporary = TemporaryFile.create(folder);
    try {
      RandomAccessFile file = new RandomAccessFile(temporary.path().toFile(), "rw");
      // Without a name, not even a kill leaves it behind. Windows refuses this for an open file.
      temporary.path().toFile().delete();
      return new SealedFile(file, temporary);
    } catch (IOException e) {
      temporary.close();
      throw e;
    }
  }

  void append(byte[] plain, int length) throws IOException {
    byte[] sealed = run(Cipher.ENCRYPT_MODE, blocks, plain, length);
    file.seek(offsets[blocks]);
    file.write(sealed);
    if (++blocks == offsets.length) {
      offsets = Arrays.copyOf(offsets, 2 * blocks);
    }
    offsets[blocks] = offsets[blocks - 1] + sealed.length;
  }

  /** Returns a block, which the caller wipes. */
  byte[] read(int block) throws IOException {
    byte[] sealed = new byte[(int) (offsets[block + 1] - offsets[block])];
    file.seek(offsets[block]);
    file.readFully(sealed);
    return run(Cipher.DECRYPT_MODE, block, sealed, sealed.length);
  }

  private byte[] run(int mode, int block, byte[] input, int length) throws IOException {
    byte[] nonce = ByteBuffer.allocate(NONCE_BYTES).putInt(block).array();
    try {
      cipher.init(mode, key, new GCMParameterSpec(TAG_BITS, nonce));
      return cipher.doFinal(input, 0, length);
    } catch (AEADBadTagException e) {
      throw new IOException("it was altered", e);
    } catch (GeneralSecurityException e) {
      throw new IllegalStateException("AES-GCM failed", e);
    }
  }

  @Override
  public void close() throws IOException {
    try (name) {
      file.close();
    }
  }
}
