package org.p15kit.pkcs15.jca;

import static java.util.Objects.requireNonNull;
import static org.p15kit.pkcs15.model.StoredObject.Kind.CERTIFICATE;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.security.Key;
import java.security.KeyStore;
import java.security.KeyStoreException;
import java.security.KeyStoreSpi;
import java.security.NoSuchAlgorithmException;
import java.security.ProviderException;
import java.security.UnrecoverableEntryException;
import java.security.UnrecoverableKeyException;
import java.security.cert.Certificate;
import java.security.cert.CertificateEncodingException;
import java.security.cert.CertificateException;
import java.security.cert.CertificateFactory;
import java.time.Instant;
import java.util.Collections;
import java.util.Date;
import java.util.Enumeration;
import java.util.HashMap;
import java.util.Map;
import org.apache.commons.io.function.IORunnable;
import org.jspecify.annotations.Nullable;
import org.p15kit.keys.model.KeyPackage;
import org.p15kit.pkcs15.Token;
import org.p15kit.pkcs15.model.KeyOutcome;
import org.p15kit.pkcs15.model.NewObject;
import org.p15kit.pkcs15.model.PersonaliseOptions;
import org.p15kit.pkcs15.model.PinException;
import org.p15kit.pkcs15.model.PinRole;
import org.p15kit.pkcs15.model.RefusedException;
import org.p15kit.pkcs15.model.StoredKey;
import org.p15kit.pkcs15.model.StoredObject;
import org.p15kit.pkcs15.model.UnreadableException;

/**
 * A token as a {@link KeyStore}. Questions are answered from memory, since callers ask many for
 * each alias. A change starts from what the token holds now.
 */
final class TokenKeyStore extends KeyStoreSpi {
  private final Token.Work<Token> source;
  private final KeyStorePasswords passwords = new KeyStorePasswords();
  private final Map<String, Certificate> certificates = new HashMap<>();
  private @Nullable Token token;
  private @Nullable Aliases aliases;
  private Instant loaded = Instant.EPOCH;

  TokenKeyStore(Token.Work<Token> source) {
    this.source = source;
  }

  @Override
  public synchronized void engineLoad(@Nullable InputStream stream, char @Nullable [] password)
      throws IOException {
    requireNoStream(stream);
    try {
      Token opened = source.run();
      aliases =
          opened.transaction(
              () -> {
                passwords.load(opened.pin(PinRole.USER), password);
                return Aliases.of(opened.contents());
              });
      token = opened;
      loaded = Instant.now();
      certificates.clear();
    } catch (PinException e) {
      throw new IOException(e.getMessage(), unrecoverable(e));
    }
  }

  @Override
  public synchronized void engineStore(@Nullable OutputStream stream, char @Nullable [] password)
      throws IOException {
    requireNoStream(stream);
    if (password != null && passwords.differsFromStorePassword(password)) {
      throw new IOException("A key store does not change the token's PIN. Use p15 pin change.");
    }
  }

  @Override
  public void engineStore(KeyStore.@Nullable LoadStoreParameter parameter) {
    // Each change is on the token already.
  }

  @Override
  public Enumeration<String> engineAliases() {
    return Collections.enumeration(aliases().all());
  }

  @Override
  public int engineSize() {
    return aliases().all().size();
  }

  @Override
  public boolean engineContainsAlias(String alias) {
    return aliases().contains(alias);
  }

  @Override
  public boolean engineIsKeyEntry(String alias) {
    return aliases().keys().containsKey(alias);
  }

  @Override
  public boolean engineIsCertificateEntry(String alias) {
    return aliases().certificates().containsKey(alias);
  }

  /** A token keeps no such date, and null would say that there is no entry. */
  @Override
  public synchronized @Nullable Date engineGetCreationDate(String alias) {
    return aliases().contains(alias) ? Date.from(loaded) : null;
  }

  @Override
  public synchronized @Nullable Key engineGetKey(String alias, char @Nullable [] password)
      throws UnrecoverableKeyException {
    StoredKey key = aliases().keys().get(alias);
    if (key == null) {
      return null;
    }
    try {
      return token()
          .transaction(
              () -> {
                unlock(key.pinId(), password);
                return JcaKeys.get(token(), alias);
              });
    } catch (IOException e) {
      throw unrecoverable(e);
    }
  }

  @Override
  public synchronized @Nullable Certificate engineGetCertificate(String alias) {
    try {
      return certificate(alias);
    } catch (IOException e) {
      throw new ProviderException(e.getMessage(), e);
    }
  }

  @Override
  public Certificate @Nullable [] engineGetCertificateChain(String alias) {
    return null;
  }

  @Override
  public synchronized @Nullable String engineGetCertificateAlias(Certificate certificate) {
    for (String alias : aliases().certificates().keySet()) {
      try {
        if (certificate.equals(certificate(alias))) {
          return alias;
        }
      } catch (UnreadableException damaged) {
        // It is not the one that is looked for, and must not hide that one.
      } catch (IOException e) {
        throw new ProviderException(e.getMessage(), e);
      }
    }
    return null;
  }

  @Override
  public KeyStore.@Nullable Entry engineGetEntry(
      String alias, KeyStore.@Nullable ProtectionParameter protection)
      throws KeyStoreException, NoSuchAlgorithmException, UnrecoverableEntryException {
    boolean noPassword = protection == null && engineIsKeyEntry(alias);
    return super.engineGetEntry(
        alias, noPassword ? new KeyStore.PasswordProtection(null) : protection);
  }

  @Override
  public void engineSetEntry(
      String alias, KeyStore.Entry entry, KeyStore.@Nullable ProtectionParameter protection)
      throws KeyStoreException {
    boolean noPassword =
        protection == null
            || (protection instanceof KeyStore.PasswordProtection given
                && given.getPassword() == null);
    if (noPassword && entry instanceof KeyStore.SecretKeyEntry secret) {
      engineSetKeyEntry(alias, secret.getSecretKey(), null, null);
    } else {
      super.engineSetEntry(alias, entry, protection);
    }
  }

  @Override
  public synchronized void engineSetKeyEntry(
      String alias, Key key, char @Nullable [] password, Certificate @Nullable [] chain)
      throws KeyStoreException {
    try (KeyPackage keys = JcaKeys.toPackage(alias, key)) {
      change(password, () -> putKey(alias, keys));
    }
  }

  @Override
  public void engineSetKeyEntry(String alias, byte[] key, Certificate @Nullable [] chain)
      throws KeyStoreException {
    throw new KeyStoreException("A token takes no key that is already encrypted.");
  }

  @Override
  public synchronized void engineSetCertificateEntry(String alias, Certificate certificate)
      throws KeyStoreException {
    try {
      byte[] der = certificate.getEncoded();
      change(null, () -> putCertificate(alias, der));
    } catch (CertificateEncodingException e) {
      throw new KeyStoreException(e.getMessage(), e);
    }
  }

  @Override
  public synchronized void engineDeleteEntry(String alias) throws KeyStoreException {
    change(null, () -> delete(alias));
  }

  private @Nullable Certificate certificate(String alias) throws IOException {
    if (aliases().certificates().containsKey(alias) && !certificates.containsKey(alias)) {
      var der = new ByteArrayInputStream(token().readObject(CERTIFICATE, alias));
      try {
        certificates.put(alias, CertificateFactory.getInstance("X.509").generateCertificate(der));
      } catch (CertificateException e) {
        throw new UnreadableException("The certificate is damaged. Delete or replace it.", e);
      }
    }
    return certificates.get(alias);
  }

  private void putKey(String alias, KeyPackage key) throws IOException {
    PersonaliseOptions options = PersonaliseOptions.defaults().withReplace(true);
    if (engineIsKeyEntry(alias)
        && token().plan(key, options).keys().get(0).action() == KeyOutcome.Action.ADD) {
      throw mustDelete();
    }
    token().personalise(key, options);
    if (engineIsCertificateEntry(alias)) {
      token().deleteObject(CERTIFICATE, alias);
    }
  }

  private void putCertificate(String alias, byte[] der) throws IOException {
    StoredObject old = aliases().certificates().get(alias);
    if (engineIsKeyEntry(alias) || (old != null && !alias.equals(old.label()))) {
      throw mustDelete();
    }
    token().putObject(NewObject.certificate(alias, der).withReplace(true));
  }

  private void delete(String alias) throws IOException {
    if (engineIsKeyEntry(alias)) {
      token().deleteKey(alias);
    } else if (engineIsCertificateEntry(alias)) {
      token().deleteObject(CERTIFICATE, alias);
    }
  }

  private void change(char @Nullable [] password, IORunnable change) throws KeyStoreException {
    certificates.clear();
    try {
      aliases =
          token()
              .transaction(
                  () -> {
                    unlock(aliases().userPin(), password);
                    aliases = Aliases.of(token().contents());
                    change.run();
                    return Aliases.of(token().contents());
                  });
    } catch (IOException e) {
      throw new KeyStoreException(e.getMessage(), e);
    }
  }

  private void unlock(@Nullable String pinId, char @Nullable [] password) throws IOException {
    if (pinId != null) {
      passwords.unlock(token().pin(pinId), pinId.equals(aliases().userPin()), password);
    }
  }

  /** The token would keep the old entry beside the new one, as it knows them by other names. */
  private static RefusedException mustDelete() {
    return new RefusedException(
        RefusedException.Reason.EXISTS,
        "The alias names an entry that this one cannot replace. Delete that one first.");
  }

  /** A {@link KeyStore} passes no call on until it is loaded. */
  private Token token() {
    return requireNonNull(token);
  }

  private synchronized Aliases aliases() {
    return requireNonNull(aliases);
  }

  /** If a stream were ignored, keytool would write an empty one over the token's file. */
  private static void requireNoStream(@Nullable Object stream) throws IOException {
    if (stream != null) {
      throw new IOException(
          "A PKCS15 key store takes no stream. Give null, or keytool's -keystore NONE.");
    }
  }

  private static UnrecoverableKeyException unrecoverable(IOException cause) {
    UnrecoverableKeyException failure = new UnrecoverableKeyException(cause.getMessage());
    failure.initCause(cause);
    return failure;
  }
}
