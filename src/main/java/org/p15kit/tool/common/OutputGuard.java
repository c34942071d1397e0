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
  private record Use(String role, Path file, @Nullable OutputKind kind) {}

  private final List<Use> inputs = new ArrayList<>();
  private final List<Use> outputs = new ArrayList<>();
  private final Set<Use> toCompare = new LinkedHashSet<>();
  private final Map<Use, List<?>> versionsAtCheck = new HashMap<>();
  private @Nullable String forceOption;
  private boolean forced;

  /** Names a file that the job reads, if there is one. */
  public OutputGuard reads(String role, @Nullable Path file) {
    if (file != null) {
      inputs.add(new Use(role, file, null));
    }
    return this;
  }

  /** Names a file that the job writes. */
  public OutputGuard writes(String role, Path file, OutputKind kind) {
    outputs.add(new Use(role, file, kind));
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
    for (Use output : outputs) {
      OutputKind kind = output.kind();
      Path owner = Irreplaceable.ownerOf(FileIdentity.resolve(output.file()));
      if (owner != null) {
        throw refusal(output, "is kept for the journal or lock of " + owner, false);
      } else if (kind != null && kind.replacesFile) {
        requireReplaceable(output, kind);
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
    for (Use output : toCompare) {
      if (!KeyComparison.isCopy(output.file(), protection, source)) {
        throw mayLoseKeys(output);
      }
    }
  }

  /** Returns the files of the job. */
  public List<Path> files() {
    return Stream.concat(inputs.stream(), outputs.stream()).map(Use::file).toList();
  }

  /** Marks the files that were written since the check, so that the same job may replace them. */
  public void markWritten() {
    versionsAtCheck.forEach(
        (output, before) -> {
          OutputKind kind = output.kind();
          List<?> now = version(output.file());
          if (kind != null && isForceable(kind) && !now.isEmpty() && !now.equals(before)) {
            OutputMark.write(output.file(), kind);
          }
        });
  }

  private void requireOwnFiles() throws IOException {
    Map<Object, Use> taken = new HashMap<>();
    for (Use input : outputs.isEmpty() ? List.<Use>of() : inputs) {
      Object identity = FileIdentity.of(input.file());
      if (identity != null) {
        taken.put(identity, input);
      }
    }
    for (Use output : outputs) {
      List<Path> files = new ArrayList<>(List.of(output.file()));
      if (output.kind() == OutputKind.LEDGER || output.kind() == OutputKind.CARD) {
        files.addAll(Irreplaceable.companionsOf(FileIdentity.resolve(output.file())));
      }
      for (Path file : files) {
        Object identity = FileIdentity.of(file);
        Use other = identity == null ? null : taken.put(identity, output);
        if (other != null) {
          throw namedTwice(file, output, other);
        }
      }
    }
  }

  private void requireReplaceable(Use output, OutputKind kind) throws IOException {
    if (!Files.isRegularFile(output.file())) {
      return;
    }
    // Windows gives files no key, so there a hard link shows only when two names are compared.
    for (Use input : inputs) {
      if (Files.exists(input.file()) && Files.isSameFile(input.file(), output.file())) {
        throw namedTwice(output.file(), output, input);
      }
    }
    if (!Files.isReadable(output.file())) {
      throw refusal(output, "cannot be read to see what it holds", false);
    }
    Irreplaceable found = Irreplaceable.of(output.file());
    if (found != null) {
      throw refusal(output, "is " + found.description(), false);
    }
    try (FileHead head = new FileHead(output.file())) {
      boolean appends = kind == OutputKind.TRACE && StandardStream.named(output.file()) != null;
      if (!head.isEmpty() && !appends && !(forced && isForceable(kind))) {
        Verdict verdict = ExistingFile.judge(output.file(), head, kind);
        if (verdict == Verdict.MAY_LOSE_KEYS) {
          throw mayLoseKeys(output);
        } else if (verdict == Verdict.COMPARE_KEYS) {
          toCompare.add(output);
        }
      }
    }
  }

  /** A trace or a report never needs to replace a key file, and is recognised by its first line. */
  private static boolean isForceable(@Nullable OutputKind kind) {
    return kind != OutputKind.TRACE && kind != OutputKind.REPORT;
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

  private static Failure namedTwice(Path file, Use output, Use other) {
    return Failure.usage(
        "%s is named twice, for %s and for %s, and one would overwrite the other. Give each a file of its own."
            .formatted(file, other.role(), output.role()));
  }

  private Failure mayLoseKeys(Use output) {
    return refusal(output, "may hold the only copy of some keys", true);
  }

  private Failure refusal(Use output, String why, boolean forceable) {
    String alternative = "";
    if (forceable) {
      boolean offered = forceOption != null && isForceable(output.kind());
      alternative = offered ? ", or add " + forceOption : ", or move that file away first";
    }
    return Failure.usage(
        "%s %s, so %s will not overwrite it. Choose another name%s."
            .formatted(output.file(), why, output.role(), alternative));
  }
}
