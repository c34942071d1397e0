package org.p15kit.tool.common;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.p15kit.keys.io.FileHead;
import org.p15kit.keys.io.Irreplaceable;
import org.p15kit.keys.model.Protection;
import org.p15kit.tool.common.ExistingFile.Verdict;

/**
 * The rule for every file that the tool writes. An output never shares a file with an input or
 * another output, and never replaces an {@link Irreplaceable} file. Unless forced, it does not
 * replace a file that may hold the only copy of some keys. Name the files of one job, then {@link
 * #check} before the job starts.
 */
public final class OutputGuard {
  /** The role is the option that names the file, or words such as "the key file". */
  private record FileRead(String role, Path file) {}

  private record FileWritten(String role, Path file, OutputKind kind) {}

  private final List<FileRead> inputs = new ArrayList<>();
  private final List<FileWritten> outputs = new ArrayList<>();
  private final Set<FileWritten> toCompare = new LinkedHashSet<>();
  private final Map<FileWritten, List<?>> versionsAtCheck = new HashMap<>();
  private @Nullable String forceOption;
  private boolean forced;

  public OutputGuard reads(String role, @Nullable Path file) {
    if (file != null) {
      inputs.add(new FileRead(role, file));
    }
    return this;
  }

  public OutputGuard writes(String role, Path file, OutputKind kind) {
    outputs.add(new FileWritten(role, file, kind));
    return this;
  }

  /** Names the option that lets a key file or an object replace keys, and says if it was given. */
  public OutputGuard forcedBy(String option, boolean given) {
    forceOption = option;
    forced = given;
    return this;
  }

  /**
   * Refuses the job if an output would destroy something. For a {@link OutputKind#KEY_COPY}, call
   * {@link #requireNoKeyLost} too. A long job may check again before it writes.
   */
  public OutputGuard check() throws IOException {
    requireOwnFiles();
    for (FileWritten output : outputs) {
      Path owner = Irreplaceable.ownerOf(FileIdentity.resolve(output.file()));
      if (owner != null) {
        throw refusal(output, "is kept for the journal or lock of " + owner, "");
      } else if (output.kind().replacesFile()) {
        requireReplaceable(output);
        versionsAtCheck.put(output, version(output.file()));
      }
    }
    return this;
  }

  /**
   * Completes the check for a {@link OutputKind#KEY_COPY}. An existing file that may be either an
   * earlier copy or an original is replaced only if the source has all its keys.
   */
  public void requireNoKeyLost(Protection protection, KeySource source) throws IOException {
    for (FileWritten output : toCompare) {
      if (!KeyComparison.isCopy(output.file(), protection, source)) {
        throw mayLoseKeys(output);
      }
    }
  }

  public List<Path> files() {
    return Stream.concat(
            inputs.stream().map(FileRead::file), outputs.stream().map(FileWritten::file))
        .toList();
  }

  /** Marks the files that were written since the check, so that the same job may replace them. */
  public void markWritten() {
    versionsAtCheck.forEach(
        (output, before) -> {
          List<?> now = version(output.file());
          if (output.kind().isForceable() && !now.isEmpty() && !now.equals(before)) {
            OutputMark.write(output.file(), output.kind());
          }
        });
  }

  private void requireOwnFiles() throws IOException {
    Map<Object, String> roleByFile = new HashMap<>();
    for (FileRead input : outputs.isEmpty() ? List.<FileRead>of() : inputs) {
      Object identity = FileIdentity.of(input.file());
      if (identity != null) {
        roleByFile.put(identity, input.role());
      }
    }
    for (FileWritten output : outputs) {
      List<Path> files = new ArrayList<>(List.of(output.file()));
      if (output.kind() == OutputKind.LEDGER || output.kind() == OutputKind.CARD) {
        files.addAll(Irreplaceable.companionsOf(FileIdentity.resolve(output.file())));
      }
      for (Path file : files) {
        Object identity = FileIdentity.of(file);
        String other = identity == null ? null : roleByFile.put(identity, output.role());
        if (other != null) {
          throw namedTwice(file, output, other);
        }
      }
    }
  }

  private void requireReplaceable(FileWritten output) throws IOException {
    OutputKind kind = output.kind();
    if (!Files.isRegularFile(output.file())) {
      return;
    }
    // Windows gives files no key, so there a hard link shows only when two names are compared.
    for (FileRead input : inputs) {
      if (Files.exists(input.file()) && Files.isSameFile(input.file(), output.file())) {
        throw namedTwice(output.file(), output, input.role());
      }
    }
    if (!Files.isReadable(output.file())) {
      throw refusal(output, "cannot be read to see what it holds", "");
    }
    Irreplaceable found = Irreplaceable.of(output.file());
    if (found != null) {
      throw refusal(output, "is " + found.description(), "");
    }
    try (FileHead head = new FileHead(output.file())) {
      boolean appends = kind == OutputKind.TRACE && StandardStream.named(output.file()) != null;
      if (!head.isEmpty() && !appends && !(forced && kind.isForceable())) {
        Verdict verdict = ExistingFile.assess(output.file(), head, kind);
        if (verdict == Verdict.MAY_LOSE_KEYS) {
          throw mayLoseKeys(output);
        } else if (verdict == Verdict.COMPARE_KEYS) {
          toCompare.add(output);
        }
      }
    }
  }

  /** Returns what changes when a file is replaced, or nothing if there is no regular file. */
  private static List<?> version(Path file) {
    try {
      BasicFileAttributes now = Files.readAttributes(file, BasicFileAttributes.class);
      return now.isRegularFile()
          ? Arrays.asList(now.fileKey(), now.lastModifiedTime(), now.size())
          : List.of();
    } catch (IOException missing) {
      return List.of();
    }
  }

  private static Failure namedTwice(Path file, FileWritten output, String otherRole) {
    return Failure.usage(
        "%s is named twice, for %s and for %s, and one would overwrite the other. Give each a file of its own."
            .formatted(file, otherRole, output.role()));
  }

  private Failure mayLoseKeys(FileWritten output) {
    boolean offered = forceOption != null && output.kind().isForceable();
    String alternative = offered ? ", or add " + forceOption : ", or move that file away first";
    return refusal(output, "may hold the only copy of some keys", alternative);
  }

  private static Failure refusal(FileWritten output, String why, String alternative) {
    return Failure.usage(
        "%s %s, so %s will not overwrite it. Choose another name%s."
            .formatted(output.file(), why, output.role(), alternative));
  }
}
