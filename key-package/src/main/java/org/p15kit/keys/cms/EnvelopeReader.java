package org.p15kit.keys.cms;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.p15kit.keys.der.Der;
import org.p15kit.keys.der.DerException;
import org.p15kit.keys.der.Tlv;
import org.p15kit.keys.format.FileText;
import org.p15kit.keys.format.ReadPass;
import org.p15kit.keys.model.Credentials;

/** Decrypts EncryptedData, EnvelopedData and AuthEnvelopedData. */
final class EnvelopeReader {
  private static final String PBES2 = "1.2.840.113549.1.5.13";
  private static final String KEY_IDENTIFIER = "2.16.840.1.101.2.1.5.66";
  private static final byte[] NOTHING = {};

  private final ReadPass reading;
  private boolean malleable;

  EnvelopeReader(ReadPass reading) {
    this.reading = reading;
  }

  /** Tells whether some layer had a cipher that does not detect changes. */
  boolean metMalleableCipher() {
    return malleable;
  }

  Content encrypted(Tlv value) throws IOException {
    List<Tlv> fields = value.children(2);
    List<Tlv> info = contentInfo(fields.get(1));
    AlgorithmId algorithm = AlgorithmId.of(info.get(1));
    boolean derived = algorithm.oid().equals(PBES2);
    List<Tlv> scheme = derived ? algorithm.requiredParameters().children(2) : List.of();
    Sealed sealed = sealed(derived ? AlgorithmId.of(scheme.get(1)) : algorithm, info.get(2));
    Need need = derived ? Need.PASSWORD : Need.TRANSPORT_KEY;
    Credentials given = reading.credentials();
    if (!need.isGiven(given)) {
      throw Need.missing(Set.of(need), fields.size() > 2 ? keyName(fields.get(2)) : "", reading);
    }
    byte[] key =
        derived
            ? Passwords.derive(
                AlgorithmId.of(scheme.get(0)),
                requireNonNull(given.password()),
                sealed.cipher().keyLength(),
                reading)
            : requireNonNull(given.transportKey()).clone();
    byte[] plain = sealed.open(key);
    Arrays.fill(key, (byte) 0);
    if (plain == null) {
      throw need.wrong(reading);
    }
    return new Content(info.get(0).oid(), plain);
  }

  Content enveloped(Tlv value) throws IOException {
    List<Tlv> fields = fromRecipients(value, 2);
    List<Tlv> info = contentInfo(fields.get(1));
    Sealed sealed = sealed(AlgorithmId.of(info.get(1)), info.get(2));
    return new Content(info.get(0).oid(), Recipients.decrypt(fields.get(0), sealed, reading));
  }

  Content authEnveloped(Tlv value) throws IOException {
    List<Tlv> fields = fromRecipients(value, 3);
    List<Tlv> info = contentInfo(fields.get(1));
    String type = info.get(0).oid();
    Symmetric cipher = Symmetric.of(AlgorithmId.of(info.get(1)));
    boolean hasAttributes = fields.get(2).tag() == Der.GROUP + 1 && fields.size() > 3;
    byte[] tag = fields.get(hasAttributes ? 3 : 2).expect(Der.OCTET_STRING).octets();
    if (!cipher.mode().hasTag() || tag.length != cipher.tagLength()) {
      throw new DerException("its MAC is missing, or is not that of its cipher");
    }
    byte[] associated = NOTHING;
    if (hasAttributes) {
      Tlv declared = attribute(fields.get(2), Oids.CONTENT_TYPE);
      if (declared != null && !declared.oid().equals(type)) {
        throw new DerException("its content is not of the type that was authenticated");
      }
      associated = fields.get(2).encoded();
      associated[0] = Der.SET;
    }
    byte[] bytes = new Der().raw(info.get(2).octets()).raw(tag).toBytes();
    Sealed sealed = new Sealed(cipher, bytes, associated);
    return new Content(type, Recipients.decrypt(fields.get(0), sealed, reading));
  }

  private Sealed sealed(AlgorithmId algorithm, Tlv content) throws DerException {
    Symmetric cipher = Symmetric.of(algorithm);
    malleable |= cipher.mode() == Symmetric.Mode.CBC;
    return new Sealed(cipher, content.octets(), NOTHING);
  }

  /** Returns at least so many fields, after the version and any OriginatorInfo. */
  private static List<Tlv> fromRecipients(Tlv value, int least) throws DerException {
    int first = value.children(2).get(1).tag() == Der.GROUP ? 2 : 1;
    List<Tlv> fields = value.children(first + least);
    return fields.subList(first, fields.size());
  }

  private static List<Tlv> contentInfo(Tlv value) throws DerException {
    List<Tlv> fields = value.expect(Der.SEQUENCE).children(2);
    if (fields.size() < 3) {
      throw new DerException("the encrypted content is not in the file");
    }
    return fields;
  }

  private static String keyName(Tlv attributes) throws DerException {
    Tlv name = attribute(attributes, KEY_IDENTIFIER);
    if (name == null) {
      return "";
    }
    byte[] bytes = name.octets();
    return " named "
        + FileText.quote(
            FileText.isText(bytes) ? new String(bytes, UTF_8) : HexFormat.of().formatHex(bytes));
  }

  private static @Nullable Tlv attribute(Tlv attributes, String oid) throws DerException {
    for (Tlv attribute : attributes.children(0)) {
      List<Tlv> parts = attribute.children(2);
      if (parts.get(0).oid().equals(oid)) {
        return parts.get(1).children(1).get(0);
      }
    }
    return null;
  }
}
