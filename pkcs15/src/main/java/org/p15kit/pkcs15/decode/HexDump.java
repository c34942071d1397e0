package org.p15kit.pkcs15.decode;

import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.nio.charset.Charset;
import java.util.HexFormat;
import java.util.Iterator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.p15kit.pkcs15.syntax.SyntaxException;

/**
 * Distinguishes a hex dump from a binary file and reads it: bare digits with any separators, or the
 * lines of xxd, hexdump -C, od or OpenSC's tools, with their offsets and their column of text.
 */
final class HexDump {
  private static final String SEPARATORS = "[\\h,:;.\\-\"'\\[\\]{}()]";
  private static final Pattern GROUP =
      Pattern.compile(SEPARATORS + "*+(?:0[xX]|\\\\x)?+(\\p{XDigit}++)");
  private static final Pattern REST = Pattern.compile(SEPARATORS + "*+(?:(?:#|//).*+)?");
  private static final Pattern OFFSET =
      Pattern.compile("(?:0[xX])?+(\\p{XDigit}{4,12}+)(:|(?=\\h)|$)");
  private static final Pattern FIRST_OFFSET =
      Pattern.compile("(?:0[xX])?(?:0{4,12}:\\h|0{6,8}\\h).*");
  private static final Pattern WORDS = Pattern.compile("0{7}\\h++\\p{XDigit}{4}\\b.*");
  private static final Pattern TOOL_MESSAGE =
      Pattern.compile("(?:#|//|Using reader|Sending:|Received \\().*");

  /** No tool puts a column of text beside more bytes than this. */
  private static final int MAX_COLUMNS = 64;

  private final ByteArrayOutputStream out = new ByteArrayOutputStream();
  private final int limit;
  private byte[] previous = {};
  private boolean repeating;
  private int number;

  private HexDump(int limit) {
    this.limit = limit;
  }

  /** Returns the bytes that a hex dump shows, or else the file as it is. */
  static byte[] bytes(byte[] file, int limit) throws SyntaxException {
    String text = text(file);
    return text == null ? file : new HexDump(limit).read(text);
  }

  /** Every encoded entry holds control codes, since the common tags are below 0x20. */
  private static @Nullable String text(byte[] file) {
    Charset charset = UTF_8;
    if (file.length >= 4 && file[3] == 0 && file[2] != 0) {
      charset = UTF_16LE;
    } else if (file.length >= 4 && file[2] == 0 && file[3] != 0) {
      charset = UTF_16BE;
    }
    String text = new String(file, charset).replace("\uFEFF", "").replace("\u001A", "");
    boolean controls = text.chars().anyMatch(c -> c < ' ' && c != '\t' && c != '\n' && c != '\r');
    long ascii = text.chars().filter(c -> c < 0x80).count();
    return controls || 2 * ascii <= text.length() ? null : text;
  }

  private byte[] read(String text) throws SyntaxException {
    Boolean hasOffsets = null;
    for (Iterator<String> lines = text.lines().iterator(); lines.hasNext(); ) {
      String line = lines.next().strip();
      number++;
      if (line.isEmpty() || TOOL_MESSAGE.matcher(line).matches()) {
        continue;
      }
      if (hasOffsets == null) {
        hasOffsets = FIRST_OFFSET.matcher(line).matches();
        if (WORDS.matcher(line).matches()) {
          throw fault("shows words, whose bytes may be swapped; use hexdump -C or xxd");
        }
      }
      if (hasOffsets && line.equals("*")) {
        repeating = true;
      } else {
        previous = hasOffsets ? data(afterOffset(line), true) : data(line, false);
        out.writeBytes(previous);
      }
    }
    if (repeating) {
      throw fault("repeats a line, but no offset says how often");
    }
    return out.toByteArray();
  }

  /** Checks a line's offset, which shows whether a line was lost, and returns the rest. */
  private String afterOffset(String line) throws SyntaxException {
    Matcher offset = OFFSET.matcher(line);
    if (!offset.lookingAt()) {
      throw fault("has no offset, unlike the first line");
    }
    String digits = offset.group(1);
    // Only od counts in octal, and only od writes seven digits.
    boolean octal = digits.length() == 7 && offset.group(2).isEmpty() && digits.matches("[0-7]+");
    long expected = Long.parseLong(digits, octal ? 8 : 16);
    while (repeating && previous.length > 0 && out.size() < expected && expected <= limit) {
      out.writeBytes(previous);
    }
    repeating = false;
    if (expected != out.size()) {
      throw fault("begins at offset " + expected + ", but " + out.size() + " bytes come before it");
    }
    return line.substring(offset.end());
  }

  /**
   * Reads a line's bytes. Its column of text can itself look like hex, and is recognised because it
   * shows the bytes before it as ASCII. Without offsets, "33 33 33" must stay three bytes, so the
   * column is looked for only after a full row or where the line is not all hex.
   */
  private byte[] data(String line, boolean hasOffsets) throws SyntaxException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    byte[] beforeColumn = null;
    Matcher group = GROUP.matcher(line);
    int at = 0;
    while (group.region(at, line.length()).lookingAt() && group.group(1).length() % 2 == 0) {
      bytes.writeBytes(HexFormat.of().parseHex(group.group(1)));
      at = group.end();
      if (bytes.size() <= MAX_COLUMNS && isTextColumnOf(line.substring(at), bytes.toByteArray())) {
        beforeColumn = bytes.toByteArray();
      }
    }
    boolean allHex = REST.matcher(line.substring(at)).matches();
    if (beforeColumn != null && (!allHex || hasColumn(line, hasOffsets))) {
      return beforeColumn;
    }
    if (!allHex) {
      throw fault("is not pairs of hexadecimal digits, from column " + (at + 1) + " on");
    }
    return bytes.toByteArray();
  }

  private static boolean hasColumn(String line, boolean hasOffsets) {
    return line.strip().contains("  ") || (hasOffsets && line.length() > 3 * 16 + 1);
  }

  private static boolean isTextColumnOf(String column, byte[] bytes) {
    StringBuilder text = new StringBuilder();
    for (byte b : bytes) {
      text.append(b >= ' ' && b < 0x7F ? (char) b : '.');
    }
    String shown = column.strip();
    return !shown.isEmpty()
        && (shown.equals(text.toString().strip())
            || shown.equals("|" + text + "|")
            || shown.equals(">" + text + "<"));
  }

  private SyntaxException fault(String what) {
    return new SyntaxException("it is text, and line " + number + " " + what);
  }
}
