package org.p15kit.pkcs15.soft;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.p15kit.pkcs15.soft.Tokens.hex;
import static org.p15kit.pkcs15.soft.Tokens.run;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.bouncycastle.cert.X509CertificateHolder;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.p15kit.pkcs15.Token;
import org.p15kit.pkcs15.model.Finding;
import org.p15kit.pkcs15.model.StoredObject;
import org.p15kit.pkcs15.syntax.Notation;
import org.p15kit.pkcs15.syntax.ObjectValue;

/** Soft tokens against pyasn1, Python's cryptography, OpenSSL and cryptlib. */
@Tag("external")
class SoftTokenPeersTest {
  @TempDir Path folder;

  @Test
  void pythonVerifiesAndOpensWhatWeWrite() throws Exception {
    Path file = Tokens.create(folder.resolve("t.p15"));
    try (Token token = Tokens.login(file)) {
      token.otp("k1").next();
    }
    Path script = Path.of(getClass().getResource("open_token.py").toURI());
    byte[] output = run("/usr/bin/python3", script, file, hex(Tokens.PASSWORD.getBytes(UTF_8)));
    assertThat(new String(output, UTF_8).lines())
        .containsExactly("k1 secret " + hex(Tokens.SEED), "k1 counter 1");
  }

  @Test
  void openSslDecryptsOurEnvelope() throws Exception {
    SoftToken token = SoftToken.read(Files.readAllBytes(Tokens.create(folder.resolve("t"))), null);
    var value = (ObjectValue.DirectProtected) token.members().get(1).object().value();
    Path message =
        Files.write(
            folder.resolve("message"),
            Notation.bytes("30{06{2A864886F70D010703} A0{30{" + value.content() + "}}}"));
    String kek = hex(Tokens.keyring().derive(token.ownDerivation(), 32));
    assertThat(openssl(message, "-decrypt -inform DER -secretkeyid 01 -secretkey " + kek))
        .isEqualTo(Foreign.SECRET);
  }

  @ParameterizedTest
  @ValueSource(strings = {"-aes128", "-aes256 -stream", "-des3"})
  void weOpenOpenSslsEnvelopes(String options) throws Exception {
    Path plain = Files.write(folder.resolve("plain"), Foreign.SECRET);
    byte[] message = openssl(plain, "-encrypt -outform DER -pwri_password test " + options);
    byte[] file = Foreign.token("", Foreign.key(Foreign.retag(message)));
    SoftToken token = SoftToken.read(file, new Keyring("test".toCharArray()));
    assertThat(token.open(token.members().get(0).object().value())).isEqualTo(Foreign.SECRET);
  }

  private static byte[] openssl(Path input, String options) throws Exception {
    List<Object> command = new ArrayList<>(List.of("openssl", "cms", "-binary", "-in", input));
    command.addAll(List.of(options.split(" ")));
    return run(command.toArray());
  }

  @Test
  void aCryptlibTokenOpensAsAReadOnlyToken() throws Exception {
    Path shared = Path.of(System.getProperty("p15kit.shared"));
    try (Token token =
        Token.open(shared.resolve("corpus/card-files/cryptlib/v347-softtoken.bin"))) {
      token.login("test".toCharArray());
      assertThat(token.contents().readOnly()).isTrue();
      assertThat(token.contents().objects())
          .extracting(StoredObject::label)
          .containsExactly("Test user key", "Test user key", "Dave Himself", "User PIN");
      byte[] certificate = token.readObject(StoredObject.Kind.CERTIFICATE, "Dave Himself");
      assertThat(new X509CertificateHolder(certificate).getSubject().toString())
          .contains("CN=Dave Himself");
      assertThat(token.check()).noneMatch(Finding::isFault);
    }
  }
}
