package org.p15kit.pkcs15.soft;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.p15kit.keys.cms.AuthenticatedData;
import org.p15kit.keys.cms.CmsCipher;
import org.p15kit.keys.cms.CmsContent;
import org.p15kit.keys.cms.CmsOids;
import org.p15kit.keys.cms.Envelope;
import org.p15kit.keys.cms.Pbkdf2Parameters;
import org.p15kit.keys.cms.ShaAlgorithm;
import org.p15kit.keys.cms.SymmetricRecipient;
import org.p15kit.keys.crypto.Randoms;
import org.p15kit.keys.crypto.Wiper;
import org.p15kit.pkcs15.syntax.Bytes;
import org.p15kit.pkcs15.syntax.CommonObjectAttributes;
import org.p15kit.pkcs15.syntax.DirectoryKind;
import org.p15kit.pkcs15.syntax.Flags;
import org.p15kit.pkcs15.syntax.ObjectClass;
import org.p15kit.pkcs15.syntax.ObjectFlag;
import org.p15kit.pkcs15.syntax.ObjectValue;
import org.p15kit.pkcs15.syntax.Pkcs15Object;
import org.p15kit.pkcs15.syntax.Pkcs15Objects;
import org.p15kit.pkcs15.syntax.SyntaxException;
import org.p15kit.pkcs15.syntax.TokenInfo;

/**
 * The format of the soft tokens that p15kit writes, with the key that protects one of them.
 *
 * <p>The salt begins with a fixed prefix and the format's version. A file with the prefix must have
 * its MAC, and changing the prefix changes the derived key, so the MAC cannot be stripped.
 */
record SoftTokenFormat(Pbkdf2Parameters derivation, Keyring keyring) {
  static final int ROUNDS = 600_000;

  private static final byte[] SALT_PREFIX = "p15kit".getBytes(US_ASCII);
  private static final int VERSION = 1;
  private static final int SALT_RANDOM_BYTES = 16;
  private static final int KEY_LENGTH = 32;
  private static final byte[] KEY_ID = {1};
  private static final String TOKEN_INFO_LABEL = "TokenInfo";

  static SoftTokenFormat withNewSalt(Keyring keyring, int rounds) {
    ByteBuffer salt = ByteBuffer.allocate(SALT_PREFIX.length + 1 + SALT_RANDOM_BYTES);
    salt.put(SALT_PREFIX).put((byte) VERSION).put(Randoms.bytes(SALT_RANDOM_BYTES));
    return new SoftTokenFormat(
        new Pbkdf2Parameters(salt.array(), rounds, ShaAlgorithm.SHA256), keyring);
  }

  static boolean hasSaltPrefix(Pbkdf2Parameters derivation) {
    byte[] salt = derivation.salt();
    return salt.length > SALT_PREFIX.length
        && Arrays.equals(salt, 0, SALT_PREFIX.length, SALT_PREFIX, 0, SALT_PREFIX.length);
  }

  /** Returns how the key of a file that we wrote is derived; null if other software wrote it. */
  static @Nullable Pbkdf2Parameters recognise(
      byte[] file, @Nullable AuthenticatedData mac, Pkcs15Token token) throws SoftTokenException {
    for (KeyManagementEntry entry : token.keyTable().values()) {
      Pbkdf2Parameters derivation = entry.derivation();
      if (derivation == null || !hasSaltPrefix(derivation)) {
        continue;
      }
      int version = derivation.salt()[SALT_PREFIX.length] & 0xFF;
      if (version != VERSION) {
        throw new SoftTokenException(
            "it has version " + version + " of the format, which needs a newer p15kit");
      }
      if (mac == null) {
        throw SoftTokenException.altered("its authenticated wrapper was removed");
      }
      if (token.keyTable().size() != 1 || !isAsWritten(file, mac)) {
        throw SoftTokenException.altered("its wrapper is not as it was written");
      }
      return derivation;
    }
    return null;
  }

  /** Reads the TokenInfo. PKCS15Token has no field for it, so it is stored as the first object. */
  static TokenInfo tokenInfo(List<Pkcs15Object> objects) throws SyntaxException {
    if (objects.isEmpty() || !(objects.get(0).value() instanceof ObjectValue.Direct direct)) {
      throw new SyntaxException("it has no " + TOKEN_INFO_LABEL);
    }
    return TokenInfo.read(direct.content().toArray()).value();
  }

  /** Encrypts an encoded value under a key of its own (annex E.1.2), and wipes the value. */
  ObjectValue protect(byte[] plain) throws SoftTokenException {
    try (Wiper wiper = new Wiper()) {
      CmsContent content = new CmsContent(CmsOids.DATA, wiper.add(plain));
      byte[] key = wiper.add(Randoms.bytes(KEY_LENGTH));
      byte[] recipient = SymmetricRecipient.forKek(KEY_ID, kek(), key);
      byte[] fields = Envelope.envelopedData(recipient, content, CmsCipher.Mode.CBC, key);
      return new ObjectValue.DirectProtected(false, Bytes.of(fields));
    }
  }

  byte[] encode(TokenInfo info, List<Pkcs15Object> objects) throws SoftTokenException {
    Pkcs15Object infoObject =
        Pkcs15Object.opaqueData(
            CommonObjectAttributes.of(TOKEN_INFO_LABEL, Flags.none(ObjectFlag.class), null),
            "p15kit",
            null,
            new ObjectValue.Direct(Bytes.of(info.encode())));
    List<Pkcs15Objects> directories = new ArrayList<>();
    directories.add(Pkcs15Objects.inline(DirectoryKind.DATA_OBJECTS, List.of(infoObject)));
    for (ObjectClass objectClass : ObjectClass.values()) {
      List<Pkcs15Object> members =
          objects.stream().filter(object -> object.objectClass() == objectClass).toList();
      if (!members.isEmpty()) {
        directories.add(Pkcs15Objects.inline(DirectoryKind.of(objectClass), members));
      }
    }
    byte[] keyEntry = KeyManagementEntry.encodePassword(KEY_ID, derivation, KEY_LENGTH);
    return authenticate(Pkcs15Token.encode(keyEntry, directories), kek());
  }

  /** Wraps a token as annex E.1.3 describes, with a MAC key that is used for nothing else. */
  static byte[] authenticate(byte[] token, byte[] kek) {
    CmsContent content = new CmsContent(Pkcs15Token.OID, token);
    byte[] key = Randoms.bytes(KEY_LENGTH);
    byte[] recipient = SymmetricRecipient.forKek(KEY_ID, kek, key);
    byte[] mac = AuthenticatedData.computeMac(content, key);
    Arrays.fill(key, (byte) 0);
    return AuthenticatedData.encode(recipient, content, mac);
  }

  /** The MAC leaves out the wrapper's own bytes, so they are compared with what we would write. */
  private static boolean isAsWritten(byte[] file, AuthenticatedData wrapper) {
    if (wrapper.recipients().size() != 1) {
      return false;
    }
    byte[] wrappedKey = wrapper.recipients().get(0).encryptedKey();
    byte[] recipient = SymmetricRecipient.encodeKek(KEY_ID, KEY_LENGTH, wrappedKey);
    return Arrays.equals(
        file, AuthenticatedData.encode(recipient, wrapper.content(), wrapper.mac()));
  }

  /** Returns the key from the password, which wraps every other key. */
  private byte[] kek() throws SoftTokenException {
    return keyring.derive(derivation, KEY_LENGTH);
  }
}
