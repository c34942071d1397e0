package org.p15kit.pkcs15.soft;

import static java.util.Objects.requireNonNullElse;

import java.io.IOException;
import java.io.InputStream;
import java.io.InterruptedIOException;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.channels.SeekableByteChannel;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.FileTime;
import java.time.Duration;
import java.util.Arrays;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import org.p15kit.cardio.apdu.TransportException;
import org.p15kit.keys.io.AtomicFile;
import org.p15kit.keys.io.TemporaryFile;
import org.p15kit.pkcs15.model.UnreadableException;
import org.p15kit.pkcs15.syntax.Bytes;

/**
 * The file of a soft token. It is replaced whole, so readers need no lock. Writers take turns by a
 * lock on an empty file beside it, since a lock on the token would not survive its replacement.
 */
final class TokenFile {
  private static final long POLL_MILLIS = 10;
  private static final int MAC_BYTES = 32;

  /** Closing any channel to a file drops a process's lock on it, so threads lock in this set. */
  private static final Set<Path> HELD = ConcurrentHashMap.newKeySet();

  private final Path path;
  private final Duration lockTimeout;
  private @Nullable Path heldLockFile;
  private @Nullable FileChannel lockChannel;

  /**
   * Tells the versions of a token that p15kit wrote apart. Time and size would not, as two writes
   * can fall in one tick of the clock. But the file ends in a MAC, under a new key each time.
   */
  record Stamp(FileTime modified, long size, Bytes mac) {}

  TokenFile(Path path, Duration lockTimeout) {
    this.path = path;
    this.lockTimeout = lockTimeout;
    try {
      // A temporary file of a killed process would keep deleted keys and the old password.
      TemporaryFile.removeAbandoned(folder());
    } catch (IOException noFolder) {
      // The first use reports it.
    }
  }

  /** Returns the content, which is empty if there is no file. */
  byte[] read() throws IOException {
    if (Files.exists(path) && !Files.isRegularFile(path)) {
      throw new UnreadableException(path + " is not a regular file. Name a soft token's file.");
    }
    byte[] content;
    try (InputStream in = Files.newInputStream(path)) {
      content = in.readNBytes(SoftToken.MAX_BYTES + 1);
    } catch (NoSuchFileException blank) {
      return new byte[0];
    } catch (IOException e) {
      throw failure("read", e);
    }
    if (content.length > SoftToken.MAX_BYTES) {
      throw new UnreadableException(
          "%s is no soft token: it has more than %d bytes.".formatted(path, SoftToken.MAX_BYTES));
    }
    return content;
  }

  /** Returns null if the file cannot be read; {@link #read} says why. */
  @Nullable Stamp stamp() {
    if (!Files.isRegularFile(path)) {
      return null;
    }
    try (SeekableByteChannel in = Files.newByteChannel(path)) {
      long size = in.size();
      in.position(Math.max(0, size - MAC_BYTES));
      Bytes mac = Bytes.of(Channels.newInputStream(in).readNBytes(MAC_BYTES));
      return new Stamp(Files.getLastModifiedTime(path), size, mac);
    } catch (IOException e) {
      return null;
    }
  }

  /** Tells whether the file may be replaced or created. */
  boolean isWritable() throws IOException {
    return Files.isWritable(folder()) && (!Files.exists(path) || Files.isWritable(path));
  }

  /** Replaces the content, provided that it is still what was read. Leaves the file locked. */
  void replace(byte[] before, byte[] after) throws IOException {
    lock();
    if (!Arrays.equals(read(), before)) {
      throw inUse("was changed meanwhile, so nothing was written");
    }
    try {
      AtomicFile.update(path, after);
    } catch (IOException e) {
      throw failure("write", e);
    }
  }

  /** Waits until no other thread or process has the lock, and takes it. */
  void lock() throws IOException {
    if (heldLockFile != null) {
      return;
    }
    Path lockFile = folder().resolve("." + target().getFileName() + ".lock");
    long deadline = System.nanoTime() + lockTimeout.toNanos();
    while (!tryLock(lockFile)) {
      if (System.nanoTime() - deadline > 0) {
        throw inUse("is locked");
      }
      try {
        Thread.sleep(POLL_MILLIS);
      } catch (InterruptedException e) {
        Thread.currentThread().interrupt();
        throw new InterruptedIOException("Interrupted while waiting for " + path);
      }
    }
  }

  private boolean tryLock(Path lockFile) throws IOException {
    if (!HELD.add(lockFile)) {
      return false;
    }
    heldLockFile = lockFile;
    boolean taken = false;
    try {
      lockChannel = FileChannel.open(lockFile, StandardOpenOption.CREATE, StandardOpenOption.WRITE);
      taken = lockChannel.tryLock() != null;
      return taken;
    } catch (IOException e) {
      throw failure("lock", e);
    } finally {
      if (!taken) {
        unlock();
      }
    }
  }

  void unlock() {
    try (FileChannel closing = lockChannel) {
      lockChannel = null;
    } catch (IOException e) {
      // Nothing was written to it, and the system drops the lock with the descriptor.
    }
    if (heldLockFile != null) {
      HELD.remove(heldLockFile);
      heldLockFile = null;
    }
  }

  private Path target() throws IOException {
    return Files.exists(path) ? path.toRealPath() : path.toAbsolutePath();
  }

  private Path folder() throws IOException {
    try {
      return requireNonNullElse(target().getParent(), path).toRealPath();
    } catch (IOException e) {
      throw failure("find the folder of", e);
    }
  }

  private IOException inUse(String what) {
    return new TransportException(
        TransportException.Reason.IN_USE, "the soft token " + path + " " + what);
  }

  private UnreadableException failure(String verb, IOException e) {
    String cause = e instanceof FileSystemException named ? named.getReason() : e.getMessage();
    if (cause == null) {
      cause = e instanceof AccessDeniedException ? "permission denied" : "it does not exist";
    }
    return new UnreadableException(
        "Cannot %s the soft token %s: %s.".formatted(verb, path, cause), e);
  }

  @Override
  public String toString() {
    return path.toString();
  }
}
