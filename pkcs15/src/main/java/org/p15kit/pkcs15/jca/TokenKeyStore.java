package org.p15kit.pkcs15.jca;

import static java.util.Objects.requireNonNull;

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
import java.util.Collections;
import java.util.Date;
import java.util.Enumeration;
import org.jspecify.annotations.Nullable;
import org.p15kit.keys.model.KeyPackage;
import org.p15kit.pkcs15.model.PinException;
import org.p15kit.pkcs15.model.UnreadableException;

/**
 * Gives a token's {@link KeyStoreEntries} the methods and exceptions that a {@link KeyStore}
 * promises.
 */
final class TokenKeyStore extends KeyStoreSpi {
  private final TokenSource source;
  private final KeyStorePasswords passwords = new KeyStorePasswords();
  private @Nullable KeyStoreEntries entries;

  TokenKeyStore(TokenSource source) {
    this.source = source;
  }

  @Override
  public synchronized void engineLoad(@Nullable InputStream stream, char @Nullable [] password)
      throws IOException {
    requireNoStream(stream);
    try {
      entries = KeyStoreEntries.load(source.token(), passwords, password);
    } catch (PinException e) {
      throw new IOException(e.getMessage(), unrecoverable(e));
    }
  }

  @Override
  public synchronized void engineStore(@Nullable OutputStream stream, char @Nullable [] password)
      throws IOException {
    requireNoStream(stream);
    if (password != null && passwords.differsFromStore(password)) {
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
    return aliases().contains(alias) ? Date.from(entries().loaded) : null;
  }

  @Override
  public synchronized @Nullable Key engineGetKey(String alias, char @Nullable [] password)
      throws UnrecoverableKeyException {
    try {
      return entries().key(alias, password);
    } catch (IOException e) {
      throw unrecoverable(e);
    }
  }

  @Override
  public synchronized @Nullable Certificate engineGetCertificate(String alias) {
    try {
      return entries().certificate(alias);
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
        if (certificate.equals(entries().certificate(alias))) {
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
      entries().putKey(alias, keys, password);
    } catch (IOException e) {
      throw new KeyStoreException(e.getMessage(), e);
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
      entries().putCertificate(alias, certificate.getEncoded());
    } catch (IOException | CertificateEncodingException e) {
      throw new KeyStoreException(e.getMessage(), e);
    }
  }

  @Override
  public synchronized void engineDeleteEntry(String alias) throws KeyStoreException {
    try {
      entries().delete(alias);
    } catch (IOException e) {
      throw new KeyStoreException(e.getMessage(), e);
    }
  }

  /** A {@link KeyStore} passes no call on until it is loaded. */
  private KeyStoreEntries entries() {
    return requireNonNull(entries);
  }

  private synchronized Aliases aliases() {
    return entries().aliases();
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
