package org.p15kit.tool.cli;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.p15kit.tool.cli.console.CliEnvironment;
import org.p15kit.tool.cli.console.Invocation;
import org.p15kit.tool.cli.console.Output;
import org.p15kit.tool.cli.console.TraceFile;
import org.p15kit.tool.common.AbandonedFiles;
import org.p15kit.tool.common.ExitCode;
import org.p15kit.tool.common.Failure;
import org.p15kit.tool.common.OutputGuard;

/** Finds the command among the arguments, runs it, and reports how it ended. */
public final class Main {
  private static final Set<String> FLAGS =
      Set.of("--json", "--debug", "--help", "-h", "--version", "-V");

  private final CliEnvironment environment;
  private final List<String> arguments;
  private Output out;
  private @Nullable OptionHints hints;

  private Main(CliEnvironment environment, List<String> arguments) {
    this.environment = environment;
    this.arguments = new ArrayList<>(arguments);
    out = new Output(environment, false);
  }

  /** Runs {@code p15}. */
  public static void main(String[] arguments) {
    // Spares picocli the search for classes that no option needs.
    System.setProperty("picocli.converters.excludes", "java.sql.*,java.time.*");
    System.setProperty("picocli.disable.closures", "true");
    System.exit(run(new CliEnvironment(), List.of(arguments)));
  }

  static int run(CliEnvironment environment, List<String> arguments) {
    Main main = new Main(environment, arguments);
    try {
      ExitCode code = main.dispatch();
      main.out.flush();
      return code.number;
    } catch (IOException | RuntimeException | VirtualMachineError | LinkageError e) {
      return main.report(e).number;
    }
  }

  private ExitCode dispatch() throws IOException {
    CmdLauncher.requireWholeArguments(environment);
    String words = takeWord();
    if (words.equals("help")) {
      words = takeWord();
      arguments.add("--help");
    }
    String group = Subcommand.inGroup(words).isEmpty() ? "" : words;
    if (!group.isEmpty()) {
      words = (group + " " + takeWord()).strip();
    }
    Subcommand subcommand = Subcommand.named(words);
    if (subcommand != null) {
      return execute(subcommand);
    } else if (words.isEmpty() && (arguments.contains("--version") || arguments.contains("-V"))) {
      out.line("p15kit " + Help.version());
    } else if (words.equals(group) && (arguments.contains("--help") || arguments.contains("-h"))) {
      Help.overview(out, group);
    } else {
      List<String> known = new ArrayList<>();
      for (Subcommand each : Subcommand.inGroup(group)) {
        known.add(each.words().split(" ", -1)[group.isEmpty() ? 0 : 1]);
      }
      throw Failure.usage(
          "%s: %s. See p15 %s."
              .formatted(
                  words.equals(group) ? "Name a command" : "There is no such command. Choose from",
                  String.join(", ", known.stream().distinct().toList()),
                  (group + " --help").strip()));
    }
    return ExitCode.DONE;
  }

  /** Removes and returns the first argument that is no option. Options may precede the command. */
  private String takeWord() {
    int next = 0;
    while (next < arguments.size() && arguments.get(next).startsWith("-")) {
      String option = arguments.get(next);
      next += FLAGS.contains(option) || option.contains("=") ? 1 : 2;
    }
    return next < arguments.size() ? arguments.remove(next) : "";
  }

  private ExitCode execute(Subcommand subcommand) throws IOException {
    CommandParser parser = new CommandParser(subcommand);
    hints = new OptionHints(subcommand, parser.spec());
    if (!parser.parse(arguments)) {
      Help.command(out, subcommand);
      return ExitCode.DONE;
    }
    out = new Output(environment, parser.json.isGiven());
    OutputGuard guard = parser.command.outputGuard();
    AbandonedFiles.remove(guard.files());
    guard.check();
    TraceFile trace =
        parser.trace.isGiven() ? new TraceFile(parser.trace.get(), environment) : null;
    try (Invocation invocation = new Invocation(environment, out, guard, trace)) {
      return parser.command.execute(invocation);
    }
  }

  private ExitCode report(Throwable thrown) {
    Failure failure = Failure.of(thrown);
    if (failure.exitCode() == ExitCode.CLOSED_PIPE) {
      out.stopProgress();
      return ExitCode.CLOSED_PIPE;
    }
    String message = hints == null ? failure.getMessage() : hints.addTo(failure);
    out.note("p15: " + message);
    if (arguments.contains("--debug")) {
      StringWriter trace = new StringWriter();
      thrown.printStackTrace(new PrintWriter(trace));
      trace.toString().replace("\t", "    ").lines().forEach(out::note);
    }
    return failure.exitCode();
  }
}
