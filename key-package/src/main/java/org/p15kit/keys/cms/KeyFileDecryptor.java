package org.p15kit.keys.cms;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.security.PrivateKey;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.HexFormat;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.p15kit.ber.DerWriter;
import org.p15kit.ber.Tlv;
import org.p15kit.ber.TlvException;
import org.p15kit.keys.cms.CmsCipher.Family;
import org.p15kit.keys.cms.CmsCipher.Mode;
import org.p15kit.keys.format.BerInput;
import org.p15kit.keys.format.ReadPass;
import org.p15kit.keys.model.Credentials;
import org.p15kit.keys.model.KeyPackageException;
import org.p15kit.keys.model.KeyPackageException.Reason;
import org.p15kit.keys.text.FileText;

/** Decrypts one layer of a key file, with whichever credentials the user gave. */
final class KeyFileDecryptor {
  private static final String PBES2 = "1.2.840.113549.1.5.13";

  /** Single DES, RC2 and RC5 are left out as too weak for a key file. */
  private static final Set<Family> FAMILIES =
      Set.of(Family.AES, Family.CAMELLIA, Family.TRIPLE_DES);

  private static final Set<Mode> MODES = EnumSet.complementOf(EnumSet.of(Mode.PASSWORD_WRAP));

  private final ReadPass reading;
  private final Credentials given;
  private final String layer;
  private final Envelope envelope;

  /** Takes the layer's name for messages, and its value. */
  KeyFileDecryptor(ReadPass reading, String layer, Tlv value) throws TlvException {
    this.reading = reading;
    this.layer = layer;
    given = reading.credentials();
    envelope = Envelope.read(value);
  }

  /** Decrypts under the transport key itself, or under a key from the password (PBES2). */
  CmsContent encryptedData() throws TlvException, CmsException, KeyPackageException {
    AlgorithmId algorithm = AlgorithmId.read(envelope.algorithm());
    boolean pbes2 = algorithm.oid().equals(PBES2);
    List<Tlv> scheme = pbes2 ? algorithm.requiredParameters().fields(2) : List.of();
    CmsCipher cipher = contentCipher(pbes2 ? scheme.get(1) : envelope.algorithm());
    CredentialKind kind = pbes2 ? CredentialKind.PASSWORD : CredentialKind.TRANSPORT_KEY;
    if (!kind.isGiven(given)) {
      throw CredentialKind.missing(Set.of(kind), keyName(), reading);
    }
    byte[] key = key(pbes2 ? Pbkdf2Parameters.read(scheme.get(0)) : null, cipher);
    CmsContent content = decryptContent(cipher, key, envelope.ciphertext(), CmsCipher.EMPTY);
    if (content == null) {
      throw kind.wrong(reading);
    }
    return content;
  }

  CmsContent envelopedData() throws TlvException, CmsException, KeyPackageException {
    return tryRecipients(
        contentCipher(envelope.algorithm()), envelope.ciphertext(), CmsCipher.EMPTY);
  }

  CmsContent authEnvelopedData() throws TlvException, CmsException, KeyPackageException {
    CmsCipher cipher = contentCipher(envelope.algorithm());
    if (!cipher.mode().hasTag() || envelope.mac().length != cipher.strength()) {
      throw new TlvException("its MAC is missing, or is not that of its cipher");
    }
    Tlv attributes = envelope.attributes();
    Tlv declared = CmsFields.attribute(attributes, CmsOids.CONTENT_TYPE);
    if (declared != null && !declared.oid().equals(envelope.contentType())) {
      throw new TlvException("its content is not of the type that was authenticated");
    }
    return tryRecipients(
        cipher,
        new DerWriter().raw(envelope.ciphertext()).raw(envelope.mac()).toBytes(),
        attributes == null ? CmsCipher.EMPTY : CmsFields.asSet(attributes));
  }

  private CmsCipher contentCipher(Tlv identifier) throws TlvException, CmsException {
    CmsCipher cipher = CmsCipher.read(identifier, FAMILIES, MODES);
    if (cipher.mode() == Mode.CBC) {
      reading.warnUnlessSigned(
          "the file is not signed and its cipher, CBC, does not detect changes");
    }
    return cipher;
  }

  /**
   * Tries each recipient in turn. A private key comes without its certificate, and a transport key
   * without its name, so the recipients' identifiers cannot choose.
   */
  private CmsContent tryRecipients(CmsCipher cipher, byte[] ciphertext, byte[] associated)
      throws TlvException, CmsException, KeyPackageException {
    if (envelope.recipients().isEmpty()) {
      throw CmsFields.missing();
    }
    CmsFields.checkCount(envelope.recipients());
    Set<CredentialKind> tried = EnumSet.noneOf(CredentialKind.class);
    Set<CredentialKind> missing = EnumSet.noneOf(CredentialKind.class);
    // A recipient that cannot be read may be meant for someone else, so it counts only at the end.
    KeyPackageException unreadable = null;
    for (Tlv recipient : envelope.recipients()) {
      CredentialKind kind = CredentialKind.forRecipient(recipient);
      if (kind != null && !kind.isGiven(given)) {
        missing.add(kind);
      } else if (kind != null) {
        try {
          byte[] key = unwrap(recipient);
          tried.add(kind);
          CmsContent content =
              key == null ? null : decryptContent(cipher, key, ciphertext, associated);
          if (content != null) {
            return content;
          }
        } catch (TlvException e) {
          unreadable = BerInput.error(reading, layer, e);
        } catch (CmsException e) {
          unreadable = e.at(reading, layer);
        }
      }
    }
    if (!tried.isEmpty()) {
      throw tried.iterator().next().wrong(reading);
    } else if (unreadable != null) {
      throw unreadable;
    } else if (!missing.isEmpty()) {
      throw CredentialKind.missing(missing, "", reading);
    }
    throw new CmsException(Reason.UNSUPPORTED, "its kind of recipient is not supported");
  }

  /** Returns a recipient's content key, or null if the credential is wrong. */
  private byte @Nullable [] unwrap(Tlv info)
      throws TlvException, CmsException, KeyPackageException {
    SymmetricRecipient recipient = SymmetricRecipient.read(info);
    if (recipient == null) {
      PrivateKey key = requireNonNull(given.privateKey());
      return info.tag() == KeyTransRecipient.TAG
          ? KeyTransRecipient.unwrap(info, key)
          : KeyAgreeRecipient.unwrap(info, key);
    }
    Set<Mode> modes = recipient.derivation() == null ? MODES : EnumSet.allOf(Mode.class);
    CmsCipher wrap = CmsCipher.read(recipient.algorithm(), FAMILIES, modes);
    byte[] wrapped = recipient.encryptedKey();
    int block = wrap.iv().length;
    if (wrap.mode() == Mode.PASSWORD_WRAP
        && (wrapped.length < 2 * block || wrapped.length % block != 0)) {
      throw new TlvException("the wrapped key is not a whole number of blocks");
    }
    return decrypt(wrap, key(recipient.derivation(), wrap), wrapped, CmsCipher.EMPTY);
  }

  /** Returns the key from the password, or without a derivation a copy of the transport key. */
  private byte[] key(@Nullable Pbkdf2Parameters derivation, CmsCipher cipher)
      throws TlvException, KeyPackageException {
    if (derivation == null) {
      return requireNonNull(given.transportKey()).clone();
    } else if (derivation.salt().length == 0) {
      throw new TlvException("the salt is empty");
    }
    reading.spendRounds(derivation.rounds());
    return derivation.derive(requireNonNull(given.password()), cipher.keyLength());
  }

  private @Nullable CmsContent decryptContent(
      CmsCipher cipher, byte[] key, byte[] ciphertext, byte[] associated) {
    byte[] plain = decrypt(cipher, key, ciphertext, associated);
    // CBC's padding alone accepts one wrong key in 256.
    if (plain != null && cipher.mode() == Mode.CBC && !looksLikeKeyFile(plain)) {
      Arrays.fill(plain, (byte) 0);
      return null;
    }
    return plain == null ? null : new CmsContent(envelope.contentType(), plain);
  }

  /** Returns the plaintext, or null if the key is wrong. Wipes the key. */
  private static byte @Nullable [] decrypt(
      CmsCipher cipher, byte[] key, byte[] ciphertext, byte[] associated) {
    boolean twoKeyDes = cipher.family() == Family.TRIPLE_DES && key.length == 16;
    boolean fits = key.length == cipher.keyLength() || twoKeyDes;
    byte[] plain = fits ? cipher.decrypt(key, ciphertext, associated) : null;
    Arrays.fill(key, (byte) 0);
    return plain;
  }

  private static boolean looksLikeKeyFile(byte[] plain) {
    try {
      Tlv value = BerInput.read(plain);
      if (value.end() == plain.length && !value.fields(0).isEmpty()) {
        return true;
      }
    } catch (TlvException e) {
      // It may yet be a key file in a text format.
    }
    return FileText.isText(plain);
  }

  /** Returns the words that name the transport key, if the file names it (RFC 6032). */
  private String keyName() throws TlvException {
    Tlv name = CmsFields.attribute(envelope.attributes(), CmsOids.DECRYPT_KEY_ID);
    if (name == null) {
      return "";
    }
    byte[] bytes = name.octets();
    return " named "
        + FileText.quote(
            FileText.isText(bytes) ? new String(bytes, UTF_8) : HexFormat.of().formatHex(bytes));
  }
}
