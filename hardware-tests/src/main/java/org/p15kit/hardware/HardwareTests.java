package org.p15kit.hardware;

import java.io.Console;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Clock;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.function.Consumer;
import javax.smartcardio.CardTerminal;
import org.p15kit.cardio.reader.ReaderProvider;
import org.p15kit.cardio.reader.Readers;

/** Runs the scenarios on the card in a reader. */
public final class HardwareTests {
  private static final String USAGE =
      """
      Usage: java -jar hardware-tests.jar [OPTION]...
      Erases and tests the card in a reader, if it is on the allow list, and prints a report.
        --reader NAME       a reader's number or part of its name (default: the one with a card)
        --allow-list FILE   one card to a line (default: .p15kit-test-cards in your home folder)
        --pcsc native|jdk   how to reach the smart card service
        --ask-so-pin        ask for the SO PIN of a card that these tests did not initialise
      Exit status: 0 passed, 1 failed, 2 not run.""";

  private HardwareTests() {}

  /** Takes the options that {@code --help} shows. */
  public static void main(String[] arguments) {
    System.exit(
        switch (run(List.of(arguments), System.out::println, System.err::println)) {
          case PASSED -> 0;
          case FAILED -> 1;
          case NOT_RUN -> 2;
        });
  }

  static ScenarioRunner.Verdict run(
      List<String> arguments, Consumer<String> out, Consumer<String> err) {
    String reader = null;
    Path list = Path.of(System.getProperty("user.home"), ".p15kit-test-cards");
    Readers readers = Readers.system();
    char[] soPin = null;
    try {
      for (Iterator<String> rest = arguments.iterator(); rest.hasNext(); ) {
        switch (rest.next()) {
          case "--reader" -> reader = value(rest);
          case "--allow-list" -> list = Path.of(value(rest));
          case "--pcsc" -> readers = Readers.system(provider(value(rest)));
          case "--ask-so-pin" -> soPin = askSoPin();
          default -> throw new IOException(USAGE);
        }
      }
      CardTerminal terminal = reader == null ? readers.onlyWithCard() : readers.find(reader);
      return new ScenarioRunner(terminal, Clock.systemUTC(), out)
          .start(AllowList.read(list), soPin);
    } catch (IOException e) {
      err.accept(e.getMessage());
      return ScenarioRunner.Verdict.NOT_RUN;
    } finally {
      if (soPin != null) {
        Arrays.fill(soPin, '\0');
      }
    }
  }

  private static String value(Iterator<String> rest) throws IOException {
    if (!rest.hasNext()) {
      throw new IOException(USAGE);
    }
    return rest.next();
  }

  private static ReaderProvider provider(String name) throws IOException {
    return Arrays.stream(ReaderProvider.values())
        .filter(provider -> provider.name().equalsIgnoreCase(name))
        .findFirst()
        .orElseThrow(() -> new IOException(USAGE));
  }

  @SuppressWarnings("SystemConsoleNull") // It can be null on Java 17 and 25.
  private static char[] askSoPin() throws IOException {
    Console console = System.console();
    char[] pin = console == null ? null : console.readPassword("The card's present SO PIN: ");
    if (pin == null) {
      throw new IOException("Asking for the SO PIN takes a terminal. Run without redirection.");
    }
    return pin;
  }
}
