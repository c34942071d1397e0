package org.p15kit.keys.cms;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.p15kit.ber.Der;
import org.p15kit.ber.DerWriter;
import org.p15kit.ber.Tags;
import org.p15kit.ber.Tlv;
import org.p15kit.ber.TlvException;
import org.p15kit.keys.cms.CmsCipher.Mode;
import org.p15kit.keys.crypto.Randoms;
import org.p15kit.keys.format.InputLimits;

/**
 * A content key that is wrapped under a named key (KEKRecipientInfo), or under a key from a
 * password (PasswordRecipientInfo).
 *
 * @param source the KEKIdentifier, or the keyDerivationAlgorithm
 * @param derivation null for a named key
 * @param algorithm the key wrap's AlgorithmIdentifier, to be read with {@link CmsCipher#read}
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared or changed.
public record SymmetricRecipient(
    Tlv source, @Nullable Pbkdf2Parameters derivation, Tlv algorithm, byte[] encryptedKey) {
  static final int KEK_TAG = 0xA2;
  static final int PASSWORD_TAG = 0xA3;

  private static final int KEK_VERSION = 4;
  private static final int SALT_LENGTH = 16;

  /** Reads RecipientInfos, and leaves out the other kinds, which need a private key. */
  public static List<SymmetricRecipient> readAll(List<Tlv> infos)
      throws TlvException, CmsException {
    List<SymmetricRecipient> recipients = new ArrayList<>();
    for (Tlv info : infos) {
      SymmetricRecipient recipient = read(info);
      if (recipient != null) {
        recipients.add(recipient);
      }
    }
    return recipients;
  }

  /** Reads a RecipientInfo; null if it is of another kind. */
  public static @Nullable SymmetricRecipient read(Tlv info) throws TlvException, CmsException {
    boolean named = info.tag() == KEK_TAG;
    if (!named && info.tag() != PASSWORD_TAG) {
      return null;
    }
    List<Tlv> fields = info.fields(4);
    return new SymmetricRecipient(
        fields.get(1),
        named ? null : Pbkdf2Parameters.read(fields.get(1)),
        fields.get(2),
        fields.get(3).octets());
  }

  /** Returns the name of the key-encryption key, for a recipient without a derivation. */
  public byte[] keyId() throws TlvException {
    return source.fields(1).get(0).expect(Tags.OCTET_STRING).value();
  }

  /** Returns a KEKRecipientInfo with AES key wrap. */
  public static byte[] forKek(byte[] keyId, byte[] kek, byte[] contentKey) {
    CmsCipher wrap = CmsCipher.aes(Mode.WRAP, kek.length);
    return encodeKek(keyId, kek.length, wrap.encrypt(kek, contentKey, CmsCipher.EMPTY));
  }

  /** Returns the same for a key that is already wrapped, under a KEK of this length. */
  public static byte[] encodeKek(byte[] keyId, int kekLength, byte[] encryptedKey) {
    return new DerWriter()
        .integer(Tags.INTEGER, KEK_VERSION)
        .value(Tags.SEQUENCE, Der.encode(Tags.OCTET_STRING, keyId))
        .raw(CmsCipher.aes(Mode.WRAP, kekLength).encode())
        .value(Tags.OCTET_STRING, encryptedKey)
        .build(KEK_TAG);
  }

  /** Returns a PasswordRecipientInfo with PBKDF2-HMAC-SHA-256 and AES-256. */
  static byte[] forPassword(char[] password, byte[] contentKey) {
    Pbkdf2Parameters derivation =
        new Pbkdf2Parameters(
            Randoms.bytes(SALT_LENGTH), InputLimits.PBKDF2_ROUNDS_WRITTEN, ShaAlgorithm.SHA256);
    CmsCipher wrap = CmsCipher.aes(Mode.PASSWORD_WRAP, Envelope.KEY_LENGTH);
    byte[] kek = derivation.derive(password, wrap.keyLength());
    byte[] encryptedKey = wrap.encrypt(kek, contentKey, CmsCipher.EMPTY);
    Arrays.fill(kek, (byte) 0);
    return new DerWriter()
        .integer(Tags.INTEGER, 0)
        .raw(derivation.encode(Tags.constructed(0), null))
        .raw(wrap.encode())
        .value(Tags.OCTET_STRING, encryptedKey)
        .build(PASSWORD_TAG);
  }
}
