package org.p15kit.tool.cli.options;

import java.io.IOException;
import org.p15kit.pkcs15.model.UnreadableException;
import org.p15kit.tool.cli.console.Invocation;
import org.p15kit.tool.common.ExitCode;
import org.p15kit.tool.common.Failure;
import org.p15kit.tool.common.OutputGuard;

/** A subcommand. It declares its options as fields, and its help in its constructor. */
public abstract class CliCommand extends OptionGroup {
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

  /** Gives every {@link Option} its value, once picocli has matched the command line. */
  public void parseValues() throws Failure {
    for (Option<?> option : state.options) {
      option.parse();
    }
  }

  /** Returns the guard of the files that the parsed values name. */
  public OutputGuard outputGuard() throws IOException {
    return state.outputGuard();
  }

  public ExitCode execute(Invocation invocation) throws IOException {
    state.invocation = invocation;
    try {
      run();
      return exitCode;
    } catch (UnreadableException e) {
      // A soft token is a file, so damage to it is bad input and not a card error.
      throw invocation.usesSoftToken() ? new Failure(ExitCode.INPUT, Failure.describe(e), e) : e;
    }
  }
}
