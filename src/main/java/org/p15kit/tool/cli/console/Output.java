package org.p15kit.tool.cli.console;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonGenerator;
import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.PrintStream;
import java.io.Writer;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import org.apache.commons.io.output.ProxyOutputStream;
import org.p15kit.keys.model.Progress;
import org.p15kit.tool.common.ExitCode;
import org.p15kit.tool.common.Failure;
import org.p15kit.tool.common.SafeText;

/**
 * Results on standard output, all else on standard error, and no control code on either. A command
 * gives its result both as {@link #json} and as text, and only the form that was asked for appears.
 */
public final class Output {
  private static final long QUIET_NANOS = 300_000_000;

  private final CliEnvironment environment;
  private final boolean json;
  private final OutputStream stream;
  private final Writer out;
  private final PrintStream err;
  private boolean showsProgress;
  private final long start = System.nanoTime();
  private int progressWidth;

  public Output(CliEnvironment environment, boolean json) {
    this.environment = environment;
    this.json = json;
    stream = new ResultStream();
    out = new BufferedWriter(new OutputStreamWriter(stream, json ? UTF_8 : environment.charset()));
    err = new PrintStream(environment.err(), true, environment.charset());
    showsProgress = environment.errIsTerminal();
  }

  /** Returns a number with its noun, such as "1 key" or "2 keys". */
  public static String count(long number, String noun) {
    return number + " " + noun + (number == 1 ? "" : "s");
  }

  /** Returns how commands and JSON spell a constant, such as {@code public-key}. */
  public static String word(Enum<?> constant) {
    return constant.name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  public boolean isJson() {
    return json;
  }

  /** Prints a line of the text result. It may wait in a buffer until {@link #flush}. */
  public synchronized void line(String text) throws IOException {
    if (!json) {
      clearProgress();
      out.write(SafeText.line(text) + System.lineSeparator());
    }
  }

  /** Prints rows as a table. Each column is given as {@code field:Heading}. */
  public void table(List<JsonObject> rows, String... columns) throws IOException {
    new TextTable(columns).print(this, rows);
  }

  public synchronized void json(JsonObject fields) throws IOException {
    if (json) {
      JsonGenerator generator = startJson();
      JsonOutput.write(generator, fields);
      endJson(generator);
    }
  }

  /** Starts a document that is too large to hold. */
  public synchronized JsonGenerator startJson() throws IOException {
    clearProgress();
    return JsonOutput.generator(out);
  }

  public synchronized void endJson(JsonGenerator generator) throws IOException {
    generator.flush();
    out.write('\n');
  }

  /** Prints bytes as they are, or in hex on a terminal. */
  public synchronized void bytes(byte[] value) throws IOException {
    if (environment.outIsTerminal()) {
      line(HexFormat.of().formatHex(value));
    } else if (!json) {
      flush();
      stream.write(value);
    }
  }

  public synchronized void flush() throws IOException {
    clearProgress();
    out.flush();
  }

  /** Tells the user something that is not a result. */
  public synchronized void note(String text) {
    clearProgress();
    err.println(SafeText.line(text));
  }

  /** Prints a note that must not get lost, and fails if it cannot. */
  public synchronized void noteOrFail(String text) throws Failure {
    note(text);
    if (err.checkError()) {
      throw Failure.usage("Standard error cannot be written to.");
    }
  }

  public void warn(String warning) {
    note("Warning: " + warning);
  }

  /** Prints the warnings of a text result. A JSON result has a field for them. */
  public void warnings(List<String> warnings) throws IOException {
    if (!json) {
      flush();
      warnings.forEach(this::warn);
    }
  }

  /** Returns a listener that shows on a terminal how far a job on a key file has come. */
  public Progress keyProgress(String job) {
    return (keys, fraction) -> progress(job + ": " + Math.round(fraction * 100) + "%");
  }

  /** Redraws the line of progress, if there is a terminal and the job is a long one. */
  public synchronized void progress(String text) {
    if (showsProgress && System.nanoTime() - start > QUIET_NANOS) {
      err.print("\r" + text + " ".repeat(Math.max(0, progressWidth - text.length())));
      progressWidth = Math.max(progressWidth, text.length());
    }
  }

  /** Stops showing progress if results are about to be printed on the same terminal. */
  public synchronized void stopProgress() {
    clearProgress();
    showsProgress &= !environment.outIsTerminal();
  }

  private void clearProgress() {
    if (progressWidth > 0) {
      err.print("\r" + " ".repeat(progressWidth) + "\r");
      progressWidth = 0;
    }
  }

  /** Standard output, whose failures distinguish a closed pipe from a full disk. */
  private final class ResultStream extends ProxyOutputStream {
    ResultStream() {
      super(environment.out());
    }

    @Override
    protected void handleIOException(IOException e) throws Failure {
      ExitCode code = environment.outIsPipe() ? ExitCode.CLOSED_PIPE : ExitCode.INPUT;
      throw new Failure(code, "Cannot write the result: " + Failure.describe(e), e);
    }
  }
}
