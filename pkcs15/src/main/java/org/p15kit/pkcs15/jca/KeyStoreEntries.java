package org.p15kit.pkcs15.jca;

import static org.p15kit.pkcs15.model.StoredObject.Kind.CERTIFICATE;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.security.cert.Certificate;
import java.security.cert.CertificateException;
import java.security.cert.CertificateFactory;
import java.time.Instant;
import java.util.HashMap;
import java.util.Map;
import javax.crypto.SecretKey;
import org.jspecify.annotations.Nullable;
import org.p15kit.keys.model.KeyPackage;
import org.p15kit.pkcs15.Token;
import org.p15kit.pkcs15.model.KeyOutcome;
import org.p15kit.pkcs15.model.NewObject;
import org.p15kit.pkcs15.model.PersonaliseOptions;
import org.p15kit.pkcs15.model.PinRole;
import org.p15kit.pkcs15.model.RefusedException;
import org.p15kit.pkcs15.model.StoredKey;
import org.p15kit.pkcs15.model.StoredObject;
import org.p15kit.pkcs15.model.UnreadableException;

/**
 * The entries of a loaded key store. Questions are answered from memory, since callers ask many for
 * each alias. A change starts from what the token holds now. Not thread-safe.
 */
final class KeyStoreEntries {
  final Instant loaded = Instant.now();
  private final Token token;
  private final KeyStorePasswords passwords;
  private final Map<String, Certificate> certificates = new HashMap<>();
  private Aliases aliases;

  private interface Change {
    void make() throws IOException;
  }

  private KeyStoreEntries(Token token, KeyStorePasswords passwords) throws IOException {
    this.token = token;
    this.passwords = passwords;
    this.aliases = Aliases.of(token.contents());
  }

  static KeyStoreEntries load(Token token, KeyStorePasswords passwords, char @Nullable [] password)
      throws IOException {
    return token.transaction(
        () -> {
          passwords.load(token.pin(PinRole.USER), password);
          return new KeyStoreEntries(token, passwords);
        });
  }

  Aliases aliases() {
    return aliases;
  }

  @Nullable SecretKey key(String alias, char @Nullable [] password) throws IOException {
    StoredKey key = aliases.keys().get(alias);
    if (key == null) {
      return null;
    }
    return token.transaction(
        () -> {
          unlock(key.pinId(), password);
          return JcaKeys.get(token, alias);
        });
  }

  @Nullable Certificate certificate(String alias) throws IOException {
    if (aliases.certificates().containsKey(alias) && !certificates.containsKey(alias)) {
      var der = new ByteArrayInputStream(token.readObject(CERTIFICATE, alias));
      try {
        certificates.put(alias, CertificateFactory.getInstance("X.509").generateCertificate(der));
      } catch (CertificateException e) {
        throw new UnreadableException("The certificate is damaged. Delete or replace it.", e);
      }
    }
    return certificates.get(alias);
  }

  void putKey(String alias, KeyPackage key, char @Nullable [] password) throws IOException {
    change(
        password,
        () -> {
          PersonaliseOptions options = PersonaliseOptions.defaults().withReplace(true);
          if (aliases.keys().containsKey(alias)
              && token.plan(key, options).keys().get(0).action() == KeyOutcome.Action.ADD) {
            throw mustDelete();
          }
          token.personalise(key, options);
          if (aliases.certificates().containsKey(alias)) {
            token.deleteObject(CERTIFICATE, alias);
          }
        });
  }

  void putCertificate(String alias, byte[] der) throws IOException {
    change(
        null,
        () -> {
          StoredObject old = aliases.certificates().get(alias);
          if (aliases.keys().containsKey(alias) || (old != null && !alias.equals(old.label()))) {
            throw mustDelete();
          }
          token.putObject(NewObject.certificate(alias, der).withReplace(true));
        });
  }

  void delete(String alias) throws IOException {
    change(
        null,
        () -> {
          if (aliases.keys().containsKey(alias)) {
            token.deleteKey(alias);
          } else if (aliases.certificates().containsKey(alias)) {
            token.deleteObject(CERTIFICATE, alias);
          }
        });
  }

  private void unlock(@Nullable String pinId, char @Nullable [] password) throws IOException {
    if (pinId != null) {
      passwords.unlock(token.pin(pinId), pinId.equals(aliases.userPin()), password);
    }
  }

  private void change(char @Nullable [] password, Change change) throws IOException {
    certificates.clear();
    aliases =
        token.transaction(
            () -> {
              unlock(aliases.userPin(), password);
              aliases = Aliases.of(token.contents());
              change.make();
              return Aliases.of(token.contents());
            });
  }

  /** The token would keep the old entry beside the new one, as it knows them by other names. */
  private static RefusedException mustDelete() {
    return new RefusedException(
        RefusedException.Reason.EXISTS,
        "The alias names an entry that this one cannot replace. Delete that one first.");
  }
}
