package org.p15kit.tool.common;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.BufferedReader;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.bouncycastle.util.encoders.Base32;
import org.bouncycastle.util.encoders.DecoderException;
import org.bouncycastle.util.encoders.Hex;
import org.jspecify.annotations.Nullable;
import org.p15kit.keys.io.FileHead;

/** The lines that we write for servers with a format of their own. Group 1 is a secret. */
enum ServerFile {
  /** pam_oath appends the last OTP to a used line, so such a file is more than a copy. */
  PAM_OATH("HOTP/", "HOTP/\\w+/\\d \\S+ - ((?:\\p{XDigit}{2})++)(?: \\d+)?"),
  ENTRA("upn,serial number,", "upn,[a-z ,]+|[^,]+,[^,]+,([A-Z2-7]+)=*,\\d+,[^,]+,[^,]+"),
  KEYCLOAK(
      "\\{\"ifResourceExists\"",
      "\\{\"ifResourceExists\": \"FAIL\", \"users\": \\[|]}"
          + "|\\{\"username\": (?>.*?\"secretData\": \"\\W+value\\W+)([A-Z2-7]+)\\W+");

  private final String start;
  private final Pattern line;

  ServerFile(String start, String line) {
    this.start = start;
    this.line = Pattern.compile(line, Pattern.DOTALL);
  }

  static @Nullable ServerFile of(FileHead head) {
    return Arrays.stream(values()).filter(f -> head.startsWith(f.start)).findAny().orElse(null);
  }

  /** Passes each secret to the visitor. Returns false if a line is not as we would write it. */
  boolean forEachSecret(Path file, Consumer<byte[]> visitor) throws IOException {
    try (BufferedReader lines = Files.newBufferedReader(file, ISO_8859_1)) {
      for (String text = lines.readLine(); text != null; text = lines.readLine()) {
        Matcher parts = line.matcher(text);
        if (!parts.matches()) {
          return false;
        } else if (parts.group(1) != null) {
          visitor.accept(decode(parts.group(1)));
        }
      }
      return true;
    } catch (DecoderException notOurs) {
      return false;
    }
  }

  private byte[] decode(String secret) {
    return this == PAM_OATH
        ? Hex.decode(secret)
        : Base32.decode(secret + "=".repeat(Math.floorMod(-secret.length(), 8)));
  }
}
