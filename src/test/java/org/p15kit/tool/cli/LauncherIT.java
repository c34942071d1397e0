package org.p15kit.tool.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.p15kit.tool.cli.Shell.Result;

/** {@code ./p15} in a copy of the sources that has never been built. */
@Tag("external")
class LauncherIT extends CommandFixture {
  @Test
  void theReadmesCommandsBuildOnceAndRun() throws Exception {
    Path clone = Files.createDirectory(folder.resolve("a clone"));
    String copy = "tar cf - --exclude=target --exclude='*.card' .mvn * | tar xf - -C \"$0\"";
    ExternalCommands.output(ROOT, "sh", "-c", copy, clone);
    Path link = Files.createSymbolicLink(folder.resolve("p15"), clone.resolve("p15"));

    CompletableFuture<Result> rival =
        CompletableFuture.supplyAsync(
            () -> ExternalCommands.run(folder, Map.of(), link, "--version"));
    Result first = readme(clone, "personalise").ok();
    assertThat(first.out()).startsWith("Initialised card");
    assertThat(first.err().lines()).allMatch(line -> line.startsWith("Generated "));
    assertThat(rival.get().ok().out()).matches("p15kit \\S+\n");

    Path stamp = clone.resolve("src/target/run/stamp");
    FileTime built = Files.getLastModifiedTime(stamp);
    Path help = clone.resolve("src/main/java/org/p15kit/tool/cli/Help.java");
    Files.writeString(help, Files.readString(help));
    assertThat(readme(clone, "otp")).isEqualTo(new Result(0, VPN_CODES.get(0) + "\n", ""));
    assertThat(Files.getLastModifiedTime(stamp)).as("the same sources").isEqualTo(built);

    Files.writeString(help, Files.readString(help).replace("Exit codes:", "Rebuilt:"));
    assertThat(ExternalCommands.output(folder, link, "--help")).contains("Rebuilt:");
  }

  private static Result readme(Path clone, String command) throws IOException {
    String line =
        Files.readAllLines(ROOT.resolve("README.md")).stream()
            .filter(text -> text.strip().startsWith("./p15 " + command))
            .findFirst()
            .orElseThrow();
    return ExternalCommands.run(clone, Map.of(), "sh", "-c", line);
  }
}
