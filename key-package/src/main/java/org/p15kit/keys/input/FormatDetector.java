package org.p15kit.keys.input;

import java.io.IOException;
import java.io.InputStream;
import java.util.HexFormat;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.p15kit.ber.Tags;
import org.p15kit.keys.cms.CmsReader;
import org.p15kit.keys.crypto.Wiper;
import org.p15kit.keys.format.ReadPass;
import org.p15kit.keys.model.KeyFormat;
import org.p15kit.keys.model.KeyPackageException;
import org.p15kit.keys.model.KeyPackageException.Reason;
import org.p15kit.keys.pem.Armour;
import org.p15kit.keys.rfc6031.PackageReader;
import org.p15kit.keys.table.CsvReader;
import org.p15kit.keys.table.SafeWordReader;
import org.p15kit.keys.text.FileText;
import org.p15kit.keys.xml.XmlKeyFiles;

/** Detects a file's format from its content, and runs that format's reader. */
final class FormatDetector {
  private static final int HEAD_BYTES = 1 << 14;
  private static final Pattern JSON = Pattern.compile("\\s*+(?:\\{\\s*+[\"}]|\\[\\s*+[\"{\\[\\]])");

  private FormatDetector() {}

  static KeyFormat read(ReadPass reading) throws IOException {
    try (Wiper wiper = new Wiper();
        InputStream in = reading.source().open()) {
      byte[] head = wiper.add(in.readNBytes(HEAD_BYTES));
      return isDer(head) ? readDer(head, reading) : readText(head, reading);
    }
  }

  /** The SEQUENCE tag is also ASCII '0', so a long-form length or a low tag byte must follow. */
  private static boolean isDer(byte[] head) {
    if (head.length < 2 || head[0] != Tags.SEQUENCE) {
      return false;
    }
    return (head[1] & 0xF0) == 0x80
        || IntStream.range(1, Math.min(head.length, 16))
            .anyMatch(i -> head[i] > 0 && head[i] <= Tags.OID);
  }

  private static KeyFormat readDer(byte[] head, ReadPass reading) throws IOException {
    if (CmsReader.recognises(head)) {
      return readInner(CmsReader.unwrap(reading.source().readAll(), reading), reading);
    }
    try (InputStream in = reading.source().open()) {
      PackageReader.read(in, reading);
    }
    return KeyFormat.RFC6031;
  }

  private static KeyFormat readText(byte[] head, ReadPass reading) throws IOException {
    String preview = FileText.preview(head);
    if (preview.isBlank() && head.length < HEAD_BYTES) {
      throw reading.error(Reason.MALFORMED, "it is empty; check that it is the right file");
    } else if (JSON.matcher(preview).lookingAt()) {
      throw reading.error(
          Reason.UNSUPPORTED, "it is JSON, which is not read; ask the sender for PSKC or CSV");
    } else if (XmlKeyFiles.recognises(preview)) {
      return XmlKeyFiles.read(reading);
    } else if (Armour.recognises(preview)) {
      reading.spendLayer();
      return readInner(Armour.remove(reading.source().readAll(), reading), reading);
    } else if (SafeWordReader.recognises(preview)) {
      SafeWordReader.read(reading);
      return KeyFormat.SAFEWORD;
    }
    refuseOtherFiles(head, preview, reading);
    if (XmlKeyFiles.followsBanner(preview)) {
      return XmlKeyFiles.readAfterBanner(reading);
    }
    CsvReader.read(reading);
    return KeyFormat.CSV;
  }

  private static KeyFormat readInner(byte[] content, ReadPass reading) throws IOException {
    try (Wiper wiper = new Wiper()) {
      reading.continueWith(wiper.add(content));
      return read(reading);
    }
  }

  /** Refuses, with advice, the kinds of file that are often sent in place of a key file. */
  private static void refuseOtherFiles(byte[] head, String preview, ReadPass reading)
      throws KeyPackageException {
    String start = HexFormat.of().formatHex(head, 0, Math.min(head.length, 4));
    String advice = null;
    if (start.equals("504b0304") || start.equals("d0cf11e0")) {
      advice = "it is a ZIP archive or an Office file; unpack it, or save its table as CSV";
    } else if (start.startsWith("1f8b") || start.equals("377abcaf") || start.equals("52617221")) {
      advice = "it is compressed; unpack it first";
    } else if (start.equals("25504446")) {
      advice = "it is a PDF; ask the sender for the key file";
    } else if (!FileText.isText(head) && preview.chars().anyMatch(c -> c < '\t')) {
      advice = "it is not a key file of a known format; check that it is the right file";
    }
    if (advice != null) {
      throw reading.error(Reason.MALFORMED, advice);
    }
  }
}
