package org.p15kit.pkcs15.soft;

import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.p15kit.ber.Tags;
import org.p15kit.ber.Tlv;
import org.p15kit.ber.TlvException;
import org.p15kit.keys.cms.AuthEncCipher;
import org.p15kit.keys.cms.CmsCipher;
import org.p15kit.keys.cms.CmsCipher.Family;
import org.p15kit.keys.cms.CmsCipher.Mode;
import org.p15kit.keys.cms.CmsException;
import org.p15kit.keys.cms.Envelope;
import org.p15kit.keys.cms.SymmetricRecipient;
import org.p15kit.pkcs15.syntax.ObjectValue;
import org.p15kit.pkcs15.syntax.SyntaxException;

/**
 * A direct-protected value: an EnvelopedData, or the AuthEnvelopedData that cryptlib writes.
 *
 * @param authEnc null for an EnvelopedData
 */
record ProtectedValue(
    Envelope envelope,
    List<SymmetricRecipient> recipients,
    CmsCipher cipher,
    @Nullable AuthEncCipher authEnc) {
  /** The ciphers of section 7.4, and AES. */
  static final Set<Family> CIPHERS = EnumSet.complementOf(EnumSet.of(Family.CAMELLIA));

  static ProtectedValue read(ObjectValue.DirectProtected value) throws SyntaxException {
    try {
      Tlv tagged = Tlv.read(value.encode());
      // Annex F.2 can be taken to ask for an explicit tag here.
      Tlv first = tagged.fields(1).get(0);
      Envelope envelope = Envelope.read(first.tag() == Tags.SEQUENCE ? first : tagged);
      AuthEncCipher authEnc = AuthEncCipher.read(envelope.algorithm(), CIPHERS);
      CmsCipher cipher =
          authEnc == null
              ? CmsCipher.read(envelope.algorithm(), CIPHERS, Set.of(Mode.CBC))
              : authEnc.cipher();
      return new ProtectedValue(
          envelope, SymmetricRecipient.readAll(envelope.recipients()), cipher, authEnc);
    } catch (TlvException | CmsException e) {
      throw new SyntaxException(String.valueOf(e.getMessage()));
    }
  }

  /** Returns the content, which the caller wipes, or null if the password opens no recipient. */
  byte @Nullable [] decrypt(Keyring keyring, Pkcs15Token token)
      throws SyntaxException, SoftTokenException {
    byte[] key = keyring.unwrap(recipients, token);
    if (key == null) {
      return null;
    }
    try {
      if (authEnc != null && !authEnc.macMatches(key, envelope)) {
        throw SoftTokenException.macMismatch();
      }
      byte[] plain =
          authEnc == null
              ? cipher.decrypt(key, envelope.ciphertext())
              : authEnc.decrypt(key, envelope);
      if (plain == null) {
        throw SoftTokenException.altered("a value does not decrypt");
      }
      return plain;
    } finally {
      Arrays.fill(key, (byte) 0);
    }
  }
}
