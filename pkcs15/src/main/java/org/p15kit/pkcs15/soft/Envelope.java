package org.p15kit.pkcs15.soft;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.p15kit.pkcs15.syntax.Asn1Element;
import org.p15kit.pkcs15.syntax.Bytes;
import org.p15kit.pkcs15.syntax.DerBuilder;
import org.p15kit.pkcs15.syntax.ObjectValue;
import org.p15kit.pkcs15.syntax.SequenceReader;
import org.p15kit.pkcs15.syntax.SyntaxException;
import org.p15kit.pkcs15.syntax.Tags;

/**
 * An EnvelopedData, or the AuthEnvelopedData of RFC 6476 that cryptlib writes.
 *
 * @param authentication null for an EnvelopedData
 */
record Envelope(
    List<Recipient> recipients,
    Cbc cipher,
    Bytes encrypted,
    @Nullable Authentication authentication) {
  private static final int VERSION = 2;
  private static final String DATA = "1.2.840.113549.1.7.1";
  private static final String AUTH_ENC_128 = "1.2.840.113549.1.9.16.3.15";
  private static final String AUTH_ENC_256 = "1.2.840.113549.1.9.16.3.16";

  /**
   * Encryption followed by a MAC, under two keys that are derived from the content key.
   *
   * @param algorithm the encoded contentEncryptionAlgorithm, which the MAC covers too
   */
  record Authentication(Sha prf, Sha hmac, Bytes algorithm, Bytes mac) {
    private byte[] derive(byte[] key, String purpose, int length) {
      return new Pbkdf2(Bytes.of(purpose.getBytes(US_ASCII)), 1, prf).derive(key, length);
    }
  }

  static Envelope read(ObjectValue.DirectProtected value) throws SyntaxException {
    return Asn1Element.decode("the envelope", value.encode(), Envelope::readFields).value();
  }

  private static Envelope readFields(Asn1Element element) throws SyntaxException {
    // Annex F.2 can be taken to ask for an explicit tag here.
    boolean explicit = element.fields().nextTag() == Tags.SEQUENCE;
    SequenceReader fields = (explicit ? element.inner() : element).fields();
    List<Recipient> recipients = Recipient.readAll(fields.required("recipientInfos", Tags.SET));
    SequenceReader content = fields.required("encryptedContentInfo", Tags.SEQUENCE).fields();
    content.required("contentType", Tags.OID);
    Asn1Element algorithm = content.next("contentEncryptionAlgorithm");
    Bytes encrypted = content.next("encryptedContent").octets();

    SequenceReader identifier = algorithm.fields();
    String oid = identifier.next("algorithm").oid();
    if (!oid.equals(AUTH_ENC_128) && !oid.equals(AUTH_ENC_256)) {
      return new Envelope(recipients, Cbc.read(algorithm), encrypted, null);
    }
    SequenceReader parameters = identifier.next("AuthEncParams").fields();
    Pbkdf2 prf = parameters.exact("prfAlgorithm", Tags.constructed(0), Pbkdf2::read);
    Cbc cipher = Cbc.read(parameters.required("encAlgorithm", Tags.SEQUENCE));
    return new Envelope(
        recipients,
        cipher,
        encrypted,
        new Authentication(
            prf == null ? Sha.SHA1 : prf.prf(),
            Sha.read(parameters.required("macAlgorithm", Tags.SEQUENCE)),
            algorithm.encoded(),
            fields.required("mac", Tags.OCTET_STRING).bytes()));
  }

  /** Encrypts a value as annex E.1.2 describes, under a key that is used for nothing else. */
  static ObjectValue.DirectProtected seal(Bytes keyId, byte[] kek, byte[] plain) {
    Cbc cipher = Cbc.freshAes256();
    byte[] key = OwnFormat.random(cipher.keyLength());
    try {
      DerBuilder content =
          new DerBuilder()
              .oid(DATA)
              .add(cipher.identifier())
              .bytes(Tags.primitive(0), cipher.encrypt(key, plain));
      DerBuilder fields =
          new DerBuilder()
              .integer(Tags.INTEGER, VERSION)
              .raw(Recipient.encodeOne(keyId, KeyWrap.aes(kek.length).wrap(kek, key)))
              .raw(content.sequence());
      return new ObjectValue.DirectProtected(false, fields.content());
    } finally {
      Arrays.fill(key, (byte) 0);
    }
  }

  /** Returns the content, which the caller wipes, or null if the password does not open it. */
  byte @Nullable [] open(Keyring keyring, Map<Bytes, KeyEntry> table)
      throws SyntaxException, SoftTokenException {
    byte[] key = keyring.open(recipients, table);
    if (key == null) {
      return null;
    }
    try {
      return authentication == null ? cipher.decrypt(key, encrypted) : open(key, authentication);
    } finally {
      Arrays.fill(key, (byte) 0);
    }
  }

  private byte[] open(byte[] key, Authentication by) throws SoftTokenException {
    byte[] macKey = by.derive(key, "authentication", by.hmac().length());
    byte[] cipherKey = by.derive(key, "encryption", cipher.keyLength());
    try {
      by.hmac().verify(by.mac(), macKey, by.algorithm(), encrypted);
      return cipher.decrypt(cipherKey, encrypted);
    } finally {
      Arrays.fill(macKey, (byte) 0);
      Arrays.fill(cipherKey, (byte) 0);
    }
  }
}
