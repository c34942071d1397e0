package org.p15kit.pkcs15.objects;

import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.security.KeyPair;
import java.security.KeyPairGenerator;
import java.security.KeyStore;
import java.security.cert.Certificate;
import java.util.Base64;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Random;
import java.util.zip.GZIPOutputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.bouncycastle.asn1.pkcs.PrivateKeyInfo;
import org.bouncycastle.crypto.util.OpenSSHPrivateKeyUtil;
import org.bouncycastle.crypto.util.PrivateKeyFactory;
import org.bouncycastle.jce.provider.BouncyCastleProvider;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.p15kit.pkcs15.KeyPairs;
import org.p15kit.pkcs15.syntax.Notation;
import org.p15kit.pkcs15.syntax.Samples;

/** The keys and key stores are written by the JDK and Bouncy Castle. */
class PrivateKeyFormatsTest {
  private static final KeyPair EC = KeyPairs.generate("EC");
  private static final KeyPair RSA = KeyPairs.generate("RSA");
  private static final char[] PASSWORD = "password".toCharArray();

  @Test
  void keysHoweverTheyArePacked() throws Exception {
    byte[] edwards =
        KeyPairGenerator.getInstance("Ed25519").generateKeyPair().getPrivate().getEncoded();
    Map<String, byte[]> keys = new LinkedHashMap<>();
    keys.put("PKCS #8, RSA", RSA.getPrivate().getEncoded());
    keys.put("PKCS #8, EC", EC.getPrivate().getEncoded());
    keys.put("PKCS #8, Ed25519", edwards);
    keys.put("PKCS #1", traditional(RSA));
    keys.put("SEC 1", traditional(EC));
    keys.put(
        "OpenSSH", OpenSSHPrivateKeyUtil.encodePrivateKey(PrivateKeyFactory.createKey(edwards)));
    for (String type : new String[] {"PKCS12", "JKS", "JCEKS"}) {
      keys.put(type, withKey(KeyStore.getInstance(type)));
    }
    keys.put("BCFKS", withKey(KeyStore.getInstance("BCFKS", new BouncyCastleProvider())));
    for (var key : keys.entrySet()) {
      packings(key.getValue())
          .forEach(
              (how, bytes) ->
                  assertThat(PrivateKeyFormats.find(bytes))
                      .as("%s, %s", key.getKey(), how)
                      .isNotNull());
    }
    byte[] bks = withKey(KeyStore.getInstance("BKS", new BouncyCastleProvider()));
    assertThat(PrivateKeyFormats.find(bks)).isEqualTo("BKS");
  }

  /** Each @ is key material. */
  @ParameterizedTest
  @ValueSource(
      strings = {
        "-----BEGIN RSA PRIVATE KEY-----\nProc-Type: 4,ENCRYPTED\nDEK-Info: DES-EDE3-CBC,00\n\n@",
        "-----BEGIN PGP PRIVATE KEY BLOCK-----\r\n\r\n@",
        "---- BEGIN SSH2 ENCRYPTED PRIVATE KEY ----\nComment: \"mine\"\n@",
        "{\"private_key\": \"-----BEGIN PRIVATE KEY-----\\n@\\n\"}",
        "PuTTY-User-Key-File-3: ssh-ed25519\nPublic-Lines: 1\n@\nPrivate-Lines: 1\n@",
        "{\"d\": \"@\", \"kty\": \"OKP\"}",
        "<RSAKeyValue><Modulus>@</Modulus><D>@</D></RSAKeyValue>",
        "Private-key-format: v1.3\nPrivateKey: @",
        "Key: (private-key (ecc (d #00#)))"
      })
  void textFormats(String shape) throws IOException {
    byte[] text = shape.replace("@", "c2VjcmV0".repeat(8)).getBytes(UTF_8);
    assertThat(PrivateKeyFormats.find(new String(text, UTF_8).getBytes(UTF_16))).isNotNull();
    assertThat(PrivateKeyFormats.find(text)).isNotNull();
    assertThat(PrivateKeyFormats.find(gzip(text))).isNotNull();
  }

  @Test
  void publicThingsPassHoweverTheyArePacked() throws Exception {
    KeyStore trusted = KeyStore.getInstance("JKS");
    trusted.load(null, null);
    trusted.setCertificateEntry("ca", KeyPairs.selfSigned(RSA));
    for (byte[] value :
        new byte[][] {
          RSA.getPublic().getEncoded(),
          EC.getPublic().getEncoded(),
          KeyPairs.selfSigned(EC).getEncoded(),
          saved(trusted),
          Notation.bytes(Samples.TOKEN_INFO + Samples.PRIVATE_KEY),
          "Never send a file that starts with -----BEGIN PRIVATE KEY-----.".getBytes(UTF_8),
          "{\"kty\": \"EC\", \"x\": \"AQ\", \"y\": \"Ag\"}".getBytes(UTF_8)
        }) {
      packings(value)
          .forEach((how, bytes) -> assertThat(PrivateKeyFormats.find(bytes)).as(how).isNull());
    }
  }

  @Test
  void noisePasses() {
    Random random = new Random(1);
    for (int size = 1; size < 2000; size++) {
      byte[] noise = new byte[size];
      random.nextBytes(noise);
      assertThat(PrivateKeyFormats.find(noise)).isNull();
    }
  }

  /** The limit only turns a hang into a failure. */
  @ParameterizedTest
  @Timeout(120)
  @ValueSource(strings = {"3080020100", "30803080060100", "3082FFFF020100", "30", "41", "00"})
  void repetitiveDataEnds(String pattern) {
    byte[] data = HexFormat.of().parseHex(pattern.repeat((1 << 19) / pattern.length()));
    assertThat(PrivateKeyFormats.find(data)).isNull();
  }

  private static Map<String, byte[]> packings(byte[] value) throws Exception {
    String base64 = Base64.getMimeEncoder().encodeToString(value);
    ByteArrayOutputStream bundle = new ByteArrayOutputStream();
    bundle.writeBytes(KeyPairs.selfSigned(EC).getEncoded());
    bundle.writeBytes(value);
    ByteArrayOutputStream zipped = new ByteArrayOutputStream();
    try (ZipOutputStream zip = new ZipOutputStream(zipped)) {
      zip.putNextEntry(new ZipEntry("empty"));
      zip.putNextEntry(new ZipEntry("value"));
      zip.write(value);
    }
    return Map.of(
        "as it is", value,
        "behind a certificate", bundle.toByteArray(),
        "in base64 among words", ("my old file\n" + base64 + "\nend").getBytes(UTF_8),
        "in PEM as UTF-16", ("-----BEGIN DATA-----\n" + base64).getBytes(UTF_16),
        "in base64 twice", Base64.getEncoder().encode(base64.getBytes(UTF_8)),
        "in hex", HexFormat.ofDelimiter(":").formatHex(value).getBytes(UTF_8),
        "in gzip", gzip(value),
        "in ZIP", zipped.toByteArray());
  }

  private static byte[] gzip(byte[] value) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (OutputStream out = new GZIPOutputStream(bytes)) {
      out.write(value);
    }
    return bytes.toByteArray();
  }

  private static byte[] traditional(KeyPair pair) {
    return PrivateKeyInfo.getInstance(pair.getPrivate().getEncoded()).getPrivateKey().getOctets();
  }

  private static byte[] withKey(KeyStore store) throws Exception {
    store.load(null, null);
    store.setKeyEntry("me", EC.getPrivate(), PASSWORD, new Certificate[] {KeyPairs.selfSigned(EC)});
    return saved(store);
  }

  private static byte[] saved(KeyStore store) throws Exception {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    store.store(out, PASSWORD);
    return out.toByteArray();
  }
}
