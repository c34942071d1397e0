package org.p15kit.tool.cli.console;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.Console;
import java.io.FileDescriptor;
import java.io.FileInputStream;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.p15kit.cardio.reader.ReaderProvider;
import org.p15kit.cardio.reader.Readers;
import org.p15kit.tool.common.Failure;

/**
 * The streams, terminal, variables and readers of the process. Tests override them.
 *
 * <p>Java has a console only if input and output are both terminals, which they are not in {@code
 * code=$(p15 otp ...)}; so the launcher says which streams are. On Windows, the system is asked.
 */
@SuppressWarnings("SystemConsoleNull") // The launchers set jdk.console, which keeps it so.
public class CliEnvironment {
  private static final int MAX_LINE = 4096;
  private static final int S_IFMT = 0xF000;
  private static final int S_IFIFO = 0x1000;
  private static final int S_IFSOCK = 0xC000;
  private static final boolean IS_WINDOWS = System.getProperty("os.name").startsWith("Windows");

  private final @Nullable Console console = System.console();
  private final String terminals =
      System.getProperty("p15.terminals", console == null ? "" : "012");

  public OutputStream out() {
    return new FileOutputStream(FileDescriptor.out);
  }

  public OutputStream err() {
    return new FileOutputStream(FileDescriptor.err);
  }

  /** Returns the encoding of text for people. */
  public Charset charset() {
    return console == null || console.charset().equals(US_ASCII) ? UTF_8 : console.charset();
  }

  public @Nullable String variable(String name) {
    return System.getenv(name);
  }

  /** Returns the readers of a provider, or with null those of the default one. */
  public Readers readers(@Nullable ReaderProvider provider) {
    return provider == null ? Readers.system() : Readers.system(provider);
  }

  public boolean canAsk() {
    return terminals.contains("0") || windowsConsole() != null;
  }

  /** Tells whether standard output is a terminal, which must not get raw bytes. */
  public boolean outIsTerminal() {
    return terminals.contains("1");
  }

  /** Tells whether standard output is a pipe or a socket, whose reader may end at any time. */
  public boolean outIsPipe() {
    try {
      if (IS_WINDOWS) {
        return WindowsConsole.outIsPipe();
      }
      int type = (int) Files.getAttribute(Path.of("/dev/fd/1"), "unix:mode") & S_IFMT;
      return type == S_IFIFO || type == S_IFSOCK;
    } catch (IOException | LinkageError unknown) {
      return false;
    }
  }

  /** Tells whether standard error is a terminal, on which a line can be redrawn. */
  public boolean errIsTerminal() {
    return terminals.contains("2");
  }

  /** Shows a prompt and reads a line; null at the end of the input. */
  public char @Nullable [] ask(String prompt, boolean echo) throws IOException {
    if (console != null && !echo) {
      return console.readPassword("%s", prompt);
    } else if (console != null) {
      String line = console.readLine("%s", prompt);
      return line == null ? null : line.toCharArray();
    }
    WindowsConsole keyboard = windowsConsole();
    if (keyboard != null) {
      return keyboard.ask(err(), charset(), prompt, echo);
    } else if (echo) {
      return readLine(prompt);
    }
    Thread restore = new Thread(() -> stty("echo"));
    Runtime.getRuntime().addShutdownHook(restore);
    try {
      if (!stty("-echo")) {
        throw cannotHide();
      }
      return readLine(prompt);
    } finally {
      stty("echo");
      Runtime.getRuntime().removeShutdownHook(restore);
      err().write('\n');
    }
  }

  static Failure cannotHide() {
    return Failure.usage(
        "Typing cannot be hidden here. Give secrets as " + Invocation.SECRET_FORMS);
  }

  private static @Nullable WindowsConsole windowsConsole() {
    try {
      return IS_WINDOWS ? WindowsConsole.ofStandardInput() : null;
    } catch (LinkageError noJna) {
      return null;
    }
  }

  private char @Nullable [] readLine(String prompt) throws IOException {
    err().write(prompt.getBytes(charset()));
    // Unbuffered, so that no copy of the line outlives it.
    InputStream in = new FileInputStream(FileDescriptor.in);
    byte[] bytes = new byte[MAX_LINE];
    int length = 0;
    int next;
    while ((next = in.read()) >= 0 && next != '\n' && length < bytes.length) {
      bytes[length++] = (byte) next;
    }
    CharBuffer text = charset().decode(ByteBuffer.wrap(bytes, 0, length));
    char[] line = Arrays.copyOf(text.array(), text.limit());
    Arrays.fill(bytes, (byte) 0);
    Arrays.fill(text.array(), '\0');
    return next < 0 ? null : line;
  }

  private static boolean stty(String setting) {
    try {
      ProcessBuilder stty = new ProcessBuilder("stty", setting);
      return stty.redirectInput(ProcessBuilder.Redirect.INHERIT).start().waitFor() == 0;
    } catch (IOException e) {
      return false;
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      return false;
    }
  }
}
