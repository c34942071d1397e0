package org.p15kit.tool.cli.console;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.Consumer;
import org.p15kit.tool.common.Failure;
import org.p15kit.tool.common.SafeText;
import org.p15kit.tool.common.StandardStream;

/** Writes each masked APDU at once, so that the trace of a killed run is whole. Thread-safe. */
public final class TraceFile implements Consumer<String> {
  private final PrintStream out;
  private final boolean ownsStream;

  /** Truncates the file. /dev/stdout is not opened, which would empty a redirected log. */
  public TraceFile(Path file, CliEnvironment environment) throws Failure {
    StandardStream standard = StandardStream.named(file);
    ownsStream = standard == null;
    try {
      OutputStream shared =
          standard == StandardStream.OUTPUT ? environment.out() : environment.err();
      out = new PrintStream(ownsStream ? Files.newOutputStream(file) : shared, true, UTF_8);
    } catch (IOException e) {
      throw Failure.usage("--trace: " + Failure.describe(e));
    }
  }

  @Override
  public void accept(String line) {
    out.println(SafeText.line(line));
  }

  /** Returns whether every line was written. A full disk must not stop the work on a card. */
  boolean finish() {
    if (ownsStream) {
      out.close();
    }
    return !out.checkError();
  }
}
