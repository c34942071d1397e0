package org.p15kit.keys.io;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;
import static java.nio.file.attribute.PosixFilePermission.OWNER_WRITE;

import java.io.Closeable;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.channels.FileLock;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.DirectoryIteratorException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.attribute.AclEntry;
import java.nio.file.attribute.AclEntryPermission;
import java.nio.file.attribute.AclEntryType;
import java.nio.file.attribute.AclFileAttributeView;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * An owner-only file named {@code .p15-DIGITS.tmp}. It is locked while it is open, and the system
 * drops that lock however the process ends, so a later run can tell an abandoned file from one in
 * use.
 */
public final class TemporaryFile implements Closeable {
  private static final String PREFIX = ".p15-";
  private static final String SUFFIX = ".tmp";
  private static final Pattern NAME = Pattern.compile("\\.p15-\\d+\\.tmp");

  /** Beyond all content, since a lock on Windows keeps readers from the bytes that it covers. */
  private static final long LOCKED_BYTE = Long.MAX_VALUE - 1;

  /**
   * The names of this process's files. Closing any channel to one would drop its lock, so they are
   * not even probed. It is the monitor for creating and probing too.
   */
  private static final Set<String> OPEN = new HashSet<>();

  private final Path path;
  private final FileChannel channel;

  private TemporaryFile(Path path, FileChannel channel) {
    this.path = path;
    this.channel = channel;
  }

  /** Creates an empty file in a folder, and removes the abandoned ones there. */
  public static TemporaryFile create(Path folder) throws IOException {
    removeAbandoned(folder);
    synchronized (OPEN) {
      TemporaryFile file;
      do {
        // On POSIX systems it is created with mode 600.
        file = openAndLock(Files.createTempFile(folder, PREFIX, SUFFIX));
      } while (file == null);
      OPEN.add(name(file.path));
      return file;
    }
  }

  /** Removes what killed runs left in a folder, as far as this user may. Never fails. */
  public static void removeAbandoned(Path folder) {
    for (Path file : list(folder, TemporaryFile::isOne)) {
      synchronized (OPEN) {
        if (!OPEN.contains(name(file)) && Files.isRegularFile(file, NOFOLLOW_LINKS)) {
          removeUnlessInUse(file);
        }
      }
    }
  }

  public static boolean isOne(Path file) {
    return NAME.matcher(name(file)).matches();
  }

  public Path path() {
    return path;
  }

  FileChannel channel() {
    return channel;
  }

  /** Removes the file, unless it has been moved away. */
  @Override
  public void close() throws IOException {
    try {
      channel.close();
      Files.deleteIfExists(path);
    } finally {
      synchronized (OPEN) {
        OPEN.remove(name(path));
      }
    }
  }

  /** Returns null if another process removed the new file as abandoned before it was locked. */
  private static @Nullable TemporaryFile openAndLock(Path path) throws IOException {
    FileChannel channel = null;
    try {
      restrictAcl(path);
      channel = FileChannel.open(path, WRITE);
      if (lock(channel) && Files.exists(path)) {
        return new TemporaryFile(path, channel);
      }
      new TemporaryFile(path, channel).close();
      return null;
    } catch (NoSuchFileException removed) {
      return null;
    } catch (IOException e) {
      try (FileChannel failed = channel) {
        Files.deleteIfExists(path);
      }
      throw e;
    }
  }

  private static boolean lock(FileChannel channel) {
    try {
      return channel.tryLock(LOCKED_BYTE, 1, false) != null;
    } catch (IOException noLocks) {
      // On such a file system the probe fails too, and nothing is removed as abandoned.
      return true;
    }
  }

  private static void removeUnlessInUse(Path file) {
    try (FileChannel channel = FileChannel.open(file, READ, NOFOLLOW_LINKS);
        FileLock lock = channel.tryLock(LOCKED_BYTE, 1, true)) {
      if (lock != null && !isBeingWritten(file)) {
        Files.delete(file);
      }
    } catch (IOException | OverlappingFileLockException notOurs) {
      // It is another user's, in use, or gone already.
    }
  }

  /** Earlier p15kit versions take no lock, but Linux shows which files a process has open. */
  private static boolean isBeingWritten(Path file) {
    String self = Long.toString(ProcessHandle.current().pid());
    Predicate<Path> isOtherProcess = p -> name(p).matches("\\d+") && !name(p).equals(self);
    for (Path process : list(Path.of("/proc"), isOtherProcess)) {
      if (!list(process.resolve("fd"), descriptor -> writesTo(descriptor, file)).isEmpty()) {
        return true;
      }
    }
    return false;
  }

  /** The link's own permissions tell how the file was opened. */
  private static boolean writesTo(Path descriptor, Path file) {
    try {
      return name(Files.readSymbolicLink(descriptor)).equals(name(file))
          && Files.getPosixFilePermissions(descriptor, NOFOLLOW_LINKS).contains(OWNER_WRITE);
    } catch (IOException closed) {
      return false;
    }
  }

  private static List<Path> list(Path folder, Predicate<Path> wanted) {
    List<Path> found = new ArrayList<>();
    try (DirectoryStream<Path> entries = Files.newDirectoryStream(folder, wanted::test)) {
      entries.forEach(found::add);
    } catch (IOException | DirectoryIteratorException unreadable) {
      // A folder that cannot be listed counts as empty.
    }
    return found;
  }

  private static String name(Path file) {
    return String.valueOf(file.getFileName());
  }

  private static void restrictAcl(Path file) throws IOException {
    AclFileAttributeView acl = Files.getFileAttributeView(file, AclFileAttributeView.class);
    if (acl != null && !file.getFileSystem().supportedFileAttributeViews().contains("posix")) {
      acl.setAcl(
          List.of(
              AclEntry.newBuilder()
                  .setType(AclEntryType.ALLOW)
                  .setPrincipal(acl.getOwner())
                  .setPermissions(EnumSet.allOf(AclEntryPermission.class))
                  .build()));
    }
  }
}
