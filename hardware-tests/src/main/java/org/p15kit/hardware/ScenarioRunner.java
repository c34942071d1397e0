package org.p15kit.hardware;

import java.io.IOException;
import java.time.Clock;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import javax.smartcardio.CardTerminal;
import org.jspecify.annotations.Nullable;
import org.p15kit.cardio.connection.CardConnection;
import org.p15kit.pkcs15.Token;
import org.p15kit.pkcs15.TokenOptions;

/** One run of the scenarios on one card, and its report. */
final class ScenarioRunner {
  private static final int LINES_KEPT = 16;
  private static final int HEADER_DIGITS = 8;
  private static final int STATUS_DIGITS = 4;

  private final CardTerminal terminal;
  private final TokenOptions options;
  private final Consumer<String> report;
  private final Deque<String> lastExchanges = new ArrayDeque<>();
  private int commands;

  enum Verdict {
    PASSED,
    FAILED,
    NOT_RUN
  }

  ScenarioRunner(CardTerminal terminal, Clock clock, Consumer<String> report) {
    this.terminal = terminal;
    this.options = TokenOptions.defaults().withClock(clock).withTrace(this::recordExchange);
    this.report = report;
  }

  Verdict start(AllowList allowed, char @Nullable [] erasingPin) {
    line(
        "p15kit",
        Objects.toString(ScenarioRunner.class.getPackage().getImplementationVersion(), "unpacked"));
    line("system", property("os.name") + " " + property("os.version") + " " + property("os.arch"));
    line("Java", property("java.vendor") + " " + property("java.version"));
    line("reader", terminal.getName());
    List<String> names;
    try {
      names = identify();
    } catch (IOException | RuntimeException e) {
      return failed("identify", e);
    }
    String name = names.stream().filter(allowed::allows).findFirst().orElse(null);
    if (name == null) {
      line("NOT RUN", "The card was left as it is. The tests destroy all that it holds.");
      line("", "To allow that, add this line to " + allowed.file() + ": " + names.get(0));
      return Verdict.NOT_RUN;
    }
    for (Map.Entry<String, Token.Work<String>> scenario :
        new Scenarios(terminal, options, name, erasingPin).inOrder().entrySet()) {
      commands = 0;
      long start = System.nanoTime();
      try {
        String remark = scenario.getValue().run();
        long millis = (System.nanoTime() - start) / 1_000_000;
        line(scenario.getKey(), "ok %4d commands %6d ms  %s".formatted(commands, millis, remark));
      } catch (IOException | RuntimeException e) {
        return failed(scenario.getKey(), e);
      }
    }
    line("PASSED", "The card now has test keys and published PINs.");
    return Verdict.PASSED;
  }

  /** Returns the names by which the allow list may know the card, the most permanent first. */
  private List<String> identify() throws IOException {
    try (CardConnection connection = CardConnection.open(terminal)) {
      line("card", "ATR " + connection.atr() + ", " + connection.protocol());
    }
    try (Token token = Token.open(terminal, options)) {
      return token.transaction(
          () -> {
            List<String> names = new ArrayList<>();
            token.chipId().ifPresent(names::add);
            if (token.isInitialised()) {
              names.add(token.serial());
            }
            return names.isEmpty() ? List.of(AllowList.BLANK) : names;
          });
    }
  }

  private Verdict failed(String scenario, Exception cause) {
    line(scenario, cause instanceof IOException ? "" + cause.getMessage() : cause.toString());
    lastExchanges.forEach(exchange -> line("", exchange));
    line("FAILED", "Later scenarios were not run.");
    return Verdict.FAILED;
  }

  /** Keeps only headers and status words, since even a masked trace shows a card's labels. */
  private void recordExchange(String traced) {
    if (traced.startsWith(">")) {
      commands++;
      lastExchanges.add(traced.substring(0, "> ".length() + HEADER_DIGITS));
    } else if (traced.startsWith("<")) {
      lastExchanges.add("< " + traced.substring(traced.length() - STATUS_DIGITS));
    }
    if (lastExchanges.size() > LINES_KEPT) {
      lastExchanges.remove();
    }
  }

  private void line(String head, String text) {
    report.accept("%-12s %s".formatted(head, text.replaceAll("[\\p{Cc}\\p{Cf}]", "?")));
  }

  private static String property(String name) {
    return System.getProperty(name, "unknown");
  }
}
