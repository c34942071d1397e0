package org.p15kit.tool.cli.console;

import com.sun.jna.Function;
import com.sun.jna.Memory;
import com.sun.jna.NativeLibrary;
import com.sun.jna.Pointer;
import com.sun.jna.ptr.IntByReference;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.Charset;
import org.jspecify.annotations.Nullable;

/** The keyboard of a Windows console, which Java does not offer once output is redirected. */
record WindowsConsole(Pointer input, int usualMode) {
  private static final int STD_INPUT_HANDLE = -10;
  private static final int STD_OUTPUT_HANDLE = -11;
  private static final int FILE_TYPE_PIPE = 3;
  private static final int ENABLE_PROCESSED_INPUT = 1;
  private static final int ENABLE_LINE_INPUT = 2;
  private static final int ENABLE_ECHO_INPUT = 4;
  private static final int MAX_CHARACTERS = 4096;

  /** Returns the console that standard input is, or null if it is a file or a pipe. */
  static @Nullable WindowsConsole ofStandardInput() {
    Pointer input = handle(STD_INPUT_HANDLE);
    IntByReference mode = new IntByReference();
    return call("GetConsoleMode", input, mode) ? new WindowsConsole(input, mode.getValue()) : null;
  }

  static boolean outIsPipe() {
    Object[] output = {handle(STD_OUTPUT_HANDLE)};
    return function("GetFileType").invokeInt(output) == FILE_TYPE_PIPE;
  }

  /** Shows a prompt once echo is as wanted, and reads a line; null at the end of the input. */
  char @Nullable [] ask(OutputStream screen, Charset charset, String prompt, boolean echo)
      throws IOException {
    int mode = ENABLE_PROCESSED_INPUT | ENABLE_LINE_INPUT | (echo ? ENABLE_ECHO_INPUT : 0);
    Thread restore = new Thread(() -> setMode(usualMode));
    Runtime.getRuntime().addShutdownHook(restore);
    try {
      if (!setMode((usualMode & ~ENABLE_ECHO_INPUT) | mode)) {
        throw CliEnvironment.cannotHide();
      }
      screen.write(prompt.getBytes(charset));
      return readLine();
    } finally {
      setMode(usualMode);
      Runtime.getRuntime().removeShutdownHook(restore);
      screen.write((echo ? "" : System.lineSeparator()).getBytes(charset));
    }
  }

  private char @Nullable [] readLine() {
    try (Memory line = new Memory((long) MAX_CHARACTERS * Character.BYTES)) {
      try {
        IntByReference count = new IntByReference();
        boolean read = call("ReadConsoleW", input, line, MAX_CHARACTERS, count, null);
        for (int end = 0; read && end < count.getValue(); end++) {
          if (line.getShort((long) end * Character.BYTES) == '\r') {
            char[] typed = new char[end];
            line.getByteBuffer(0, line.size()).asCharBuffer().get(typed);
            return typed;
          }
        }
        return null;
      } finally {
        line.clear();
      }
    }
  }

  private boolean setMode(int mode) {
    return call("SetConsoleMode", input, mode);
  }

  private static Pointer handle(int stream) {
    return function("GetStdHandle").invokePointer(new Object[] {stream});
  }

  private static boolean call(String name, @Nullable Object... arguments) {
    return function(name).invokeInt(arguments) != 0;
  }

  /** Only 32-bit Windows has a calling convention of its own. */
  private static Function function(String name) {
    return NativeLibrary.getInstance("kernel32").getFunction(name, Function.ALT_CONVENTION);
  }
}
