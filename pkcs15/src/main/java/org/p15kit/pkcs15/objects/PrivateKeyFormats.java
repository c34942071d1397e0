package org.p15kit.pkcs15.objects;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.util.Arrays;
import java.util.Base64;
import java.util.HexFormat;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.zip.GZIPInputStream;
import java.util.zip.ZipInputStream;
import org.jspecify.annotations.Nullable;
import org.p15kit.keys.crypto.Wiper;

/**
 * Recognises a private key among any bytes, encrypted or not: as it is, in base64 or hex, or in a
 * ZIP or gzip file. It guards against a mistake, not against someone who hides a key.
 */
final class PrivateKeyFormats {
  /** A format is there if all of its patterns are. */
  private record Signature(String format, List<Pattern> patterns) {
    Signature(String format, String... patterns) {
      this(format, Arrays.stream(patterns).map(p -> Pattern.compile(p, Pattern.DOTALL)).toList());
    }

    boolean isIn(CharSequence text) {
      return patterns.stream().allMatch(pattern -> pattern.matcher(text).find());
    }
  }

  /** Distinguishes a key from a text that only mentions one. */
  private static final String KEY_FOLLOWS = ".{0,600}?[A-Za-z0-9+/]{20}";

  private static final List<Signature> TEXT =
      List.of(
          new Signature("OpenPGP", "BEGIN PGP (PRIVATE|SECRET) KEY BLOCK" + KEY_FOLLOWS),
          new Signature("PEM", "BEGIN [A-Z0-9 ]{0,40}(PRIVATE|SECRET) KEY" + KEY_FOLLOWS),
          new Signature("PuTTY", "PuTTY-User-Key-File-\\d", "Private-Lines:"),
          new Signature("JSON Web Key", "\"kty\"\\s*+:", "\"d\"\\s*+:\\s*+\""),
          new Signature("XML", "<(\\w{1,20}:)?(RSA|DSA)Key(Value|Pair)", "<(\\w{1,20}:)?[DX]>"),
          new Signature("OpenSSL's text", "Private-Key:", "priv:|privateExponent:"),
          new Signature("DNSSEC", "Private-key-format: v1"),
          new Signature("age", "AGE-SECRET-KEY-(PQ-)?1[0-9A-Z]{20}"),
          new Signature("WireGuard", "PrivateKey\\s*+=\\s*+[A-Za-z0-9+/]{43}="),
          new Signature("minisign", "untrusted comment: [^\\n]{0,60}secret key" + KEY_FOLLOWS),
          new Signature("GnuPG", "\\((11:|21:)?(protected-)?private-key\\s*+\\("));

  private static final List<Signature> BINARY =
      List.of(
          new Signature("OpenSSH", "openssh-key-v1\\x00|SSH PRIVATE KEY FILE FORMAT 1\\.1\\n\\x00"),
          new Signature(
              "Windows key blob", "\\x07\\x02\\x00\\x00.{4}(RSA|DSS)2|\\AECS[246].\\x00{3}"),
          new Signature("PVK", "\\A\\x1E\\xF1\\xB5\\xB0"),
          new Signature("BKS", "\\A\\x00{3}[\\x01\\x02]\\x00{3}\\x14.{20}\\x00\\x00.{40}"),
          // A secret-key packet: its length, version, time and algorithm (RFC 9580, 5.5.3).
          new Signature(
              "OpenPGP",
              "\\A(\\x94.|\\x95[\\x00-\\x20].|\\xC5[\\x20-\\xBF]|\\xC5[\\xC0-\\xDF].|\\xC5\\xFF\\x00\\x00..)"
                  + "[\\x04-\\x06].{4}[\\x01-\\x03\\x10-\\x16\\x19-\\x1C].{60}"));

  private static final Pattern BASE64 = Pattern.compile("[A-Za-z0-9+/]{48,}+");
  private static final Pattern HEX = Pattern.compile("\\p{XDigit}{72,}+");

  /** Enough for PEM in base64 in an archive. */
  private static final int MAX_LAYERS = 3;

  /** Far more than a card holds, and a bound on the work. */
  private static final int MAX_UNPACKED = 4 << 20;

  private int unpacked;

  private PrivateKeyFormats() {}

  /** Returns the name of the format of a private key in the bytes, or null if none is seen. */
  static @Nullable String find(byte[] bytes) {
    return new PrivateKeyFormats().find(bytes, MAX_LAYERS);
  }

  private @Nullable String find(byte[] bytes, int layers) {
    CharBuffer raw = ISO_8859_1.decode(ByteBuffer.wrap(bytes));
    // Without its zero bytes, text that was saved as UTF-16 is ASCII.
    CharBuffer text = without(raw, c -> c == 0);
    CharBuffer joined = without(text, c -> c <= ' ' || c == ':');
    try (Wiper wiper = new Wiper()) {
      List.of(raw, text, joined).forEach(copy -> wiper.add(copy.array()));
      String format = first(TEXT, text);
      format = format != null ? format : first(BINARY, raw);
      format = format != null ? format : DerPrivateKeys.find(bytes);
      if (format != null || layers == 0) {
        return format;
      }
      format = inArchive(bytes, layers);
      return format != null ? format : inEncoding(joined, layers);
    }
  }

  /** Words before an encoded key join its first line, so each alignment is tried. */
  private @Nullable String inEncoding(CharBuffer text, int layers) {
    String format = null;
    for (Matcher run = HEX.matcher(text); format == null && run.find(); ) {
      for (int from = run.start(); format == null && from < run.start() + 2; from++) {
        format =
            inside(HexFormat.of().parseHex(text, from, run.end() - (run.end() - from) % 2), layers);
      }
    }
    for (Matcher run = BASE64.matcher(text); format == null && run.find(); ) {
      for (int from = run.start(); format == null && from < run.start() + 4; from++) {
        int to = (run.end() - from) % 4 == 1 ? run.end() - 1 : run.end();
        byte[] encoded = new byte[to - from];
        ISO_8859_1.newEncoder().encode(text.subSequence(from, to), ByteBuffer.wrap(encoded), true);
        format = inside(Base64.getDecoder().decode(encoded), layers);
        Arrays.fill(encoded, (byte) 0);
      }
    }
    return format;
  }

  private @Nullable String inArchive(byte[] bytes, int layers) {
    try (ZipInputStream zip = new ZipInputStream(new ByteArrayInputStream(bytes), ISO_8859_1)) {
      while (unpacked < MAX_UNPACKED && zip.getNextEntry() != null) {
        String format = inside(unpack(zip), layers);
        if (format != null) {
          return format;
        }
      }
      try (InputStream gzip = new GZIPInputStream(new ByteArrayInputStream(bytes))) {
        return inside(unpack(gzip), layers);
      }
    } catch (IOException | IllegalArgumentException noReadableArchive) {
      return null;
    }
  }

  private byte[] unpack(InputStream in) throws IOException {
    byte[] content = in.readNBytes(Math.max(0, MAX_UNPACKED - unpacked));
    unpacked += content.length;
    return content;
  }

  private @Nullable String inside(byte[] decoded, int layers) {
    try (Wiper wiper = new Wiper()) {
      return find(wiper.add(decoded), layers - 1);
    }
  }

  private static @Nullable String first(List<Signature> signatures, CharSequence text) {
    return signatures.stream()
        .filter(signature -> signature.isIn(text))
        .map(Signature::format)
        .findFirst()
        .orElse(null);
  }

  private static CharBuffer without(CharBuffer text, IntPredicate dropped) {
    CharBuffer rest = CharBuffer.allocate(text.length());
    text.chars().filter(dropped.negate()).forEach(c -> rest.put((char) c));
    return rest.flip();
  }
}
