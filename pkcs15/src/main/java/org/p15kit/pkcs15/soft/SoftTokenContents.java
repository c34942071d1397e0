package org.p15kit.pkcs15.soft;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.p15kit.ber.Der;
import org.p15kit.ber.Tags;
import org.p15kit.ber.Tlv;
import org.p15kit.ber.TlvException;
import org.p15kit.keys.crypto.Wiper;
import org.p15kit.keys.model.KeyPackageException;
import org.p15kit.keys.rfc6031.KeyAttributes;
import org.p15kit.pkcs15.backend.KeyRecord;
import org.p15kit.pkcs15.model.PinRole;
import org.p15kit.pkcs15.model.UnreadableException;
import org.p15kit.pkcs15.objects.ObjectIndex;
import org.p15kit.pkcs15.objects.ObjectNames;
import org.p15kit.pkcs15.objects.PinEntries;
import org.p15kit.pkcs15.syntax.Asn1Element;
import org.p15kit.pkcs15.syntax.Bytes;
import org.p15kit.pkcs15.syntax.CommonDataObjectAttributes;
import org.p15kit.pkcs15.syntax.CommonObjectAttributes;
import org.p15kit.pkcs15.syntax.Flags;
import org.p15kit.pkcs15.syntax.ObjectClass;
import org.p15kit.pkcs15.syntax.ObjectFlag;
import org.p15kit.pkcs15.syntax.ObjectValue;
import org.p15kit.pkcs15.syntax.PinAttributes;
import org.p15kit.pkcs15.syntax.PinFlag;
import org.p15kit.pkcs15.syntax.PinType;
import org.p15kit.pkcs15.syntax.Pkcs15Object;
import org.p15kit.pkcs15.syntax.SequenceReader;
import org.p15kit.pkcs15.syntax.SyntaxException;
import org.p15kit.pkcs15.syntax.TokenFlag;
import org.p15kit.pkcs15.syntax.TokenInfo;

/** A soft token's objects as last read, presented as a card would present them. */
final class SoftTokenContents {
  static final Bytes PASSWORD_ID = Bytes.fromHex("01");

  /** A private field of the attribute object's entry: how often the key has been used. */
  private static final int USES_TAG = 0xC1;

  private static final int MIN_PASSWORD_LENGTH = 4;

  private final String name;
  private final SoftToken token;
  private final TokenInfo info;
  private final List<Pkcs15Object> objects = new ArrayList<>();
  private final ObjectIndex index;

  SoftTokenContents(String name, SoftToken token) throws SyntaxException {
    this.name = name;
    this.token = token;
    token.members().forEach(member -> objects.add(member.object()));
    if (isOwn()) {
      info = SoftTokenFormat.tokenInfo(objects);
      objects.remove(0);
    } else {
      Flags<TokenFlag> flags = Flags.of(TokenFlag.READONLY, TokenFlag.LOGIN_REQUIRED);
      info = TokenInfo.of(Bytes.EMPTY, null, null, flags, null, List.of(), null);
    }
    if (PinEntries.first(objects, PinRole.USER) == null) {
      objects.add(passwordEntry());
    }
    index = new ObjectIndex(objects);
  }

  static Pkcs15Object passwordEntry() {
    Flags<PinFlag> flags =
        Flags.of(PinFlag.CASE_SENSITIVE, PinFlag.UNBLOCK_DISABLED, PinFlag.INITIALIZED);
    return Pkcs15Object.pin(
        CommonObjectAttributes.of("User PIN", Flags.of(ObjectFlag.PRIVATE), null),
        PASSWORD_ID,
        PinAttributes.of(flags, PinType.UTF8, MIN_PASSWORD_LENGTH, 0, null, 0, null, null));
  }

  /** Tells whether p15kit wrote the token, so that it may be changed. */
  boolean isOwn() {
    return token.ownDerivation() != null;
  }

  SoftToken token() {
    return token;
  }

  TokenInfo info() {
    return info;
  }

  List<Pkcs15Object> objects() {
    return List.copyOf(objects);
  }

  ObjectIndex index() {
    return index;
  }

  /** Tells whether a key's secret is in the file. A reference has an empty one. */
  static boolean hasSecret(Pkcs15Object key) {
    return key.value() instanceof ObjectValue.DirectProtected
        || (key.value() instanceof ObjectValue.Direct direct && direct.content().length() > 2);
  }

  /** Returns an object's encoded value, which the caller wipes. */
  byte[] encodedValue(Pkcs15Object object) throws IOException {
    try {
      byte[] value = token.open(object.value());
      if (value != null) {
        return value;
      }
    } catch (SoftTokenException e) {
      throw unreadable(object, e.getMessage());
    }
    throw unreadable(
        object,
        object.value() instanceof ObjectValue.DirectProtected
            ? "the password does not open it"
            : "its value is not in the file");
  }

  /** Returns a value as a card's file would hold it. The caller wipes it. */
  byte[] value(Pkcs15Object object) throws IOException {
    try (Wiper wiper = new Wiper()) {
      byte[] encoded = wiper.add(encodedValue(object));
      Tlv value = Tlv.read(encoded);
      if (object.objectClass() == ObjectClass.PUBLIC_KEY && value.tag() == Tags.constructed(1)) {
        return Der.encode(Tags.SEQUENCE, value.value());
      }
      return value.tag() == Tags.OCTET_STRING ? value.value() : value.encoded();
    } catch (TlvException e) {
      throw unreadable(object, e.getMessage());
    }
  }

  @Nullable KeyRecord record(Pkcs15Object key) throws IOException {
    List<Pkcs15Object> found = index.attributesOf(key);
    if (found.isEmpty()) {
      return null;
    }
    try {
      return new KeyRecord(KeyAttributes.decode(value(found.get(0))), uses(found.get(0)));
    } catch (KeyPackageException | SyntaxException e) {
      throw unreadable(found.get(0), e.getMessage());
    }
  }

  static Pkcs15Object withUses(Pkcs15Object attributes, long uses) {
    return attributes.withClassAttributes(
        new CommonDataObjectAttributes(
            attributes.applicationName(),
            attributes.applicationOid(),
            null,
            uses == 0 ? Bytes.EMPTY : Bytes.of(Der.integer(USES_TAG, uses))));
  }

  private static long uses(Pkcs15Object attributes) throws SyntaxException {
    byte[] encoded = attributes.classAttributes().encode();
    SequenceReader fields =
        Asn1Element.decode("classAttributes", encoded, Asn1Element::fields).value();
    Asn1Element uses = fields.find("uses", USES_TAG);
    return uses == null ? 0 : uses.bigInteger().longValue();
  }

  private UnreadableException unreadable(Pkcs15Object object, @Nullable String cause) {
    return new UnreadableException(
        "Cannot read %s in the soft token %s: %s.".formatted(ObjectNames.of(object), name, cause));
  }
}
