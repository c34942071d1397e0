package org.p15kit.tool.cli.options;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.p15kit.pkcs15.model.UnreadableException;
import org.p15kit.tool.cli.console.Invocation;
import org.p15kit.tool.common.ExitCode;
import org.p15kit.tool.common.Failure;
import org.p15kit.tool.common.OutputGuard;
import org.p15kit.tool.common.OutputKind;
import org.p15kit.tool.common.card.CardAddress;
import picocli.CommandLine.Model.CommandSpec;

/** A subcommand. It declares its options as fields, and its help in its constructor. */
public abstract class CliCommand extends OptionGroup {
  final CommandSpec spec = CommandSpec.create();
  final List<Option<?>> options = new ArrayList<>();
  final List<SecretOption> secrets = new ArrayList<>();
  @Nullable Invocation invocation;
  private @Nullable Option<Boolean> force;
  private ExitCode exitCode = ExitCode.DONE;

  /** Does the job. Whatever it throws becomes one line on standard error, and an exit code. */
  protected abstract void run() throws IOException;

  /** Sets the paragraphs of the help that follow the summary. */
  protected void describe(String... paragraphs) {
    spec().usageMessage().description(paragraphs);
  }

  /** Sets the command lines that end the help. */
  protected void examples(String... lines) {
    spec().usageMessage().footerHeading("%nExamples:%n").footer(lines);
  }

  /** Sets the exit code of a run that prints its result and yet is not a success. */
  protected void exitWith(ExitCode code) {
    exitCode = code;
  }

  /** Declares the flag that lets an output replace a file that may hold keys. */
  protected void forcedBy(Option<Boolean> flag) {
    force = flag;
  }

  /** Adds the outputs that no option names by a plain path. */
  protected void addDerivedOutputs(OutputGuard guard) throws IOException {}

  /** Gives every {@link Option} its value, once picocli has matched the command line. */
  public void parseValues() throws Failure {
    for (Option<?> option : options) {
      option.parse();
    }
  }

  /**
   * Returns the guard of the files that the parsed values name. Each is an input unless it was
   * declared as an output, so that no new option can be forgotten.
   */
  public OutputGuard outputGuard() throws IOException {
    OutputGuard guard = new OutputGuard();
    if (force != null) {
      guard.forcedBy(force.name(), force.isGiven());
    }
    for (SecretOption secret : secrets) {
      guard.reads(secret.name(), secret.file());
    }
    addDerivedOutputs(guard);
    for (Option<?> option : options) {
      for (Object value : option.all()) {
        if (value instanceof Path file && option.outputKind != null) {
          guard.writes(option.name(), file, option.outputKind);
        } else if (value instanceof Path file) {
          guard.reads(option.name(), file);
        } else if (value instanceof CardAddress card && card.kind() != CardAddress.Kind.READER) {
          guard.writes(option.name(), card.file(), OutputKind.CARD);
        }
      }
    }
    return guard;
  }

  public ExitCode execute(Invocation current) throws IOException {
    invocation = current;
    try {
      run();
      return exitCode;
    } catch (UnreadableException e) {
      // A soft token is a file, so damage to it is bad input and not a card error.
      throw options.stream().anyMatch(CliCommand::isSoftToken) ? Failure.of(ExitCode.INPUT, e) : e;
    }
  }

  private static boolean isSoftToken(Option<?> option) {
    return option.orNull() instanceof CardAddress card && card.kind() == CardAddress.Kind.TOKEN;
  }
}
