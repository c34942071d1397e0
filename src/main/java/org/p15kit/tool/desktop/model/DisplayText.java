package org.p15kit.tool.desktop.model;

import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.p15kit.tool.common.SafeText;

/** Prepares text for display. */
public final class DisplayText {
  private static final int MAX_LENGTH = 2000;
  private static final String SEPARATOR = "  ·  ";

  private DisplayText() {}

  /** Escapes the control codes that would move, hide or reverse text, and limits the length. */
  public static String printable(String text) {
    String cut = text.length() > MAX_LENGTH ? text.substring(0, MAX_LENGTH) + "…" : text;
    return SafeText.line(cut);
  }

  /** Makes a sentence of a message that was worded for a terminal. */
  public static String sentence(String message) {
    boolean startsWithWord = message.matches("(?s)[a-z]+ .*");
    String text =
        startsWithWord ? Character.toUpperCase(message.charAt(0)) + message.substring(1) : message;
    return text.matches("(?s).*[.?!…]") ? text : text + ".";
  }

  /** Returns "1 key" or "1,000 keys". */
  public static String count(long number, String noun) {
    return "%,d %s%s".formatted(number, noun, number == 1 ? "" : "s");
  }

  /** Returns the first text that is not blank, or else an empty one. */
  public static String first(@Nullable String... texts) {
    return nonBlank(texts).findFirst().orElse("");
  }

  /** Joins the texts that are not blank. */
  public static String join(@Nullable String... texts) {
    return String.join(SEPARATOR, nonBlank(texts).toList());
  }

  private static Stream<String> nonBlank(@Nullable String[] texts) {
    return Stream.of(texts).filter(text -> text != null && !text.isBlank());
  }
}
