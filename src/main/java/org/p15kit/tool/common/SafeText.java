package org.p15kit.tool.common;

import java.util.HexFormat;

/** Escapes control codes, so that text from files and cards cannot control a terminal. */
public final class SafeText {
  private static final int ZERO_WIDTH_NON_JOINER = 0x200C;
  private static final int ZERO_WIDTH_JOINER = 0x200D;

  private SafeText() {}

  /** Returns the text on one line, with each control code spelt out as a Unicode escape. */
  public static String line(String text) {
    StringBuilder safe = new StringBuilder(text.length());
    for (int i = 0; i < text.length(); ) {
      int character = text.codePointAt(i);
      if (isControl(character)) {
        safe.append(escape(character));
      } else {
        safe.appendCodePoint(character);
      }
      i += Character.charCount(character);
    }
    return safe.toString();
  }

  /** Tells whether a character would move the cursor, reorder text or be invisible. */
  public static boolean isControl(int character) {
    return switch (Character.getType(character)) {
      case Character.CONTROL, Character.LINE_SEPARATOR, Character.PARAGRAPH_SEPARATOR -> true;
      // Persian and Indic words need the joiners.
      case Character.FORMAT -> character != ZERO_WIDTH_NON_JOINER && character != ZERO_WIDTH_JOINER;
      default -> false;
    };
  }

  /** Returns a character as JSON escapes it. */
  public static String escape(int character) {
    StringBuilder escaped = new StringBuilder();
    for (char unit : Character.toChars(character)) {
      escaped.append("\\u").append(HexFormat.of().toHexDigits(unit));
    }
    return escaped.toString();
  }
}
