package org.p15kit.keys.xml;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.p15kit.keys.xml.Documents.KEY;
import static org.p15kit.keys.xml.Documents.WITH_KEY;
import static org.p15kit.keys.xml.Documents.assertSeed;
import static org.p15kit.keys.xml.Documents.base64;
import static org.p15kit.keys.xml.Documents.draft2006;
import static org.p15kit.keys.xml.Documents.only;
import static org.p15kit.keys.xml.Documents.plain;
import static org.p15kit.keys.xml.Documents.plain2006;
import static org.p15kit.keys.xml.Documents.read;
import static org.p15kit.keys.xml.Documents.refusal;

import java.io.IOException;
import java.io.StringReader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.PrivateKey;
import java.security.cert.X509Certificate;
import java.util.Base64;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import javax.xml.transform.stream.StreamSource;
import javax.xml.validation.SchemaFactory;
import javax.xml.validation.Validator;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.p15kit.keys.KeyPackages;
import org.p15kit.keys.model.Algorithm;
import org.p15kit.keys.model.Credentials;
import org.p15kit.keys.model.KeyFormat;
import org.p15kit.keys.model.KeyPackage;
import org.p15kit.keys.model.KeyPackageException.Reason;
import org.p15kit.keys.model.Packaging;
import org.p15kit.keys.model.Protection;
import org.p15kit.keys.model.SignatureStatus;
import org.p15kit.keys.model.SymmetricKey;
import org.p15kit.keys.testing.Peers;
import org.p15kit.keys.testing.Samples;

/** Exchanges files with pskctool, xmlsec1 and python-pskc, and validates by the 2006 schema. */
@Tag("external")
class XmlPeersTest {
  private static final String PASSWORD = "pässword";
  private static final String KEY_HEX = HexFormat.of().formatHex(KEY);

  @TempDir static Path folder;
  private static PrivateKey rsaKey;
  private static List<X509Certificate> rsaChain;

  @BeforeAll
  static void makeCertificates() throws Exception {
    String request =
        "openssl req -x509 -nodes -subj /CN=%s -keyout %1$s.key -out %1$s.crt -newkey ";
    Peers.run(folder, request.formatted("rsa") + "rsa:2048");
    Peers.run(folder, request.formatted("ec") + "ec -pkeyopt ec_paramgen_curve:P-256");
    rsaKey = KeyPackages.readPrivateKey(folder.resolve("rsa.key"), null);
    rsaChain = KeyPackages.readCertificates(folder.resolve("rsa.crt"));
  }

  private static Protection protection(String kind) {
    return switch (kind) {
      case "password" -> Protection.password(PASSWORD.toCharArray());
      case "sha256" -> protection("password").withPackaging(Set.of(Packaging.HMAC_SHA256));
      case "key" -> Protection.transportKey(KEY);
      case "recipient" -> Protection.recipient(rsaChain.get(0));
      default -> Protection.plain();
    };
  }

  private static KeyPackage open(String file) throws IOException {
    return KeyPackages.read(
        folder.resolve(file), WITH_KEY.withPassword(PASSWORD.toCharArray()).withPrivateKey(rsaKey));
  }

  /** Returns the part of the draft from one line to another, without its page breaks. */
  private static String fromDraft(String first, String last) throws IOException {
    String text =
        Files.readString(Peers.shared("specs/draft-vassilev-pskc-01.txt"), ISO_8859_1)
            .replaceAll("(?m)^(Vassilev|Internet-Draft).*$|\f", "");
    int start = text.indexOf(first);
    return text.substring(start, text.indexOf(last, start) + last.length());
  }

  @ParameterizedTest
  @ValueSource(strings = {"plain", "password", "sha256", "key", "recipient"})
  void peersAcceptOurPskc(String kind) throws Exception {
    List<SymmetricKey> keys =
        List.of(Samples.full(), only(read(XmlWriteTest.withExtensions())), only(read(plain2006())));
    Protection protection = protection(kind).signedBy(rsaKey, rsaChain);
    KeyPackages.write(keys, folder.resolve("ours.xml"), KeyFormat.PSKC, protection);
    assertThat(Peers.run(folder, "pskctool --validate ours.xml")).isEqualTo("OK\n");
    assertThat(Peers.run(folder, "pskctool --verify --verify-crt rsa.crt ours.xml"))
        .isEqualTo("OK\n");
    Peers.run(folder, "xmlsec1 --verify --trusted-pem rsa.crt ours.xml");
    assertThat(open("ours.xml").keys()).extracting(Samples::secretOf).containsOnly(Samples.SEED);
    if (kind.equals("recipient")) {
      assertThat(rsaPlaintext("CipherValue", "oaep")).isEqualTo(Samples.SEED);
    } else {
      assertThat(readByPython(kind, "k.id, k.serial, k.secret.hex(), k.counter").lines())
          .containsExactly(
              "full 007 " + Samples.SEED + " 1152921504606846977",
              "k1 007 " + Samples.SEED + " None",
              "k1 007 " + Samples.SEED + " 101");
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"plain", "password", "key", "recipient"})
  void our2006FilesFollowTheDraftsSchema(String kind) throws Exception {
    List<SymmetricKey> keys = List.of(only(read(plain2006())), Samples.hotp("2"));
    Path file = folder.resolve("ours.xml");
    KeyPackages.write(keys, file, KeyFormat.PSKC_2006, protection(kind));
    schemaOf2006().validate(new StreamSource(file.toFile()));
    assertThat(open("ours.xml").keys().get(0)).isEqualTo(keys.get(0));
    if (kind.equals("recipient")) {
      assertThat(rsaPlaintext("Value", "pkcs1")).isEqualTo(Samples.SEED);
    } else {
      // python-pskc knows the draft's successor, which names its Data elements.
      Files.writeString(file, Files.readString(file).replace("<Data>", "<Data Name='SECRET'>"));
      assertThat(readByPython(kind, "k.secret.hex()").lines())
          .containsExactly(Samples.SEED, Samples.SEED);
    }
  }

  @ParameterizedTest
  @EnumSource(names = {"PSKC", "PSKC_2006"})
  void xmlsecVerifiesOurEcdsaSignature(KeyFormat format) throws Exception {
    Protection protection =
        Protection.plain()
            .signedBy(
                KeyPackages.readPrivateKey(folder.resolve("ec.key"), null),
                KeyPackages.readCertificates(folder.resolve("ec.crt")));
    KeyPackages.write(List.of(Samples.hotp("1")), folder.resolve("ours.xml"), format, protection);
    Peers.run(folder, "xmlsec1 --verify --trusted-pem ec.crt ours.xml");
    assertSeed(open("ours.xml"));
  }

  @Test
  void verifiesWhatPskctoolSigns() throws Exception {
    Files.writeString(folder.resolve("unsigned.xml"), plain(""));
    String signed =
        Peers.run(folder, "pskctool --sign --sign-key rsa.key --sign-crt rsa.crt unsigned.xml");
    assertThat(read(signed, Credentials.none().withTrusted(rsaChain)).signature())
        .isEqualTo(SignatureStatus.TRUSTED);
    refusal(Reason.BAD_SIGNATURE, signed.replace(">007<", ">008<"));
  }

  @Test
  void readsEveryCipherAndMacThatPythonPskcWrites() throws Exception {
    String script =
        """
        import itertools, pskc
        ciphers = [f % n for n in (128, 192, 256)
                   for f in ('aes%d-cbc', 'kw-aes%d', 'camellia%d-cbc', 'kw-camellia%d')]
        hashes = itertools.cycle(('sha1', 'sha224', 'sha256', 'sha384', 'sha512'))
        for cipher, h in zip(ciphers + ['tripledes-cbc', 'kw-tripledes'], hashes):
            p = pskc.PSKC()
            p.add_key(id='1', secret=b'123456789012345678901234', counter=2**60 + 1)
            p.mac.algorithm = 'hmac-' + h
            p.encryption.setup_pbkdf2('PASSWORD', algorithm=cipher, prf='hmac-' + h, iterations=9,
                                      fields=['secret'] + ['counter'] * (cipher != 'kw-tripledes'))
            p.write(cipher + '.xml')
            print(cipher + '.xml')
        """;
    List<String> files =
        Peers.python(folder, script.replace("PASSWORD", PASSWORD)).lines().toList();
    assertThat(files).hasSize(14);
    for (String file : files) {
      SymmetricKey key = only(open(file));
      assertThat(Samples.secretOf(key)).as(file).isEqualTo(Samples.SEED + "31323334");
      assertThat(key.counter()).as(file).isEqualTo((1L << 60) + 1);
    }
  }

  @ParameterizedTest
  @CsvSource({
    "3DES112-CBC, des-ede-cbc, 16, sha1",
    "3DES168-CBC, des-ede3-cbc, 24, sha256",
    "AES128-CBC, aes-128-cbc, 16, sha512",
    "AES192-CBC, aes-192-cbc, 24, sha1",
    "AES256-CBC, aes-256-cbc, 32, sha256"
  })
  void readsEachCipherOfThe2006DraftFromOpenSsl(String name, String cipher, int length, String hash)
      throws Exception {
    String kdf =
        "openssl kdf -keylen %d -kdfopt digest:SHA1 -kdfopt pass:qwerty -kdfopt salt:salt -kdfopt iter:99 PBKDF2";
    String key = Peers.run(folder, kdf.formatted(length)).strip().replace(":", "");
    String iv = "a5".repeat(name.startsWith("AES") ? 16 : 8);
    Files.write(folder.resolve("seed"), Samples.hex(Samples.SEED));
    Peers.run(
        folder,
        "openssl enc -%s -K %s -iv %s -in seed -out encrypted.bin".formatted(cipher, key, iv));
    String mac =
        Peers.run(
            folder, "openssl mac -digest %s -macopt hexkey:%s -in seed HMAC".formatted(hash, key));
    String value =
        iv + HexFormat.of().formatHex(Files.readAllBytes(folder.resolve("encrypted.bin")));
    String data =
        "<Value>%s</Value><ValueDigest>%s</ValueDigest>"
            .formatted(base64(Samples.hex(value)), base64(Samples.hex(mac.strip())));
    String header =
        "<EncryptionMethod algorithm='%s'>%s</EncryptionMethod><DigestMethod algorithm='HMAC-%s'/>";
    String digest = hash.toUpperCase(Locale.ROOT);
    String shared = draft2006(header.formatted(name, "", digest), data);
    assertSeed(read(shared, WITH_KEY.withTransportKey(Samples.hex(key))));
    String salt = "<PBESalt>c2FsdA==</PBESalt><PBEIterationCount>99</PBEIterationCount>";
    String derived = draft2006(header.formatted("PBE-" + name, salt, digest), data);
    assertSeed(read(derived, WITH_KEY.withPassword("qwerty".toCharArray())));
    refusal(Reason.WRONG_CREDENTIALS, derived, WITH_KEY.withPassword("other".toCharArray()));
  }

  @Test
  void readsTheExamplesOfThe2006Draft() throws Exception {
    String first = fromDraft("<SecretContainer", "</SecretContainer>");
    SymmetricKey key = only(read(first));
    assertThat(Samples.secretOf(key)).isEqualTo("5a57634c7670466f584e4841472b6c78332b5277");
    assertThat(List.of(key.id(), key.counter(), key.responseFormat().length(), key.algorithm()))
        .isEqualTo(List.of("98765432187", 101L, 6, Algorithm.HOTP));
    // The values of the second example are fictitious, so no password opens it.
    String second =
        first.substring(0, first.indexOf("<EncryptionMethod"))
            + fromDraft("<EncryptionMethod algorithm=\"PBE", "</SecretContainer>");
    refusal(Reason.NEEDS_PASSWORD, second);
    refusal(Reason.WRONG_CREDENTIALS, second, WITH_KEY.withPassword("qwerty".toCharArray()));
  }

  private static String readByPython(String kind, String fields) throws Exception {
    String unlock =
        switch (kind) {
          case "password", "sha256" -> "p.encryption.derive_key('" + PASSWORD + "')";
          case "key" -> "p.encryption.key = bytes.fromhex('" + KEY_HEX + "')";
          default -> "";
        };
    return Peers.python(
        folder,
        "import pskc\np = pskc.PSKC('ours.xml')\n%s\nfor k in p.keys: print(%s)"
            .formatted(unlock, fields));
  }

  private static String rsaPlaintext(String element, String padding) throws Exception {
    String xml = Files.readString(folder.resolve("ours.xml"));
    String value = xml.replaceFirst("(?s).*?[<:]" + element + ">([^<]+).*", "$1");
    Files.write(folder.resolve("encrypted.bin"), Base64.getDecoder().decode(value));
    Peers.run(
        folder,
        "openssl pkeyutl -decrypt -inkey rsa.key -in encrypted.bin -out seed -pkeyopt rsa_padding_mode:"
            + padding);
    return HexFormat.of().formatHex(Files.readAllBytes(folder.resolve("seed")));
  }

  /** The draft's schema, with any content for the three types that it imports. */
  private static Validator schemaOf2006() throws Exception {
    String schema =
        fromDraft("<schema xmlns", "</schema>")
            .replaceAll("<import[^>]*>", "")
            .replaceAll("type=\"(ds|oath-logo):\\w+\"", "");
    return SchemaFactory.newDefaultInstance()
        .newSchema(new StreamSource(new StringReader(schema)))
        .newValidator();
  }
}
