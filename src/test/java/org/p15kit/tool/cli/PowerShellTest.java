package org.p15kit.tool.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** {@code p15.ps1} under PowerShell, with a Java that prints its arguments. */
@Tag("external")
class PowerShellTest extends CommandFixture {
  @Test
  void everyArgumentAndTheExitCodeArriveWhole() throws IOException {
    assumeTrue(
        ExternalCommands.run(folder, Map.of(), "sh", "-c", "command -v pwsh").exit() == 0,
        "pwsh is not on the path; Debian has no package of it");
    Path home = folder.resolve("my java");
    Path java = Files.createDirectories(home.resolve("bin")).resolve("java");
    Files.writeString(java, "#!/bin/sh\nprintf '%s\\n' \"$@\"\nexit 4\n");
    assertThat(java.toFile().setExecutable(true)).isTrue();
    String url = "jdbc:postgresql://db/cards?user=a&sslmode=verify-full";
    String pin = "pass:1&2|3^4%PATH%\\\"5 \\";
    String call =
        "& $env:LAUNCHER --ledger '%s' --pin '%s' '' 007 1e5 pem,cbc -o x".formatted(url, pin);
    Path script = write("call.ps1", call + "\nexit $LASTEXITCODE\n");
    Map<String, String> environment =
        Map.of("JAVA_HOME", home.toString(), "LAUNCHER", ROOT + "/src/main/dist/bin/p15.ps1");

    Shell.Result result =
        ExternalCommands.run(folder, environment, "pwsh", "-NoProfile", "-File", script);

    List<String> arguments = result.out().lines().toList();
    assertThat(arguments.subList(arguments.indexOf("-jar") + 2, arguments.size()))
        .containsExactly("--ledger", url, "--pin", pin, "", "007", "1e5", "pem,cbc", "-o", "x");
    assertThat(result.exit()).isEqualTo(4);
  }
}
