package org.p15kit.tool.common;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.p15kit.pkcs15.Token;
import org.p15kit.tool.cli.CommandFixture;
import org.p15kit.tool.cli.Main;
import org.p15kit.tool.cli.Shell;

/** What a killed run leaves is gone after the next one, even if that only reads. */
class AbandonedFilesTest extends CommandFixture {
  @Test
  void aCommandRemovesWhatLiesBesideItsFiles() throws IOException {
    Path keys = Files.copy(DEMO, folder.resolve("keys.pskc"));
    Path abandoned = Files.copy(DEMO, folder.resolve(".p15-4711.tmp"));

    p15.run("keys", "show", abandoned).ok();
    assertThat(abandoned).as("a file that the user names").exists();
    p15.run("keys", "show", keys).ok();

    assertThat(folder.toFile().list()).containsExactly("keys.pskc");
  }

  @Test
  void openingASoftTokenRemovesItsAbandonedCopy() throws IOException {
    Path token = folder.resolve("token");
    p15.run("init", "--card", "token:" + token, "--pin", "pass:long enough").ok();
    Path abandoned = Files.copy(token, folder.resolve(".p15-4711.tmp"));

    Token.open(token).close();

    assertThat(abandoned).doesNotExist();
  }

  @Test
  void aKilledWindowsScratchFolderGoesAndALiveOnesStays() throws Exception {
    Process killed = java(Window.class).start();
    Path abandoned = Path.of(killed.inputReader().readLine());
    Path ofVersion1 = Files.createDirectory(folder.resolve("p15kit-rehearsal-4711"));
    Files.writeString(ofVersion1.resolve("pin-letters.csv"), "secret");
    Path notOurs = Files.createDirectory(folder.resolve("p15kit-rehearsal-notes"));
    try (ScratchFolder live = ScratchFolder.create(folder)) {
      assertThat(abandoned).isNotEmptyDirectory();
      killed.destroyForcibly().waitFor();

      assertThat(java(Main.class, "keys", "show", DEMO).start().waitFor()).isZero();

      assertThat(List.of(abandoned, ofVersion1)).noneMatch(Files::exists);
      assertThat(live.path()).exists();
    }
    assertThat(folder.toFile().listFiles()).containsExactly(notOurs.toFile());
  }

  private ProcessBuilder java(Class<?> main, Object... arguments) {
    return new ProcessBuilder(
        Shell.flatten(
            Path.of(System.getProperty("java.home"), "bin", "java"),
            List.of("-Djava.io.tmpdir=" + folder, "-cp", System.getProperty("java.class.path")),
            main.getName(),
            List.of(arguments)));
  }

  static final class Window {
    public static void main(String[] arguments) throws IOException {
      try (ScratchFolder scratch = ScratchFolder.create(ScratchFolder.systemParent())) {
        Files.writeString(scratch.path().resolve("pin-letters.csv"), "secret");
        System.out.println(scratch.path());
        System.in.readAllBytes();
      }
    }
  }
}
