package org.p15kit.keys.xml.crypto;

import static org.p15kit.keys.crypto.Primitives.TRIPLE_DES;

import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A cipher that a key file may name.
 *
 * @param engine Java's name of the primitive
 * @param keyBytes the length of a symmetric key
 */
public record XmlCipher(Mode mode, String engine, int keyBytes) {
  private static final Pattern BLOCK =
      Pattern.compile("(kw)?(aes|camellia)(128|192|256)(cbc|gcm|pad)?");

  /** Returns the cipher of a URI or of a name in the 2006 draft, or null if it is unknown. */
  public static @Nullable XmlCipher named(String name) {
    String normal = XmlAlgorithms.normalise(name).replaceFirst("^pbe", "");
    return switch (normal) {
      case "tripledescbc", "3des168cbc", "3descbc" -> new XmlCipher(Mode.CBC, TRIPLE_DES, 24);
      case "3des112cbc" -> new XmlCipher(Mode.CBC, TRIPLE_DES, 16);
      case "kwtripledes" -> new XmlCipher(Mode.KEY_WRAP, TRIPLE_DES, 24);
      case "rsa15", "rsa1024", "rsa2048" -> new XmlCipher(Mode.RSA_PKCS1, "RSA", 0);
      case "rsaoaepmgf1p", "rsaoaep" -> new XmlCipher(Mode.RSA_OAEP, "RSA", 0);
      default -> blockCipher(normal);
    };
  }

  public boolean isRsa() {
    return mode == Mode.RSA_PKCS1 || mode == Mode.RSA_OAEP;
  }

  /** Tells whether a symmetric key can have this length. Triple DES takes two keys or three. */
  public boolean acceptsKeyLength(int length) {
    return engine.equals(TRIPLE_DES) ? length == 16 || length == 24 : length == keyBytes;
  }

  public int blockBytes() {
    return engine.equals(TRIPLE_DES) ? 8 : 16;
  }

  private static @Nullable XmlCipher blockCipher(String normal) {
    Matcher name = BLOCK.matcher(normal);
    if (!name.matches()) {
      return null;
    }
    Mode mode =
        name.group(1) != null ? Mode.KEY_WRAP : "gcm".equals(name.group(4)) ? Mode.GCM : Mode.CBC;
    String engine = name.group(2).equals("aes") ? "AES" : "Camellia";
    return new XmlCipher(mode, engine, Integer.parseInt(name.group(3)) / 8);
  }

  /** The ways to encrypt. All but CBC notice a wrong key or a damaged value by themselves. */
  public enum Mode {
    CBC,
    GCM,
    KEY_WRAP,
    RSA_PKCS1,
    RSA_OAEP
  }
}
