package org.p15kit.pkcs15.soft;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.math.BigInteger;
import java.security.GeneralSecurityException;
import java.security.KeyPair;
import java.security.KeyPairGenerator;
import java.security.Provider;
import java.util.Date;
import java.util.List;
import javax.crypto.SecretKeyFactory;
import javax.crypto.spec.PBEKeySpec;
import javax.crypto.spec.SecretKeySpec;
import org.bouncycastle.asn1.ASN1ObjectIdentifier;
import org.bouncycastle.asn1.iana.IANAObjectIdentifiers;
import org.bouncycastle.asn1.x500.X500Name;
import org.bouncycastle.cert.X509CertificateHolder;
import org.bouncycastle.cert.jcajce.JcaX509v3CertificateBuilder;
import org.bouncycastle.cms.CMSAlgorithm;
import org.bouncycastle.cms.CMSAuthenticatedDataGenerator;
import org.bouncycastle.cms.CMSEnvelopedDataGenerator;
import org.bouncycastle.cms.CMSProcessableByteArray;
import org.bouncycastle.cms.CMSSignedDataGenerator;
import org.bouncycastle.cms.PasswordRecipient;
import org.bouncycastle.cms.RecipientInfoGenerator;
import org.bouncycastle.cms.jcajce.JcaSimpleSignerInfoGeneratorBuilder;
import org.bouncycastle.cms.jcajce.JceCMSContentEncryptorBuilder;
import org.bouncycastle.cms.jcajce.JceCMSMacCalculatorBuilder;
import org.bouncycastle.cms.jcajce.JceKEKRecipientInfoGenerator;
import org.bouncycastle.cms.jcajce.JcePasswordRecipientInfoGenerator;
import org.bouncycastle.jce.provider.BouncyCastleProvider;
import org.bouncycastle.operator.DefaultDigestAlgorithmIdentifierFinder;
import org.bouncycastle.operator.OperatorCreationException;
import org.bouncycastle.operator.bc.BcDigestCalculatorProvider;
import org.bouncycastle.operator.jcajce.JcaContentSignerBuilder;
import org.p15kit.ber.Tags;
import org.p15kit.ber.Tlv;
import org.p15kit.ber.TlvException;
import org.p15kit.pkcs15.syntax.Notation;
import org.p15kit.pkcs15.syntax.Samples;

/** Builds the soft tokens of other software, with Bouncy Castle's CMS and the JDK's PBKDF2. */
public final class Foreign {
  static final Provider BC = new BouncyCastleProvider();
  static final byte[] KEY_ID = {7};
  static final byte[] SECRET = Notation.bytes("04{'12345678901234567890'}");

  /** A PasswordInfo with a hint, and PBKDF2 with its default of HMAC-SHA-1. */
  static final String TABLE =
      "30{04{07} A0{0C{'a seed'} 30{06{2A864886F70D01050C} 30{04{'saltsalt'} 02{05}}}}}";

  private static final ASN1ObjectIdentifier TOKEN = new ASN1ObjectIdentifier(Pkcs15Token.OID);

  private Foreign() {}

  /** Returns one token of each shape, under the tests' password. */
  public static List<byte[]> samples() throws Exception {
    byte[] token = token(TABLE, key(envelope(kek("DESede", 192), CMSAlgorithm.RC2_CBC, SECRET)));
    byte[] list = Notation.bytes("30{" + Samples.SECRET_KEY + "}");
    return List.of(
        token,
        token(TABLE, key(authenticatedEnvelope())),
        authenticated(token),
        signed(token),
        token(TABLE, envelope(kek("RC2", 128), CMSAlgorithm.DES_CBC, list)),
        token(
            "", key(envelope(password(CMSAlgorithm.AES128_CBC), CMSAlgorithm.AES256_CBC, SECRET))));
  }

  static byte[] derive(int bits) throws GeneralSecurityException {
    PBEKeySpec spec =
        new PBEKeySpec(Tokens.PASSWORD.toCharArray(), "saltsalt".getBytes(US_ASCII), 5, bits);
    return SecretKeyFactory.getInstance("PBKDF2WithHmacSHA1").generateSecret(spec).getEncoded();
  }

  static RecipientInfoGenerator kek(String algorithm, int bits) throws GeneralSecurityException {
    return new JceKEKRecipientInfoGenerator(KEY_ID, new SecretKeySpec(derive(bits), algorithm))
        .setProvider(BC);
  }

  static RecipientInfoGenerator password(ASN1ObjectIdentifier cipher) {
    return new JcePasswordRecipientInfoGenerator(cipher, Tokens.PASSWORD.toCharArray())
        .setProvider(BC)
        .setPasswordConversionScheme(PasswordRecipient.PKCS5_SCHEME2_UTF8)
        .setPRF(PasswordRecipient.PRF.HMacSHA512)
        .setSaltAndIterationCount(new byte[8], 3);
  }

  /** Returns a direct-protected value. */
  static String envelope(RecipientInfoGenerator to, ASN1ObjectIdentifier cipher, byte[] plain)
      throws Exception {
    CMSEnvelopedDataGenerator generator = new CMSEnvelopedDataGenerator();
    generator.addRecipientInfoGenerator(to);
    return retag(
        generator
            .generate(
                new CMSProcessableByteArray(plain),
                new JceCMSContentEncryptorBuilder(cipher).setProvider(BC).build())
            .getEncoded());
  }

  /** Returns the shape of cryptlib's envelope, whose key opens but whose MAC is wrong. */
  private static String authenticatedEnvelope() throws Exception {
    byte[] plain = Notation.bytes(envelope(kek("AES", 128), CMSAlgorithm.AES128_CBC, SECRET));
    return """
    A4{02{02} %s 30{06{2A864886F70D010701}
       30{06{2A864886F70D010910030F} 30{A0{06{2A864886F70D01050C} 30{04{} 02{01}}}
          30{06{608648016503040102} 04{'an IV of 16 byte'}} 30{06{2A864886F70D0209}}}}
       80{'one cipher block'}} 04{00}}
    """
        .formatted(Tokens.hex(Tlv.read(plain).child(Tags.SET).get().encoded()));
  }

  /** Turns a ContentInfo with an EnvelopedData into a direct-protected value. */
  static String retag(byte[] contentInfo) throws TlvException {
    Tlv envelope = Tlv.read(contentInfo).children().get(1).children().get(0);
    return "A2" + Tokens.hex(envelope.encoded()).substring(2);
  }

  /** Returns the objects of a directory with one secret key. */
  static String key(String value) {
    return "A0{" + Samples.secretKey("k", value) + "}";
  }

  static byte[] token(String table, String secretKeys) {
    String keys = table.isEmpty() ? "" : "A0{" + table + "}";
    return Notation.bytes("30{02{00}" + keys + "30{A3{" + secretKeys + "}}}");
  }

  /** Wraps a token with section 7.4's Triple-DES key wrap, SHA-1 and HMAC-SHA-1. */
  static byte[] authenticated(byte[] token) throws Exception {
    CMSAuthenticatedDataGenerator generator = new CMSAuthenticatedDataGenerator();
    generator.addRecipientInfoGenerator(kek("DESede", 192));
    return generator
        .generate(
            new CMSProcessableByteArray(TOKEN, token),
            new JceCMSMacCalculatorBuilder(IANAObjectIdentifiers.hmacSHA1, 192)
                .setProvider(BC)
                .build(),
            new BcDigestCalculatorProvider()
                .get(new DefaultDigestAlgorithmIdentifierFinder().find("SHA-1")))
        .getEncoded();
  }

  static byte[] signed(byte[] token) throws Exception {
    KeyPair pair = KeyPairGenerator.getInstance("EC").generateKeyPair();
    CMSSignedDataGenerator generator = new CMSSignedDataGenerator();
    X509CertificateHolder certificate = certificate(pair);
    generator.addCertificate(certificate);
    generator.addSignerInfoGenerator(
        new JcaSimpleSignerInfoGeneratorBuilder()
            .build("SHA256withECDSA", pair.getPrivate(), certificate));
    return generator.generate(new CMSProcessableByteArray(TOKEN, token), true).getEncoded();
  }

  static X509CertificateHolder certificate(KeyPair pair) throws OperatorCreationException {
    X500Name name = new X500Name("CN=Test");
    return new JcaX509v3CertificateBuilder(
            name, BigInteger.ONE, new Date(0), new Date(0), name, pair.getPublic())
        .build(new JcaContentSignerBuilder("SHA256withECDSA").build(pair.getPrivate()));
  }

  /** Returns the encoded value of a token's first object. */
  static byte[] firstValue(byte[] file) throws SoftTokenException {
    SoftToken token = SoftToken.read(file, Tokens.keyring());
    return token.open(token.members().get(0).object().value());
  }
}
