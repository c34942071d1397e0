package org.p15kit.tool.cli;

import java.io.IOException;
import java.io.InputStream;
import java.nio.CharBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HexFormat;
import org.jspecify.annotations.Nullable;
import org.p15kit.tool.common.BinaryKey;
import org.p15kit.tool.common.Failure;
import org.p15kit.tool.common.TextFile;

/**
 * A secret given as {@code pass:TEXT}, {@code env:NAME} or {@code file:PATH}, or asked for. It is
 * read once, and the {@link Invocation} wipes it at the end.
 */
final class SecretOption {
  static final String FORMS = "pass:TEXT, env:NAME or file:PATH";
  private static final int MAX_FILE_BYTES = 8192;

  private final @Nullable Arg<String> arg;
  private char @Nullable [] value;
  private byte @Nullable [] content;

  SecretOption(@Nullable Arg<String> arg) {
    this.arg = arg;
  }

  /** Returns a secret that no option gives. */
  static SecretOption askedOnly() {
    return new SecretOption(null);
  }

  private String name() {
    return arg == null ? "" : arg.name();
  }

  boolean isGiven() {
    return arg != null && arg.isGiven();
  }

  /** Returns the secret if it was given, or has been asked for already. */
  char @Nullable [] orNull(Invocation io) throws Failure {
    if (value == null && arg != null && arg.isGiven()) {
      value = io.wipeLater(read(arg.get(), io));
    }
    return value;
  }

  /** Returns the secret, asking for it if need be; {@code what} is a name such as "User PIN". */
  char[] orAsk(Invocation io, String what) throws IOException {
    char[] given = orNull(io);
    value = given != null ? given : ask(io, what, what + ": ");
    return value;
  }

  /** Is like {@link #orAsk}, but a secret that is being chosen must be typed twice. */
  char[] orAskTwice(Invocation io, String what) throws IOException {
    boolean known = orNull(io) != null;
    char[] first = orAsk(io, what);
    if (!known && !Arrays.equals(first, ask(io, what, what + ", again: "))) {
      throw Failure.usage("The two entries differ. Nothing was changed; try again.");
    }
    return first;
  }

  /**
   * Returns a key, asking for it if need be. It is in hex, whose digits blanks and colons may part,
   * unless a file holds its bytes.
   */
  byte[] hexOrAsk(Invocation io, String what) throws IOException {
    String typed = arg == null ? "" : arg.or("");
    if (typed.startsWith("file:")) {
      String path = typed.substring(typed.indexOf(':') + 1);
      byte[] file = content(path, io);
      if (BinaryKey.isIn(file, file.length)) {
        return io.wipeLater(file.clone());
      }
      String neither = " is neither text nor a binary key of 16, 24 or 32 bytes.";
      value = io.wipeLater(firstLine(path, neither, io));
    }
    byte[] bare = hex(io.wipeLater(typed.toCharArray()), io);
    byte[] key = bare != null ? bare : hex(orAsk(io, what + " (hex)"), io);
    if (key == null) {
      throw Failure.usage(name() + " must be an even number of hexadecimal digits.");
    }
    return key;
  }

  private char[] ask(Invocation io, String what, String prompt) throws IOException {
    if (!io.canAsk()) {
      String advice = arg == null ? "" : " Give " + name() + " " + FORMS + ".";
      throw Failure.usage(what + " needed, and no terminal to ask on." + advice);
    }
    return io.askSecret(prompt);
  }

  private char[] read(String source, Invocation io) throws Failure {
    String rest = source.substring(source.indexOf(':') + 1);
    if (source.startsWith("pass:")) {
      return rest.toCharArray();
    } else if (source.startsWith("file:")) {
      return firstLine(rest, " is not text. Save it as UTF-8.", io);
    } else if (source.startsWith("env:")) {
      String text = io.environment(rest);
      if (text == null) {
        throw Failure.usage(name() + ": the environment variable " + rest + " is not set.");
      }
      return text.toCharArray();
    }
    throw Failure.usage(name() + " takes " + FORMS + ". Put pass: before the secret itself.");
  }

  /** Reads the file only once, as it may be a pipe. */
  private byte[] content(String file, Invocation io) throws Failure {
    if (content == null) {
      try (InputStream in = Files.newInputStream(Path.of(file))) {
        byte[] bytes = io.wipeLater(new byte[MAX_FILE_BYTES]);
        content = io.wipeLater(Arrays.copyOf(bytes, in.readNBytes(bytes, 0, bytes.length)));
      } catch (InvalidPathException e) {
        throw Failure.usage(name() + ": " + file + " cannot be the name of a file here.");
      } catch (IOException e) {
        throw Failure.usage(name() + ": " + Failure.describe(e));
      }
    }
    return content;
  }

  private char[] firstLine(String file, String notText, Invocation io) throws Failure {
    byte[] bytes = content(file, io);
    CharBuffer text;
    try {
      text = TextFile.decode(bytes, bytes.length);
    } catch (CharacterCodingException e) {
      throw Failure.usage(name() + ": " + file + notText);
    }
    char[] all = io.wipeLater(text.array());
    int start = text.position();
    int end = start;
    while (end < text.limit() && all[end] != '\n' && all[end] != '\r') {
      end++;
    }
    if (CharBuffer.wrap(all, start, end - start).chars().anyMatch(c -> c == 0)) {
      throw Failure.usage(name() + ": " + file + notText);
    } else if (end == start) {
      throw Failure.usage(name() + ": the first line of " + file + " is empty.");
    }
    return Arrays.copyOfRange(all, start, end);
  }

  private static byte @Nullable [] hex(char[] text, Invocation io) {
    char[] digits = io.wipeLater(new char[text.length]);
    int count = 0;
    boolean prefixed = text.length > 2 && text[0] == '0' && (text[1] == 'x' || text[1] == 'X');
    for (int i = prefixed ? 2 : 0; i < text.length; i++) {
      if (HexFormat.isHexDigit(text[i])) {
        digits[count++] = text[i];
      } else if (text[i] != ':' && text[i] != '-' && !Character.isWhitespace(text[i])) {
        return null;
      }
    }
    return count == 0 || count % 2 != 0
        ? null
        : io.wipeLater(HexFormat.of().parseHex(digits, 0, count));
  }
}
