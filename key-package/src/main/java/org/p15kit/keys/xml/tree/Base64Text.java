package org.p15kit.keys.xml.tree;

import java.util.Arrays;
import java.util.Base64;
import org.jspecify.annotations.Nullable;

/** Base64 as XML holds it, converted without leaving copies of a secret. */
public final class Base64Text {
  private Base64Text() {}

  /** Decodes text that may hold white space anywhere. Returns null if it is not base64. */
  public static byte @Nullable [] decode(char[] text) {
    byte[] ascii = new byte[text.length];
    int length = 0;
    for (char c : text) {
      if (!XmlElement.isBlank(c)) {
        ascii[length++] = (byte) Math.min(c, 0x7F);
      }
    }
    byte[] exact = length == ascii.length ? ascii : Arrays.copyOf(ascii, length);
    try {
      return Base64.getDecoder().decode(exact);
    } catch (IllegalArgumentException e) {
      return null;
    } finally {
      Arrays.fill(ascii, (byte) 0);
      Arrays.fill(exact, (byte) 0);
    }
  }

  /** Encodes on one line. */
  public static char[] encode(byte[] value) {
    byte[] ascii = Base64.getEncoder().encode(value);
    char[] text = new char[ascii.length];
    for (int i = 0; i < ascii.length; i++) {
      text[i] = (char) ascii[i];
    }
    Arrays.fill(ascii, (byte) 0);
    return text;
  }
}
