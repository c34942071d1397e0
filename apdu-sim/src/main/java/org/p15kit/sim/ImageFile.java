package org.p15kit.sim;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;
import static java.nio.file.StandardCopyOption.ATOMIC_MOVE;
import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.CREATE_NEW;
import static java.nio.file.StandardOpenOption.WRITE;
import static java.util.Objects.requireNonNull;

import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.OpenOption;
import java.nio.file.Path;
import java.nio.file.attribute.AclEntry;
import java.nio.file.attribute.AclEntryPermission;
import java.nio.file.attribute.AclEntryType;
import java.nio.file.attribute.AclFileAttributeView;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.locks.LockSupport;
import org.p15kit.sim.chip.ChipMemory;
import org.p15kit.sim.chip.ImageFormat;

/**
 * A card image that this process has locked. Saving replaces the file, so the lock is held on a
 * separate lock file. That file is never deleted: removing it would race with the next process's
 * lock.
 */
final class ImageFile implements Closeable {
  private static final int MOVE_ATTEMPTS = 60;
  private static final long MOVE_PAUSE_NANOS = 50_000_000;

  /** Checked before the lock file is opened, as closing any channel to it would drop the lock. */
  private static final Set<Path> OPEN = Collections.synchronizedSet(new HashSet<>());

  private final Path path;
  private final FileChannel lock;

  private ImageFile(Path path, FileChannel lock) {
    this.path = path;
    this.lock = lock;
  }

  static ImageFile open(Path path) throws IOException {
    // Reading first leaves no lock file beside something that is no image.
    if (!Files.isRegularFile(path) || !Files.exists(lockPath(path.toRealPath()))) {
      read(path);
    }
    return lock(path.toRealPath(), path);
  }

  static ImageFile create(Path path, ChipMemory memory) throws IOException {
    requireAbsent(path);
    Path folder = requireNonNull(path.toAbsolutePath().getParent());
    if (!Files.isDirectory(folder)) {
      throw new NoSuchFileException(path.toString(), null, "its folder does not exist");
    }
    ImageFile file = lock(folder.toRealPath().resolve(path.getFileName()), path);
    try {
      requireAbsent(path);
      file.save(memory);
      return file;
    } catch (IOException e) {
      file.close();
      throw e;
    }
  }

  /** Needs no lock, since an image is only ever replaced whole. */
  static ChipMemory read(Path path) throws IOException {
    if (!Files.exists(path)) {
      throw new NoSuchFileException(path.toString(), null, "no such card image");
    }
    if (!Files.isRegularFile(path) || Files.size(path) > ImageFormat.MAX_LENGTH) {
      throw new FileSystemException(path.toString(), null, "not a simulated card's image");
    }
    byte[] image = Files.readAllBytes(path);
    try {
      return ImageFormat.decode(image);
    } catch (IOException e) {
      throw new IOException(path + ": " + e.getMessage(), e);
    }
  }

  private static void requireAbsent(Path path) throws IOException {
    if (Files.exists(path, NOFOLLOW_LINKS)) {
      throw new FileAlreadyExistsException(path.toString(), null, "the file already exists");
    }
  }

  private static ImageFile lock(Path real, Path given) throws IOException {
    if (!OPEN.add(real)) {
      throw new FileSystemException(given.toString(), null, "the card is in use by this program");
    }
    FileChannel channel = null;
    try {
      channel = openOwnerOnly(lockPath(real), CREATE);
      if (channel.tryLock() == null) {
        throw new FileSystemException(
            given.toString(), null, "the card is in use by another program");
      }
      // A killed process's temporary file may hold secrets.
      Files.deleteIfExists(temporaryPath(real));
      return new ImageFile(real, channel);
    } catch (IOException | RuntimeException e) {
      try (FileChannel failed = channel) {
        throw e;
      } finally {
        OPEN.remove(real);
      }
    }
  }

  void save(ChipMemory memory) throws IOException {
    Path temporary = temporaryPath(path);
    try {
      try (FileChannel channel = openOwnerOnly(temporary, CREATE_NEW)) {
        restrictAcl(temporary);
        ByteBuffer image = ByteBuffer.wrap(ImageFormat.encode(memory));
        while (image.hasRemaining()) {
          channel.write(image);
        }
        channel.force(false);
      }
      moveIntoPlace(temporary);
    } catch (IOException e) {
      Files.deleteIfExists(temporary);
      throw e;
    }
  }

  /** Windows refuses while a reader, a virus scanner or an indexer has the image open. */
  private void moveIntoPlace(Path temporary) throws IOException {
    for (int attemptsLeft = MOVE_ATTEMPTS - 1; ; attemptsLeft--) {
      try {
        Files.move(temporary, path, ATOMIC_MOVE);
        return;
      } catch (FileSystemException busy) {
        if (attemptsLeft == 0 || !Files.exists(temporary)) {
          throw busy;
        }
        LockSupport.parkNanos(MOVE_PAUSE_NANOS);
      }
    }
  }

  /** Where files have an ACL and no mode, a new one inherits its folder's readers. */
  private static void restrictAcl(Path file) throws IOException {
    AclFileAttributeView view = Files.getFileAttributeView(file, AclFileAttributeView.class);
    if (view != null && !isPosix(file)) {
      AclEntry.Builder entry = AclEntry.newBuilder().setType(AclEntryType.ALLOW);
      entry.setPrincipal(view.getOwner()).setPermissions(AclEntryPermission.values());
      view.setAcl(List.of(entry.build()));
    }
  }

  private static boolean isPosix(Path file) {
    return file.getFileSystem().supportedFileAttributeViews().contains("posix");
  }

  private static FileChannel openOwnerOnly(Path file, OpenOption creation) throws IOException {
    Set<OpenOption> options = Set.of(creation, WRITE);
    try {
      if (!isPosix(file)) {
        return FileChannel.open(file, options);
      }
      var ownerOnly = PosixFilePermissions.fromString("rw-------");
      return FileChannel.open(file, options, PosixFilePermissions.asFileAttribute(ownerOnly));
    } catch (AccessDeniedException e) {
      throw new IOException(file + ": no permission to write here", e);
    }
  }

  // String.concat spares the start-up cost of linking the + operator.
  private static Path lockPath(Path image) {
    return image.resolveSibling(image.getFileName().toString().concat(".lock"));
  }

  private static Path temporaryPath(Path image) {
    return image.resolveSibling(image.getFileName().toString().concat(".p15sim-draft"));
  }

  @Override
  public void close() throws IOException {
    try {
      lock.close();
    } finally {
      OPEN.remove(path);
    }
  }
}
