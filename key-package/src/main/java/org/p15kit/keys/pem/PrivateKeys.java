package org.p15kit.keys.pem;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.StringReader;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.security.PrivateKey;
import java.security.UnrecoverableKeyException;
import java.util.Arrays;
import java.util.Base64;
import java.util.Collections;
import java.util.List;
import org.bouncycastle.asn1.ASN1Sequence;
import org.bouncycastle.asn1.DERNull;
import org.bouncycastle.asn1.pkcs.PKCSObjectIdentifiers;
import org.bouncycastle.asn1.pkcs.PrivateKeyInfo;
import org.bouncycastle.asn1.sec.ECPrivateKey;
import org.bouncycastle.asn1.x509.AlgorithmIdentifier;
import org.bouncycastle.asn1.x9.X9ObjectIdentifiers;
import org.bouncycastle.openssl.PEMEncryptedKeyPair;
import org.bouncycastle.openssl.PEMKeyPair;
import org.bouncycastle.openssl.PEMParser;
import org.bouncycastle.openssl.bc.BcPEMDecryptorProvider;
import org.bouncycastle.openssl.jcajce.JcaPEMKeyConverter;
import org.bouncycastle.pkcs.PKCS8EncryptedPrivateKeyInfo;
import org.bouncycastle.pkcs.PKCSException;
import org.bouncycastle.pkcs.jcajce.JcePKCSPBEInputDecryptorProviderBuilder;
import org.jspecify.annotations.Nullable;
import org.p15kit.ber.Tags;
import org.p15kit.ber.Tlv;
import org.p15kit.ber.TlvException;
import org.p15kit.keys.crypto.Wiper;
import org.p15kit.keys.format.BerInput;
import org.p15kit.keys.format.BouncyCastle;
import org.p15kit.keys.format.ByteSource;
import org.p15kit.keys.model.KeyPackageException;
import org.p15kit.keys.model.KeyPackageException.Reason;
import org.p15kit.keys.text.FileText;

/** Reads a private key in the forms that OpenSSL and Windows write. */
public final class PrivateKeys {
  private final String name;
  private final char @Nullable [] password;

  /** Set once the password is used: from then on, a failure means that it is wrong. */
  private boolean decrypting;

  private PrivateKeys(String name, char @Nullable [] password) {
    this.name = name;
    this.password = password;
  }

  /** Returns the first private key of the file. */
  public static PrivateKey read(ByteSource source, char @Nullable [] password) throws IOException {
    PrivateKeys reader = new PrivateKeys(source.name(), password);
    try (Wiper wiper = new Wiper()) {
      byte[] content = wiper.add(source.readAll());
      for (Pem block : Pem.blocks(source.name(), FileText.preview(content))) {
        if (block.label().endsWith("PRIVATE KEY")) {
          return reader.fromPem(block);
        }
      }
      return reader.fromDer(content);
    } catch (KeyPackageException e) {
      throw e;
    } catch (IOException
        | TlvException
        | GeneralSecurityException
        | PKCSException
        | RuntimeException e) {
      // Bouncy Castle reports malformed ASN.1 by several unchecked exceptions.
      throw reader.decrypting
          ? reader.error(Reason.WRONG_CREDENTIALS, "the password does not open it; check it")
          : reader.error(
              Reason.MALFORMED, "it holds no readable private key; give one in PEM or DER");
    }
  }

  private PrivateKey fromPem(Pem block)
      throws IOException, TlvException, GeneralSecurityException, PKCSException {
    try {
      if (block.headers().isEmpty() && !block.label().startsWith("DSA")) {
        return fromDer(block.der());
      }
      String clean =
          String.format(
              "-----BEGIN %1$s-----\n%2$s\n\n%3$s\n-----END %1$s-----\n",
              block.label(), block.headers(), Base64.getEncoder().encodeToString(block.der()));
      Object parsed = new PEMParser(new StringReader(clean)).readObject();
      PEMKeyPair pair =
          parsed instanceof PEMEncryptedKeyPair encrypted
              ? encrypted.decryptKeyPair(new BcPEMDecryptorProvider(requirePassword()))
              : (PEMKeyPair) parsed;
      return convert(pair.getPrivateKeyInfo());
    } finally {
      Arrays.fill(block.der(), (byte) 0);
    }
  }

  /** Tells PKCS #8, PKCS #12, PKCS #1 and SEC 1 apart by their first two fields. */
  private PrivateKey fromDer(byte[] der)
      throws IOException, TlvException, GeneralSecurityException, PKCSException {
    Tlv whole = BerInput.read(der).expect(Tags.SEQUENCE);
    whole.checkStructure();
    List<Tlv> fields = whole.fields(2);
    if (fields.get(0).tag() == Tags.SEQUENCE) {
      return convert(
          new PKCS8EncryptedPrivateKeyInfo(der)
              .decryptPrivateKeyInfo(
                  new JcePKCSPBEInputDecryptorProviderBuilder()
                      .setProvider(BouncyCastle.BOUNCY_CASTLE)
                      .build(requirePassword())));
    } else if (fields.get(0).unsignedInt() == 3) {
      return fromPkcs12(der);
    }
    ASN1Sequence key = ASN1Sequence.getInstance(der);
    return convert(
        switch (fields.get(1).tag()) {
          case Tags.INTEGER ->
              new PrivateKeyInfo(
                  new AlgorithmIdentifier(PKCSObjectIdentifiers.rsaEncryption, DERNull.INSTANCE),
                  key);
          case Tags.OCTET_STRING ->
              new PrivateKeyInfo(
                  new AlgorithmIdentifier(
                      X9ObjectIdentifiers.id_ecPublicKey,
                      ECPrivateKey.getInstance(key).getParametersObject()),
                  key);
          default -> PrivateKeyInfo.getInstance(key);
        });
  }

  private PrivateKey fromPkcs12(byte[] der) throws IOException, GeneralSecurityException {
    char[] given = password == null ? new char[0] : password;
    KeyStore store = KeyStore.getInstance("PKCS12");
    try {
      store.load(new ByteArrayInputStream(der), given);
    } catch (IOException e) {
      if (e.getCause() instanceof UnrecoverableKeyException) {
        requirePassword();
      }
      throw e;
    }
    for (String alias : Collections.list(store.aliases())) {
      if (store.getKey(alias, given) instanceof PrivateKey key) {
        return key;
      }
    }
    throw new IOException("no private key");
  }

  private static PrivateKey convert(PrivateKeyInfo info) throws IOException {
    JcaPEMKeyConverter converter = new JcaPEMKeyConverter();
    if (info.getPrivateKeyAlgorithm().getAlgorithm().equals(X9ObjectIdentifiers.dhpublicnumber)) {
      // The JDK lacks the Diffie-Hellman keys of X9.42.
      converter
          .setProvider(BouncyCastle.BOUNCY_CASTLE)
          .setAlgorithmMapping(X9ObjectIdentifiers.dhpublicnumber, "DH");
    }
    return converter
        .setAlgorithmMapping(X9ObjectIdentifiers.id_ecPublicKey, "EC")
        .getPrivateKey(info);
  }

  private char[] requirePassword() throws KeyPackageException {
    if (password == null) {
      throw error(Reason.NEEDS_PASSWORD, "the private key is encrypted; give its password");
    }
    decrypting = true;
    return password;
  }

  private KeyPackageException error(Reason reason, String text) {
    return new KeyPackageException(reason, name + ": " + text);
  }
}
