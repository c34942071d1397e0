package org.p15kit.tool.common;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import java.io.Closeable;
import java.io.IOException;
import java.nio.file.DirectoryIteratorException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.UserPrincipal;
import java.util.stream.Stream;
import org.p15kit.keys.io.TemporaryFile;

/**
 * An owner-only folder for the files of a trial batch on simulated cards. It is in use as long as
 * its marker is: the {@link TemporaryFile} beside it that has the same number.
 */
public record ScratchFolder(TemporaryFile marker, Path path) implements Closeable {
  private static final String PREFIX = "p15kit-rehearsal-";

  /** Returns the system's folder for temporary files. */
  public static Path systemParent() {
    return Path.of(System.getProperty("java.io.tmpdir"));
  }

  public static ScratchFolder create(Path parent) throws IOException {
    TemporaryFile marker = TemporaryFile.create(parent);
    try {
      return new ScratchFolder(marker, Files.createTempDirectory(parent, prefix(marker.path())));
    } catch (IOException e) {
      marker.close();
      throw e;
    }
  }

  /** Removes the folders that this user's killed runs left. Never fails. */
  static void removeAbandoned(Path parent) {
    try (DirectoryStream<Path> folders =
        Files.newDirectoryStream(parent, each -> name(each).startsWith(PREFIX))) {
      for (Path folder : folders) {
        removeIfAbandoned(parent, folder);
      }
    } catch (IOException | DirectoryIteratorException unreadable) {
      // A folder that cannot be listed is left as it is.
    }
  }

  /** Deletes what it can. What another program has open goes at the next run. */
  @Override
  public void close() throws IOException {
    try (marker) {
      delete(path);
    }
  }

  private static void removeIfAbandoned(Path parent, Path folder) throws IOException {
    if (!name(folder).matches(PREFIX + "\\d+(-\\d+)?")) {
      return;
    }
    // Creating one removes abandoned markers, and its owner is the current user.
    UserPrincipal user;
    try (TemporaryFile probe = TemporaryFile.create(parent)) {
      user = Files.getOwner(probe.path());
    }
    try (Stream<Path> siblings = Files.list(parent)) {
      if (Files.isDirectory(folder, NOFOLLOW_LINKS)
          && Files.getOwner(folder, NOFOLLOW_LINKS).equals(user)
          && siblings.filter(TemporaryFile::isOne).noneMatch(each -> marks(each, folder))) {
        delete(folder);
      }
    } catch (IOException notOurs) {
      // It is in use after all, or gone already.
    }
  }

  private static boolean marks(Path marker, Path folder) {
    return name(folder).startsWith(prefix(marker));
  }

  private static String prefix(Path marker) {
    return PREFIX + name(marker).replaceAll("^.*-|\\D", "") + "-";
  }

  private static void delete(Path folder) throws IOException {
    try (Stream<Path> entries = Files.list(folder)) {
      entries.toList().forEach(file -> file.toFile().delete());
    }
    folder.toFile().delete();
  }

  private static String name(Path file) {
    return String.valueOf(file.getFileName());
  }
}
