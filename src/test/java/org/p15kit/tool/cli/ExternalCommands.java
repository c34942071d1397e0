package org.p15kit.tool.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import org.p15kit.tool.cli.Shell.Result;

/** Runs other programs, and p15 itself as a process. */
public final class ExternalCommands {
  private ExternalCommands() {}

  public static Result run(Path folder, Map<String, String> environment, Object... command) {
    ProcessBuilder builder = new ProcessBuilder(Shell.flatten(command)).directory(folder.toFile());
    builder.environment().putAll(environment);
    try {
      Path out = Files.createTempFile("out", null);
      Path err = Files.createTempFile("err", null);
      Process process = builder.redirectOutput(out.toFile()).redirectError(err.toFile()).start();
      try {
        process.getOutputStream().close();
        assertThat(process.waitFor(10, TimeUnit.MINUTES)).as("%s ends", builder.command()).isTrue();
        return new Result(process.exitValue(), Files.readString(out), Files.readString(err));
      } finally {
        process.destroy();
        Files.delete(out);
        Files.delete(err);
      }
    } catch (IOException | InterruptedException e) {
      throw new AssertionError("Cannot run " + builder.command(), e);
    }
  }

  public static String output(Path folder, Object... command) {
    return run(folder, Map.of(), command).ok().out().strip();
  }
}
