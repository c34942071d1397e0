package org.p15kit.pkcs15.backend;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.p15kit.keys.model.Encoding;
import org.p15kit.keys.model.PinPolicy;
import org.p15kit.keys.model.Secret;

/**
 * A PIN that a package brings for its keys. Keys with equal ones share one PIN on the token.
 *
 * @param id the id of the PIN key
 * @param value its text in UTF-8
 */
public record KeyPin(String id, Secret value, PinPolicy policy) {
  /** Returns the value as text, in an array that the caller wipes. */
  public char[] text() {
    byte[] bytes = value.bytes();
    CharBuffer decoded = UTF_8.decode(ByteBuffer.wrap(bytes));
    char[] text = Arrays.copyOf(decoded.array(), decoded.limit());
    Arrays.fill(decoded.array(), '\0');
    Arrays.fill(bytes, (byte) 0);
    return text;
  }

  public static boolean fits(char[] value, @Nullable Encoding encoding) {
    int radix =
        encoding == null
            ? 0
            : switch (encoding) {
              case DECIMAL -> 10;
              case HEXADECIMAL -> 16;
              case ALPHANUMERIC -> 36;
              case BASE64, BINARY -> 0;
            };
    return radix == 0
        || CharBuffer.wrap(value).chars().allMatch(c -> c <= 'z' && Character.digit(c, radix) >= 0);
  }
}
