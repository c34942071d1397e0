package org.p15kit.keys.pem;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.p15kit.keys.model.KeyPackageException;
import org.p15kit.keys.model.KeyPackageException.Reason;

/**
 * One block of PEM armour.
 *
 * @param headers the lines of the form "Name: value" that OpenSSL's traditional keys have
 * @param der the content, which the caller wipes
 */
@SuppressWarnings("ArrayRecordComponent") // Not copied, so that the only copy can be wiped.
public record Pem(String label, String headers, byte[] der) {
  private static final Pattern BEGIN = Pattern.compile("-----BEGIN ([^-\\r\\n]{1,80})-----");
  private static final Pattern HEADER = Pattern.compile("(?m)^\\h*+[\\w-]++:.*$");
  private static final Pattern SPACE = Pattern.compile("[\\s\\h\\x1A]+");

  static boolean isIn(String text) {
    return BEGIN.matcher(text).find();
  }

  public static void write(String label, byte[] der, OutputStream out) throws IOException {
    byte[] body = Base64.getMimeEncoder(64, new byte[] {'\n'}).encode(der);
    out.write(("-----BEGIN " + label + "-----\n").getBytes(US_ASCII));
    out.write(body);
    out.write(("\n-----END " + label + "-----\n").getBytes(US_ASCII));
    Arrays.fill(body, (byte) 0);
  }

  /** Returns the blocks of a file. Text around them is ignored. */
  static List<Pem> blocks(String name, String text) throws KeyPackageException {
    List<Pem> blocks = new ArrayList<>();
    Matcher begin = BEGIN.matcher(text);
    for (int at = 0; begin.find(at); ) {
      String label = begin.group(1);
      at = text.indexOf("-----END " + label, begin.end());
      if (at < 0) {
        throw damaged(name, "has no END line, as if cut short");
      }
      Matcher header = HEADER.matcher(text.substring(begin.end(), at));
      String headers = header.results().map(line -> line.group()).collect(Collectors.joining("\n"));
      byte[] der = base64(header.replaceAll(""));
      if (der == null) {
        throw damaged(name, "is not valid base64");
      }
      blocks.add(new Pem(label, headers, der));
    }
    return blocks;
  }

  /** Decodes base64 with any white space in it, or returns null if it is not that. */
  static byte @Nullable [] base64(String text) {
    try {
      return Base64.getDecoder().decode(SPACE.matcher(text).replaceAll(""));
    } catch (IllegalArgumentException e) {
      return null;
    }
  }

  private static KeyPackageException damaged(String name, String cause) {
    return new KeyPackageException(
        Reason.MALFORMED, name + ": a PEM block " + cause + "; get a new copy of the file");
  }
}
