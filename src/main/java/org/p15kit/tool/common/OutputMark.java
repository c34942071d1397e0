package org.p15kit.tool.common;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.UserDefinedFileAttributeView;
import java.util.HexFormat;
import org.jspecify.annotations.Nullable;
import org.p15kit.keys.crypto.Primitives;
import org.p15kit.keys.io.FileHead;

/**
 * An extended attribute that records which kind of output a file is, because a file of fresh keys
 * and its conversion can be identical. Its value is the version (1), the kind and a digest of the
 * content, so that it becomes invalid when the content changes.
 */
final class OutputMark {
  private static final String NAME = "p15kit.output";
  private static final int MAX_BYTES = 128;

  private OutputMark() {}

  static void write(Path file, OutputKind kind) {
    try (FileHead head = new FileHead(file)) {
      UserDefinedFileAttributeView view = view(file);
      if (view != null) {
        view.write(NAME, value(kind, head));
      }
    } catch (IOException unsupported) {
      // Without a mark, the file is judged by its content.
    }
  }

  /** Returns the kind that the file was written as, or null if it has no mark that still holds. */
  static @Nullable OutputKind read(Path file, FileHead head) {
    UserDefinedFileAttributeView view = view(file);
    if (view == null) {
      return null;
    }
    ByteBuffer found = ByteBuffer.allocate(MAX_BYTES);
    try {
      view.read(NAME, found);
    } catch (IOException absent) {
      return null;
    }
    found.flip();
    for (OutputKind kind : OutputKind.values()) {
      if (found.equals(value(kind, head))) {
        return kind;
      }
    }
    return null;
  }

  private static ByteBuffer value(OutputKind kind, FileHead head) {
    return US_ASCII.encode(
        "1 " + kind.name() + " " + HexFormat.of().formatHex(head.digest(Primitives.sha256())));
  }

  private static @Nullable UserDefinedFileAttributeView view(Path file) {
    return Files.getFileAttributeView(file, UserDefinedFileAttributeView.class);
  }
}
