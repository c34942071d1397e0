package org.p15kit.tool.cli.console;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.Charset;
import org.jspecify.annotations.Nullable;
import org.p15kit.cardio.reader.ReaderProvider;
import org.p15kit.cardio.reader.Readers;

/** The streams, terminal, variables and readers of the process. Tests replace it. */
public interface CliEnvironment {
  OutputStream out();

  OutputStream err();

  /** Returns the encoding of text for people. */
  Charset charset();

  @Nullable String variable(String name);

  /** Returns the readers of a provider, or with null those of the default one. */
  Readers readers(@Nullable ReaderProvider provider);

  /** Tells whether there is a terminal to prompt on. */
  boolean canAsk();

  /** Tells whether standard output is a terminal, which must not get raw bytes. */
  boolean outIsTerminal();

  /** Tells whether standard error is a terminal, on which a line can be redrawn. */
  boolean errIsTerminal();

  /** Shows a prompt and reads a line; null at the end of the input. */
  char @Nullable [] ask(String prompt, boolean echo) throws IOException;
}
