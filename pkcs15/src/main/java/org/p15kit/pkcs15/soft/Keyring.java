package org.p15kit.pkcs15.soft;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.p15kit.ber.TlvException;
import org.p15kit.keys.cms.CmsCipher;
import org.p15kit.keys.cms.CmsCipher.Mode;
import org.p15kit.keys.cms.CmsException;
import org.p15kit.keys.cms.Pbkdf2Parameters;
import org.p15kit.keys.cms.ShaAlgorithm;
import org.p15kit.keys.cms.SymmetricRecipient;
import org.p15kit.pkcs15.syntax.Bytes;
import org.p15kit.pkcs15.syntax.MalformedPinException;
import org.p15kit.pkcs15.syntax.PinEncoder;
import org.p15kit.pkcs15.syntax.SyntaxException;

/** A password and the keys derived from it so far. Closing wipes them. Not thread-safe. */
public final class Keyring implements AutoCloseable {
  private static final long MAX_ROUNDS = 10_000_000;
  private static final Set<Mode> KEY_WRAPS = Set.of(Mode.WRAP, Mode.PASSWORD_WRAP);

  /** The key table may refer to itself, so the recipients tried for one key are limited. */
  private static final int MAX_RECIPIENTS_TRIED = 64;

  private record Derivation(Bytes salt, long rounds, ShaAlgorithm prf, int keyLength) {}

  private final char[] password;
  private final Map<Derivation, byte[]> derived = new HashMap<>();
  private final long maxRounds;
  private long roundsSpent;
  private int recipientsTried;

  /** Keeps its own copy of the password, which must be valid Unicode. */
  public Keyring(char[] password) throws MalformedPinException {
    this(requireUnicode(password), MAX_ROUNDS);
  }

  Keyring(char[] password, long maxRounds) {
    this.password = password.clone();
    this.maxRounds = maxRounds;
  }

  private static char[] requireUnicode(char[] password) throws MalformedPinException {
    Arrays.fill(PinEncoder.utf8(password, true), (byte) 0);
    return password;
  }

  /** Returns a derived key, which the keyring keeps and wipes. */
  byte[] derive(Pbkdf2Parameters parameters, int keyLength) throws SoftTokenException {
    Derivation derivation =
        new Derivation(
            Bytes.of(parameters.salt()), parameters.rounds(), parameters.prf(), keyLength);
    byte[] key = derived.get(derivation);
    if (key == null) {
      int blocks = parameters.blocks(keyLength);
      if (parameters.rounds() > (maxRounds - roundsSpent) / blocks) {
        throw new SoftTokenException("it asks for more than " + maxRounds + " rounds of PBKDF2");
      }
      roundsSpent += parameters.rounds() * blocks;
      key = parameters.derive(password, keyLength);
      derived.put(derivation, key);
    }
    return key;
  }

  /** Returns the recipients' key, which the caller wipes, or null if the password opens none. */
  byte @Nullable [] unwrap(List<SymmetricRecipient> recipients, Pkcs15Token token)
      throws SyntaxException, SoftTokenException {
    recipientsTried = 0;
    try {
      for (SymmetricRecipient recipient : recipients) {
        byte[] key = unwrap(recipient, token.keyTable());
        if (key != null) {
          return key;
        }
      }
      return null;
    } catch (TlvException | CmsException e) {
      throw new SyntaxException(String.valueOf(e.getMessage()));
    }
  }

  private byte @Nullable [] unwrap(
      SymmetricRecipient recipient, Map<Bytes, KeyManagementEntry> table)
      throws TlvException, CmsException, SoftTokenException {
    if (++recipientsTried > MAX_RECIPIENTS_TRIED) {
      throw new SoftTokenException("its keys refer to each other in a loop, or are too many");
    }
    Pbkdf2Parameters derivation = recipient.derivation();
    if (derivation != null && SoftTokenFormat.hasSaltPrefix(derivation)) {
      throw SoftTokenException.altered("a value was taken out of its authenticated wrapper");
    }
    KeyManagementEntry entry = derivation == null ? table.get(Bytes.of(recipient.keyId())) : null;
    if (entry != null) {
      derivation = entry.derivation();
    }
    if (derivation != null) {
      CmsCipher wrap = keyWrap(recipient);
      return wrap.decrypt(derive(derivation, wrap.keyLength()), recipient.encryptedKey());
    }
    byte[] kek =
        entry == null || entry.recipient() == null ? null : unwrap(entry.recipient(), table);
    if (kek == null) {
      return null;
    }
    try {
      return keyWrap(recipient).decrypt(kek, recipient.encryptedKey());
    } finally {
      Arrays.fill(kek, (byte) 0);
    }
  }

  private static CmsCipher keyWrap(SymmetricRecipient recipient) throws TlvException, CmsException {
    return CmsCipher.read(recipient.algorithm(), ProtectedValue.CIPHERS, KEY_WRAPS);
  }

  @Override
  public void close() {
    Arrays.fill(password, '\0');
    derived.values().forEach(key -> Arrays.fill(key, (byte) 0));
    derived.clear();
  }
}
