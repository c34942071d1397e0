package org.p15kit.pkcs15.objects;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.HexFormat;
import org.p15kit.keys.crypto.Primitives;
import org.p15kit.pkcs15.backend.Labels;
import org.p15kit.pkcs15.syntax.Bytes;
import org.p15kit.pkcs15.syntax.Pkcs15Object;
import org.p15kit.pkcs15.syntax.TokenInfo;

/** Converts between PKCS #15 identifiers and the text by which users and messages name objects. */
public final class ObjectNames {
  private static final int MAX_ID = 64;
  private static final int DIGEST_SHOWN = 16;

  private ObjectNames() {}

  /** Returns bytes as the text that they spell, or else in hex. */
  public static String text(Bytes bytes) {
    String text = new String(bytes.toArray(), UTF_8);
    return Labels.isPlain(text) ? text : bytes.hex();
  }

  /** Returns a token's serial number, which is empty if it has none. */
  public static String serial(TokenInfo info) {
    Bytes serial = info.serialNumber();
    return serial == null ? "" : text(serial);
  }

  /** Returns the iD of the key with this id in its package: the id itself wherever that fits. */
  public static Bytes keyId(String id) {
    byte[] bytes = id.getBytes(UTF_8);
    if (bytes.length > MAX_ID || !Labels.isPlain(id)) {
      byte[] digest = Primitives.sha256().digest(bytes);
      bytes = HexFormat.of().formatHex(digest, 0, DIGEST_SHOWN).getBytes(UTF_8);
    }
    return Bytes.of(bytes);
  }

  public static String of(Pkcs15Object object) {
    String label = object.label();
    Bytes id = object.iD();
    String noun =
        switch (object.objectClass()) {
          case PRIVATE_KEY -> "private key";
          case PUBLIC_KEY -> "public key";
          case SECRET_KEY -> "key";
          case CERTIFICATE -> "certificate";
          case DATA_OBJECT -> "data object";
          case AUTH_OBJECT -> "PIN";
        };
    if (label == null) {
      return id == null ? "a nameless " + noun : noun + " " + Labels.quote(text(id));
    }
    return noun + " " + Labels.quote(label);
  }
}
