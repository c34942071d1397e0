package org.p15kit.tool.common;

import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;

/** Decodes text files as editors and shells save them. */
public final class TextFile {
  private static final char BYTE_ORDER_MARK = 0xFEFF;

  private TextFile() {}

  /** Decodes UTF-8, or PowerShell's UTF-16, and skips any byte order mark. */
  public static CharBuffer decode(byte[] bytes, int length) throws CharacterCodingException {
    boolean wide = length > 0 && (bytes[0] & 0xFE) == 0xFE;
    Charset charset = wide ? StandardCharsets.UTF_16 : StandardCharsets.UTF_8;
    CharBuffer text = charset.newDecoder().decode(ByteBuffer.wrap(bytes, 0, length));
    return text.position(text.hasRemaining() && text.get(0) == BYTE_ORDER_MARK ? 1 : 0);
  }
}
