package org.p15kit.keys.io;

import static java.nio.file.StandardCopyOption.ATOMIC_MOVE;
import static java.util.Objects.requireNonNull;

import java.io.Closeable;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;

/**
 * A file that only its owner can read, and that appears only when whole. Write to {@link
 * #stream()}, then {@link #commit()}; closing without a commit leaves the target as it was. Not
 * thread-safe.
 */
public final class AtomicFile implements Closeable {
  private static final int MOVE_ATTEMPTS = 60;
  private static final long MOVE_PAUSE_MILLIS = 50;

  private final Path target;
  private final TemporaryFile temporary;
  private final Thread shutdownHook = new Thread(this::discardQuietly);

  private AtomicFile(Path target, TemporaryFile temporary) {
    this.target = target;
    this.temporary = temporary;
    try {
      // Ctrl-C must not leave half a file of secrets behind.
      Runtime.getRuntime().addShutdownHook(shutdownHook);
    } catch (IllegalStateException shuttingDown) {
      // The caller is a hook itself, and the process waits for it to close this file.
    }
  }

  /**
   * Starts a file that will replace the target, or the file that the target links to. It refuses a
   * target that is {@link Irreplaceable}.
   */
  public static AtomicFile create(Path target) throws IOException {
    Irreplaceable found = Irreplaceable.of(target);
    if (found != null) {
      throw new FileSystemException(
          target.toString(), null, "it is " + found.description() + ", which is never overwritten");
    }
    return start(target);
  }

  private static AtomicFile start(Path target) throws IOException {
    boolean exists = Files.exists(target);
    if (exists && !Files.isRegularFile(target)) {
      throw new FileSystemException(target.toString(), null, "it is not a regular file");
    }
    Path real = exists ? target.toRealPath() : target.toAbsolutePath();
    return new AtomicFile(real, TemporaryFile.create(requireNonNull(real.getParent())));
  }

  public static void write(Path target, byte[] content) throws IOException {
    writeAndCommit(create(target), content);
  }

  /** Like {@link #write}, for the code that owns an {@link Irreplaceable} file. */
  public static void update(Path target, byte[] content) throws IOException {
    writeAndCommit(start(target), content);
  }

  private static void writeAndCommit(AtomicFile file, byte[] content) throws IOException {
    try (file) {
      file.stream().write(content);
      file.commit();
    }
  }

  /** Returns an unbuffered stream to the new file. Flush what wraps it, but do not close it. */
  public OutputStream stream() {
    return Channels.newOutputStream(temporary.channel());
  }

  /** Forces the content to the disk and puts it in the target's place. */
  public void commit() throws IOException {
    temporary.channel().force(true);
    move();
    temporary.channel().close();
    if (isPosix()) {
      syncFolder();
    }
  }

  @Override
  public void close() throws IOException {
    temporary.close();
    try {
      Runtime.getRuntime().removeShutdownHook(shutdownHook);
    } catch (IllegalStateException shuttingDown) {
      // The hook is running, and finds nothing left to do.
    }
  }

  /**
   * Windows refuses the move while a reader, a virus scanner or an indexer has the target open. The
   * file stays locked meanwhile, so that no other process removes it as abandoned.
   */
  private void move() throws IOException {
    for (int attempt = 1; ; attempt++) {
      try {
        Files.move(temporary.path(), target, ATOMIC_MOVE);
        return;
      } catch (FileSystemException e) {
        if (e instanceof NoSuchFileException || attempt == MOVE_ATTEMPTS || !pause()) {
          throw e;
        } else if (isPosix()) {
          // A folder that is shared from Windows may refuse to rename a file that is open.
          temporary.channel().close();
        }
      }
    }
  }

  private static boolean pause() {
    try {
      Thread.sleep(MOVE_PAUSE_MILLIS);
      return true;
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      return false;
    }
  }

  private boolean isPosix() {
    return target.getFileSystem().supportedFileAttributeViews().contains("posix");
  }

  private void syncFolder() {
    try (FileChannel folder = FileChannel.open(target.getParent(), StandardOpenOption.READ)) {
      folder.force(true);
    } catch (IOException unsupported) {
      // Some file systems cannot sync a folder. The file is whole and in place all the same.
    }
  }

  private void discardQuietly() {
    try {
      Files.deleteIfExists(temporary.path());
    } catch (IOException e) {
      // The process is ending, so the failure cannot be reported.
    }
  }
}
