package org.p15kit.tool.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import java.util.zip.ZipFile;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.p15kit.tool.cli.Shell.Result;

/** The archives that {@code mvn package} leaves, unpacked where a user might put them. */
@DisabledOnOs(value = OS.WINDOWS, disabledReason = "runs the POSIX launcher")
class DistributionIT extends CommandFixture {
  private static final String NAME = "p15kit-" + System.getProperty("p15kit.version");
  private static final Path TARGET = ROOT.resolve("src/target");

  @TempDir Path temporary;
  private Path home;

  @BeforeEach
  void unpack() throws IOException {
    Path parent = Files.createDirectory(folder.resolve("my programs"));
    ExternalCommands.output(parent, "tar", "xzf", TARGET.resolve(NAME + ".tar.gz"));
    home = parent.resolve(NAME);
    Files.createSymbolicLink(folder.resolve("p15"), folder.relativize(home.resolve("bin/p15")));
  }

  private Result sh(String javaHome, String cache, String line) {
    Map<String, String> environment =
        Map.ofEntries(
            Map.entry("JAVA_HOME", javaHome),
            Map.entry("P15_CACHE", cache),
            Map.entry("P15_JAVA_OPTS", "-Djava.io.tmpdir=" + temporary),
            Map.entry("LC_ALL", "C"),
            Map.entry("SAMPLE", home + "/examples/demo.pskc"));
    return ExternalCommands.run(folder, environment, "sh", "-c", line);
  }

  /** A Java 25 that is installed beside this one is tried too, with the same cache. */
  @Test
  void itRunsTheMainJobWithoutAWarning() throws IOException {
    String cache = folder.resolve("a cache").toString();
    List<String> javas = javas();
    for (int i = 0; i < javas.size(); i++) {
      String card = " --card 'sim:a card' --pin pass:123456";
      String pins = " --puk pass:11223344 --so-pin pass:55667788";
      String java = javas.get(i);
      assertThat(sh(java, cache, "./p15 personalise \"$SAMPLE\" --init" + card + pins).ok().err())
          .isEmpty();
      assertThat(sh(java, cache, "./p15 otp vpn" + card))
          .isEqualTo(new Result(0, VPN_CODES.get(i) + "\n", ""));
      String batch = "./p15 batch \"$SAMPLE\" --ledger l --init --card sim:b --pin pass:1234";
      assertThat(sh(java, cache, batch).ok().err()).doesNotContain("WARNING");
    }
    assertThat(temporary).isEmptyDirectory();
    try (Stream<Path> archives = Files.list(Path.of(cache))) {
      assertThat(archives)
          .hasSameSizeAs(javas)
          .allSatisfy(file -> assertThat(file).isNotEmptyFile());
    }
  }

  @Test
  void aTraceOnStandardOutputAddsToItsLog() {
    String run = "./p15 init --pin pass:1234 --card sim:c --trace /dev/stdout >>log";
    String line = "echo 0123456789abcdef >log && " + run + " && cat log";

    assertThat(sh(System.getProperty("java.home"), "/dev/null/cache", line).ok().out())
        .startsWith("0123456789abcdef\n> 00A4")
        .contains("\nInitialised card");
  }

  @Test
  void itNeedsNoCacheAndNoLocale() {
    String java = System.getProperty("java.home");
    String name = "\"$(printf 'Zo\\303\\253')\"";
    String init = "./p15 init --pin pass:1234 --card sim:" + name + " --label " + name;
    sh(java, "/dev/null/cache", init).ok();
    Result list = sh(java, "/dev/null/cache", "./p15 list --card sim:" + name + " && rm Zo*").ok();
    assertThat(list.out()).contains("(Zoë)");
    assertThat(list.err()).isEmpty();
    assertThat(sh(java, "/dev/null/cache", "./p15 --version").out().strip())
        .isEqualTo(NAME.replaceFirst("-", " "));
  }

  @Test
  void bothArchivesHoldTheLaunchersManualsAndCompletion() throws IOException {
    try (ZipFile zip = new ZipFile(TARGET.resolve(NAME + ".zip").toFile())) {
      for (String file :
          List.of(
              "bin/p15",
              "bin/p15.cmd",
              "bin/p15.ps1",
              "lib/p15kit.jar",
              "lib/" + NAME.replace("p15kit", "ber") + ".jar",
              "share/man/man1/p15.1",
              "share/man/man1/p15-keys-show.1",
              "share/bash-completion/completions/p15")) {
        assertThat(home.resolve(file)).isNotEmptyFile();
        assertThat(zip.getEntry(NAME + "/" + file)).as(file).isNotNull();
      }
    }
    String complete =
        "source share/bash-completion/completions/p15; COMP_WORDS=(p15 keys show --rev); COMP_CWORD=3;"
            + " COMP_LINE='p15 keys show --rev'; _complete_p15; echo $COMPREPLY";
    assertThat(ExternalCommands.output(home, "bash", "-c", complete)).isEqualTo("--reveal");
  }

  @ParameterizedTest
  @ValueSource(strings = {"ber", "card-io", "key-package", "apdu-sim", "pkcs15"})
  void eachLibraryHasSourcesAndJavadoc(String module) {
    String jar = module + "/target/" + NAME.replace("p15kit", module);
    assertThat(ROOT.resolve(jar + "-sources.jar")).isNotEmptyFile();
    assertThat(ROOT.resolve(jar + "-javadoc.jar")).isNotEmptyFile();
  }

  private static List<String> javas() throws IOException {
    Path own = Path.of(System.getProperty("java.home"));
    List<String> javas = new ArrayList<>(List.of(own.toString()));
    try (Stream<Path> siblings = Files.list(own.getParent())) {
      siblings
          .filter(jdk -> jdk.getFileName().toString().matches(".*\\D25\\b.*") && !jdk.equals(own))
          .filter(jdk -> Files.isExecutable(jdk.resolve("bin/java")))
          .findFirst()
          .ifPresent(jdk -> javas.add(jdk.toString()));
    }
    return javas;
  }
}
