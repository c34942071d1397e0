package org.p15kit.tool.cli;

import static org.p15kit.tool.cli.options.Option.nameOf;

import java.nio.file.Path;
import java.util.List;
import org.p15kit.tool.cli.options.CliCommand;
import org.p15kit.tool.cli.options.Option;
import org.p15kit.tool.cli.options.OptionGroup;
import org.p15kit.tool.common.Failure;
import org.p15kit.tool.common.OutputKind;
import picocli.CommandLine;
import picocli.CommandLine.MissingParameterException;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.OverwrittenOptionException;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.UnmatchedArgumentException;

/** Parses the arguments of one command, adding the options that every command has. */
final class CommandParser extends OptionGroup {
  final CliCommand command;
  final Option<Boolean> json = flag("--json", "Print the result as JSON.");
  final Option<Path> trace =
      file("--trace", "FILE", "Write the APDUs to a file, with secrets masked.")
          .asOutput(OutputKind.TRACE);

  CommandParser(Subcommand subcommand) {
    this(subcommand, subcommand.constructor().get());
  }

  private CommandParser(Subcommand subcommand, CliCommand command) {
    super(command);
    this.command = command;
    flag("--debug", "Show the stack trace of an error.");
    spec().name("p15 " + subcommand.words());
    spec()
        .addOption(
            OptionSpec.builder("-h", "--help")
                .usageHelp(true)
                .order(Integer.MAX_VALUE)
                .description("Show this help.")
                .build());
  }

  /** Gives the options their values, and returns false if only help is wanted. */
  boolean parse(List<String> arguments) throws Failure {
    try {
      CommandLine parser = new CommandLine(spec()).setExpandAtFiles(false);
      if (parser.parseArgs(arguments.toArray(new String[0])).isUsageHelpRequested()) {
        return false;
      }
    } catch (ParameterException e) {
      throw Failure.usage(describe(e) + " See " + spec().name() + " --help.");
    }
    command.parseValues();
    return true;
  }

  /** picocli's own messages quote the arguments, and any of them could be a secret. */
  private static String describe(ParameterException error) {
    if (error instanceof UnmatchedArgumentException e) {
      String name = e.getUnmatched().get(0).split("[=:]", 2)[0];
      if (!name.matches("--[a-z-]+|-[a-zA-Z]")) {
        return e.isUnknownOption() ? "There is no such option." : "There are too many arguments.";
      }
      List<String> similar = e.getSuggestions();
      String guess = similar.isEmpty() ? "" : " Did you mean " + String.join(" or ", similar) + "?";
      return "There is no option " + name + "." + guess;
    } else if (error instanceof MissingParameterException e) {
      ArgSpec missing = e.getMissing().get(0);
      return (missing.isOption() ? nameOf(missing) + " " : "")
          + missing.paramLabel()
          + " is needed.";
    } else if (error instanceof OverwrittenOptionException e) {
      return nameOf(e.getOverwritten()) + " is given twice.";
    }
    ArgSpec arg = error.getArgSpec();
    return arg == null
        ? "The arguments are not understood."
        : nameOf(arg) + " takes no such value.";
  }
}
