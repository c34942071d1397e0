package org.p15kit.tool.cli.console;

import java.io.IOException;
import org.jspecify.annotations.Nullable;
import org.p15kit.keys.crypto.Wiper;
import org.p15kit.tool.common.Failure;
import org.p15kit.tool.common.OutputGuard;
import org.p15kit.tool.common.SafeText;

/** One run of a command: its output, its questions, and the secrets to wipe when it ends. */
public final class Invocation implements AutoCloseable {
  /** The ways to give a secret, as help and errors name them. */
  public static final String SECRET_FORMS = "pass:TEXT, env:NAME or file:PATH";

  public final CliEnvironment environment;
  public final Output out;

  /** The guard that has checked the command's files. */
  public final OutputGuard outputGuard;

  /** Where APDUs are to be reported, if anywhere. */
  public final @Nullable TraceFile trace;

  /** Wipes what is added to it when the command ends. */
  public final Wiper secrets = new Wiper();

  public Invocation(
      CliEnvironment environment, Output out, OutputGuard outputGuard, @Nullable TraceFile trace) {
    this.environment = environment;
    this.out = out;
    this.outputGuard = outputGuard;
    this.trace = trace;
  }

  public boolean canAsk() {
    return environment.canAsk();
  }

  public char[] askSecret(String prompt) throws IOException {
    return secrets.add(ask(prompt, false));
  }

  public String askText(String prompt) throws IOException {
    return new String(ask(prompt, true)).strip();
  }

  /** Asks for confirmation if there is a terminal, and fails unless the answer is yes. */
  public void confirm(String question) throws IOException {
    if (canAsk() && !askText(question + " [y/N] ").matches("(?i)y(es)?")) {
      throw Failure.usage("Nothing was changed.");
    }
  }

  @Override
  public void close() {
    secrets.close();
    outputGuard.markWritten();
    if (trace != null && !trace.finish()) {
      out.warn("the trace could not be written to its end.");
    }
  }

  private char[] ask(String prompt, boolean echo) throws IOException {
    out.flush();
    char[] answer = environment.ask(SafeText.line(prompt), echo);
    if (answer == null || answer.length == 0) {
      throw Failure.usage("Nothing was typed, so nothing was done.");
    }
    return answer;
  }
}
