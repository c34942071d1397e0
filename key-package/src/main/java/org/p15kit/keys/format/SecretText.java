package org.p15kit.keys.format;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.OutputStream;
import java.util.Arrays;
import org.p15kit.keys.model.SymmetricKey;

/** Writes a secret into a line of text, without putting it in a string. */
public enum SecretText {
  HEX("0123456789abcdef", 4),
  /** RFC 4648, without the padding, which Entra ID refuses. */
  BASE32("ABCDEFGHIJKLMNOPQRSTUVWXYZ234567", 5);

  private final String alphabet;
  private final int width;

  SecretText(String alphabet, int width) {
    this.alphabet = alphabet;
    this.width = width;
  }

  /** Writes the key's secret, if it has one, between two texts. */
  public void write(OutputStream out, String before, SymmetricKey key, String after)
      throws IOException {
    byte[] secret = key.secret() == null ? new byte[0] : key.secret().bytes();
    byte[] text = new byte[(secret.length * Byte.SIZE + width - 1) / width];
    for (int i = 0; i < text.length; i++) {
      int index = i * width / Byte.SIZE;
      int pair = secret[index] << 8 | (index + 1 < secret.length ? secret[index + 1] & 0xFF : 0);
      int shift = 16 - width - i * width % Byte.SIZE;
      text[i] = (byte) alphabet.charAt(pair >> shift & ((1 << width) - 1));
    }
    Arrays.fill(secret, (byte) 0);
    try {
      out.write(before.getBytes(UTF_8));
      out.write(text);
      out.write(after.getBytes(UTF_8));
    } finally {
      Arrays.fill(text, (byte) 0);
    }
  }
}
