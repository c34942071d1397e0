package org.p15kit.pkcs15.objects;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.p15kit.ber.Tags;
import org.p15kit.ber.Tlv;
import org.p15kit.ber.TlvException;
import org.p15kit.pkcs15.syntax.ObjectClass;
import org.p15kit.pkcs15.syntax.Pkcs15Object;

/**
 * Which objects may have the same iD (PKCS #15, 6.1.9 and 6.1.14). An iD names one key, so only the
 * halves of a key pair and its certificates share one. Other software pairs objects by it.
 */
public final class SharedIds {
  /** The classes whose iD names a key. */
  public static final List<ObjectClass> CLASSES =
      List.of(
          ObjectClass.SECRET_KEY,
          ObjectClass.PRIVATE_KEY,
          ObjectClass.PUBLIC_KEY,
          ObjectClass.CERTIFICATE);

  private SharedIds() {}

  /** Tells whether two objects with one iD stand for different keys, as far as can be seen. */
  public static boolean clash(Pkcs15Object one, Pkcs15Object other, ObjectValues values)
      throws IOException {
    if (CLASSES.indexOf(one.objectClass()) > CLASSES.indexOf(other.objectClass())) {
      return clash(other, one, values);
    }
    return switch (one.objectClass()) {
      case SECRET_KEY -> true;
      case PRIVATE_KEY ->
          other.objectClass() == ObjectClass.PRIVATE_KEY
              || (other.objectClass() == ObjectClass.PUBLIC_KEY && !couldBePair(one, other));
      case PUBLIC_KEY -> isAnotherKey(one, other, values);
      // The certificates of a chain are often given one iD.
      case CERTIFICATE, DATA_OBJECT, AUTH_OBJECT -> false;
    };
  }

  /** A private key is never read, so its entry is all that there is to compare. */
  private static boolean couldBePair(Pkcs15Object privateKey, Pkcs15Object publicKey) {
    Integer bits = privateKey.keyLength();
    Integer otherBits = publicKey.keyLength();
    // Some software rounds a modulus up to whole bytes.
    return privateKey.type().tag() == publicKey.type().tag()
        && (bits == null || otherBits == null || Math.abs(bits - otherBits) < Byte.SIZE);
  }

  private static boolean isAnotherKey(
      Pkcs15Object publicKey, Pkcs15Object other, ObjectValues values) throws IOException {
    byte[] value = values.ifReadable(publicKey);
    byte[] bits = value == null ? null : keyBits(value);
    byte[] holder = bits == null ? null : values.ifReadable(other);
    if (bits == null || holder == null) {
      return other.objectClass() == ObjectClass.PUBLIC_KEY;
    }
    return !new String(holder, ISO_8859_1).contains(new String(bits, ISO_8859_1));
  }

  /** Returns the modulus or point, which every form of the key and its certificates hold. */
  private static byte @Nullable [] keyBits(byte[] value) {
    try {
      Tlv key = Tlv.read(value);
      if (!key.isConstructed()) {
        return key.tag() == Tags.OCTET_STRING ? key.value() : null;
      }
      List<Tlv> parts = key.children();
      if (parts.size() != 2 || parts.get(1).length() == 0) {
        return null;
      } else if (parts.get(1).tag() != Tags.BIT_STRING) {
        return parts.get(0).tag() == Tags.INTEGER ? parts.get(0).value() : null;
      }
      Tlv bits = parts.get(1);
      return Arrays.copyOfRange(value, bits.valueOffset() + 1, bits.end());
    } catch (TlvException cardsOwnFormat) {
      return null;
    }
  }
}
