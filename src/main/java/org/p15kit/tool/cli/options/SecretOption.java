package org.p15kit.tool.cli.options;

import java.io.IOException;
import java.io.InputStream;
import java.nio.CharBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.p15kit.keys.text.HexText;
import org.p15kit.tool.cli.console.Invocation;
import org.p15kit.tool.common.BinaryKey;
import org.p15kit.tool.common.Failure;
import org.p15kit.tool.common.TextFile;

/**
 * A secret given as {@code pass:TEXT}, {@code env:NAME} or {@code file:PATH}, or asked for. It is
 * read once, and the {@link Invocation} wipes it at the end.
 */
public final class SecretOption {
  private static final int MAX_FILE_BYTES = 8192;

  private final OptionGroup group;
  private final @Nullable Option<String> option;
  private char @Nullable [] value;
  private byte @Nullable [] content;

  SecretOption(OptionGroup group, @Nullable Option<String> option) {
    this.group = group;
    this.option = option;
  }

  /** Returns a secret that has no option, so that it can only be typed. */
  public static SecretOption promptOnly(OptionGroup group) {
    return new SecretOption(group, null);
  }

  private Invocation invocation() {
    return group.invocation();
  }

  String name() {
    return option == null ? "" : option.name();
  }

  public boolean isGiven() {
    return option != null && option.isGiven();
  }

  @Nullable Path file() {
    String name = fileName();
    try {
      return name == null ? null : Path.of(name);
    } catch (InvalidPathException reportedWhenRead) {
      return null;
    }
  }

  /** Returns the PATH of a secret that is given as {@code file:PATH}. */
  private @Nullable String fileName() {
    String source = option == null ? "" : option.or("");
    return source.startsWith("file:") ? source.substring("file:".length()) : null;
  }

  /** Returns the secret if it was given, or has been asked for already. */
  public char @Nullable [] orNull() throws Failure {
    if (value == null && option != null && option.isGiven()) {
      value = invocation().secrets.add(read(option.get()));
    }
    return value;
  }

  /** Returns the secret, asking for it if need be; {@code what} is a name such as "User PIN". */
  public char[] orAsk(String what) throws IOException {
    char[] given = orNull();
    value = given != null ? given : ask(what, what + ": ");
    return value;
  }

  /** Like {@link #orAsk}, but a new secret must be typed twice. */
  public char[] orAskTwice(String what) throws IOException {
    boolean known = orNull() != null;
    char[] first = orAsk(what);
    if (!known && !Arrays.equals(first, ask(what, what + ", again: "))) {
      throw Failure.usage("The two entries differ. Nothing was changed; try again.");
    }
    return first;
  }

  /**
   * Returns a key, asking for it if need be. It is in hex, with optional spaces and colons, unless
   * a file holds its raw bytes.
   */
  public byte[] hexOrAsk(String what) throws IOException {
    String path = fileName();
    if (path != null) {
      byte[] file = content(path);
      if (BinaryKey.isIn(file, file.length)) {
        return invocation().secrets.add(file.clone());
      }
      String neither = " is neither text nor a binary key of 16, 24 or 32 bytes.";
      value = invocation().secrets.add(firstLine(path, neither));
    }
    String typed = option == null ? "" : option.or("");
    byte[] bare = HexText.decode(typed);
    byte[] key = bare != null ? bare : HexText.decode(CharBuffer.wrap(orAsk(what + " (hex)")));
    if (key == null) {
      throw Failure.usage(name() + " must be an even number of hexadecimal digits.");
    }
    return invocation().secrets.add(key);
  }

  private char[] ask(String what, String prompt) throws IOException {
    if (!invocation().canAsk()) {
      String advice = option == null ? "" : " Give " + name() + " " + Invocation.SECRET_FORMS + ".";
      throw Failure.usage(what + " needed, and no terminal to ask on." + advice);
    }
    return invocation().askSecret(prompt);
  }

  private char[] read(String source) throws Failure {
    String rest = source.substring(source.indexOf(':') + 1);
    if (source.startsWith("pass:")) {
      return rest.toCharArray();
    } else if (fileName() != null) {
      return firstLine(rest, " is not text. Save it as UTF-8.");
    } else if (source.startsWith("env:")) {
      String text = invocation().environment.variable(rest);
      if (text == null) {
        throw Failure.usage(name() + ": the environment variable " + rest + " is not set.");
      }
      return text.toCharArray();
    }
    throw Failure.usage(
        name() + " takes " + Invocation.SECRET_FORMS + ". Put pass: before the secret itself.");
  }

  /** Reads the file only once, as it may be a pipe. */
  private byte[] content(String file) throws Failure {
    if (content == null) {
      try (InputStream in = Files.newInputStream(Path.of(file))) {
        byte[] bytes = invocation().secrets.add(new byte[MAX_FILE_BYTES]);
        content =
            invocation().secrets.add(Arrays.copyOf(bytes, in.readNBytes(bytes, 0, bytes.length)));
      } catch (InvalidPathException e) {
        throw Failure.usage(name() + ": " + file + " cannot be the name of a file here.");
      } catch (IOException e) {
        throw Failure.usage(name() + ": " + Failure.describe(e));
      }
    }
    return content;
  }

  private char[] firstLine(String file, String notText) throws Failure {
    byte[] bytes = content(file);
    CharBuffer text;
    try {
      text = TextFile.decode(bytes, bytes.length);
    } catch (CharacterCodingException e) {
      throw Failure.usage(name() + ": " + file + notText);
    }
    char[] all = invocation().secrets.add(text.array());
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
}
