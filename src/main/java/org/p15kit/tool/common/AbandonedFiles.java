package org.p15kit.tool.common;

import java.io.IOException;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.p15kit.keys.io.TemporaryFile;

/** The temporary files of killed runs, which may hold secrets. */
public final class AbandonedFiles {
  private AbandonedFiles() {}

  /**
   * Removes those beside a job's files and in the working folder, and the window's scratch folders.
   * If the job names such a file, the user is recovering it, so nothing is removed. Never fails.
   */
  public static void remove(List<Path> filesOfJob) {
    Set<Path> folders = new HashSet<>(Set.of(Path.of("").toAbsolutePath()));
    for (Path file : filesOfJob) {
      if (TemporaryFile.isOne(file)) {
        return;
      }
      try {
        folders.add(FileIdentity.resolve(file).resolveSibling(""));
      } catch (IOException unreachable) {
        // The job reports it.
      }
    }
    folders.forEach(TemporaryFile::removeAbandoned);
    ScratchFolder.removeAbandoned(ScratchFolder.systemParent());
  }
}
