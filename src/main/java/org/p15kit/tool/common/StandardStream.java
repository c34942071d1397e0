package org.p15kit.tool.common;

import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** A stream of the process that a file name can stand for. */
public enum StandardStream {
  OUTPUT,
  ERROR;

  public static @Nullable StandardStream named(Path file) {
    return switch (file.toString().replace('\\', '/')) {
      case "/dev/stdout", "/dev/fd/1", "/proc/self/fd/1" -> OUTPUT;
      case "/dev/stderr", "/dev/fd/2", "/proc/self/fd/2" -> ERROR;
      default -> null;
    };
  }
}
