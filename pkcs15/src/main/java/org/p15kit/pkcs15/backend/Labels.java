package org.p15kit.pkcs15.backend;

import static java.nio.charset.StandardCharsets.UTF_8;

import org.p15kit.pkcs15.model.RefusedException;

/** The rules for labels and serials, and for quoting them in messages. */
public final class Labels {
  /** The longest label that we write, in bytes, so that an entry fits one command. */
  public static final int MAX_LABEL = 80;

  private Labels() {}

  /** Returns as much of the text as a label holds. */
  public static String shorten(String text) {
    String rest = text.substring(0, Math.min(text.length(), MAX_LABEL + 1));
    while (rest.getBytes(UTF_8).length > MAX_LABEL) {
      rest = rest.substring(0, rest.offsetByCodePoints(rest.length(), -1));
    }
    return rest;
  }

  /** Returns text that the user chose, or refuses it if it is empty or too long for a label. */
  public static String require(String what, String text) throws RefusedException {
    if (text.isEmpty() || !shorten(text).equals(text)) {
      throw new RefusedException(
          RefusedException.Reason.INVALID,
          "The %s has %d bytes. Give one of 1 to %d."
              .formatted(what, text.getBytes(UTF_8).length, MAX_LABEL));
    }
    return text;
  }

  /** Returns text in quotes for a message, on one line and without control codes. */
  public static String quote(String text) {
    StringBuilder quoted = new StringBuilder("\"");
    shorten(text).codePoints().forEach(c -> quoted.appendCodePoint(isPlain(c) ? c : '?'));
    return quoted.append('"').toString();
  }

  /** Tells whether text is not empty and shows as it is. */
  public static boolean isPlain(String text) {
    for (int at = 0; at < text.length(); at = text.offsetByCodePoints(at, 1)) {
      if (!isPlain(text.codePointAt(at))) {
        return false;
      }
    }
    return !text.isEmpty();
  }

  private static boolean isPlain(int c) {
    return switch (Character.getType(c)) {
      case Character.CONTROL, Character.FORMAT, Character.SURROGATE -> false;
      case Character.LINE_SEPARATOR, Character.PARAGRAPH_SEPARATOR -> false;
      default -> c != 0xFFFD;
    };
  }
}
