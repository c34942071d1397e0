package org.p15kit.cardio.reader;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.p15kit.cardio.apdu.TransportException;
import org.p15kit.cardio.testing.Programs;

class LoadingTest {
  @Test
  void jnaIsLoadedOnFirstUseAndAMissingLibraryIsNamed() throws Exception {
    List<String> command = Programs.java(LoadingTest.class);
    command.addAll(1, List.of("-verbose:class", "-Dp15kit.pcsc.library=no-such-pcsc"));

    String[] output = Programs.run(command).split("--asking--", -1);

    assertThat(output[0]).contains("ReaderProvider").doesNotContain("com.sun.jna");
    assertThat(output[1])
        .contains("com.sun.jna")
        .doesNotContain("sun.security.smartcardio")
        .contains(
            "NO_LIBRARY The PC/SC library cannot be loaded (no-such-pcsc). On Linux, install");
  }

  @Test
  void theDefaultIsLoadedOnFirstUseAndFallsBackToTheJdk() throws Exception {
    List<String> command = Programs.java(LoadingTest.class);
    command.addAll(1, List.of("-verbose:class", "-Dp15kit.pcsc.library=no-such-pcsc"));
    // The JDK's provider gets no library either, so that no real reader is asked.
    command.add(1, "-Dsun.security.smartcardio.library=no-such-pcsc");
    command.add("default");

    String[] output = Programs.run(command).split("--asking--", -1);

    assertThat(output[0]).doesNotContain("com.sun.jna");
    assertThat(output[1]).contains("sun.security.smartcardio", "default JDK");
  }

  public static void main(String[] arguments) throws Exception {
    Readers readers =
        arguments.length == 0 ? Readers.system(ReaderProvider.NATIVE) : Readers.system();
    System.out.println("--asking--");
    try {
      readers.list();
    } catch (TransportException e) {
      System.out.println(e.reason() + " " + e.getMessage());
    }
    System.out.println("default " + ReaderProvider.platformDefault());
  }
}
