package org.p15kit.keys.pem;

import java.util.Arrays;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.p15kit.keys.format.ReadPass;
import org.p15kit.keys.model.KeyPackageException;
import org.p15kit.keys.model.KeyPackageException.Reason;
import org.p15kit.keys.text.FileText;

/** Decodes a binary key file from its ASCII armour: PEM, S/MIME, or base64 alone. */
public final class Armour {
  private static final Pattern MIME_TYPE =
      Pattern.compile("(?im)^content-type:\\s*+(application/(?:x-)?pkcs7-mime|multipart/signed)");
  private static final Pattern BLANK_LINE = Pattern.compile("(?>\\R)\\h*+(?>\\R)");
  private static final Pattern BASE64_SEQUENCE =
      Pattern.compile("\\s*+M[A-I][A-Za-z0-9+/]{30}[A-Za-z0-9+/\\s]*+=?=?\\s*+");

  private Armour() {}

  /** Tells whether a file that starts with this text is armoured. */
  public static boolean recognises(String preview) {
    return Pem.isIn(preview)
        || MIME_TYPE.matcher(preview).find()
        || BASE64_SEQUENCE.matcher(preview).matches();
  }

  /** Returns what the armour holds, which the caller wipes. The array given is wiped. */
  public static byte[] remove(byte[] content, ReadPass reading) throws KeyPackageException {
    String text = FileText.preview(content);
    Arrays.fill(content, (byte) 0);
    if (Pem.isIn(text)) {
      return fromPem(text, reading);
    }
    Matcher type = MIME_TYPE.matcher(text);
    int body = 0;
    if (type.find()) {
      Matcher blank = BLANK_LINE.matcher(text);
      if (!type.group(1).contains("-") || !blank.find(type.end())) {
        throw reading.error(
            Reason.UNSUPPORTED,
            "it is S/MIME without a body of CMS; ask for a signature that encloses the keys");
      }
      body = blank.end();
    }
    byte[] der = Pem.base64(text.substring(body));
    if (der == null) {
      throw reading.error(Reason.MALFORMED, "its base64 is damaged; get a new copy of the file");
    }
    return der;
  }

  private static byte[] fromPem(String text, ReadPass reading) throws KeyPackageException {
    if (text.contains("-----BEGIN PGP")) {
      throw reading.error(Reason.UNSUPPORTED, "it is an OpenPGP message; open it with gpg first");
    }
    List<Pem> blocks = Pem.blocks(reading.source().name(), text);
    List<Pem> packages = blocks.stream().filter(Armour::couldBePackage).toList();
    if (packages.isEmpty()) {
      throw reading.error(
          Reason.MALFORMED,
          "it holds a PEM block of the kind "
              + FileText.quote(blocks.get(0).label())
              + ", not a key package; check that it is the right file");
    } else if (packages.size() > 1) {
      throw reading.error(
          Reason.UNSUPPORTED, "it holds several PEM blocks; put each in a file of its own");
    }
    return packages.get(0).der();
  }

  private static boolean couldBePackage(Pem block) {
    return Stream.of("CERTIFICATE", "PRIVATE KEY", "PUBLIC KEY", "PARAMETERS", "CRL")
        .noneMatch(block.label()::contains);
  }
}
