package org.p15kit.pkcs15.soft;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.p15kit.keys.model.KeyPackage;
import org.p15kit.keys.model.Secret;
import org.p15kit.keys.model.SymmetricKey;
import org.p15kit.pkcs15.Token;
import org.p15kit.pkcs15.backend.PreparedWrites;
import org.p15kit.pkcs15.model.Setup;
import org.p15kit.pkcs15.objects.ObjectChange;

/** Soft tokens for tests. They have few rounds of PBKDF2, which later changes keep. */
public final class Tokens {
  static final String PASSWORD = "sésame 1";

  /** The key of RFC 4226 annex D. */
  static final byte[] SEED = "12345678901234567890".getBytes(US_ASCII);

  static final String HOTP = "urn:ietf:params:xml:ns:keyprov:pskc:hotp";

  private Tokens() {}

  static SymmetricKey.Builder hotp(String id) {
    return SymmetricKey.builder()
        .id(id)
        .algorithmName(HOTP)
        .secret(Secret.copyOf(SEED))
        .counter(0L);
  }

  /** Returns key0, key1 and so on, which share a secret that is one letter repeated. */
  static KeyPackage many(int count, char letter) {
    Secret secret = Secret.copyOf(String.valueOf(letter).repeat(20).getBytes(US_ASCII));
    return KeyPackage.of(
        IntStream.range(0, count).mapToObj(n -> hotp("key" + n).secret(secret).build()).toList());
  }

  static SoftTokenStore store(Path file, Duration lockTimeout) {
    return new SoftTokenStore(new TokenFile(file, lockTimeout), Clock.systemUTC(), 2);
  }

  /** Writes a token with serial S1 and the HOTP key k1. */
  public static Path create(Path file) throws IOException {
    Setup setup = Setup.of(PASSWORD.toCharArray()).withSerial("S1").withLabel("Desk");
    ObjectChange key = new ObjectChange.PutKey(hotp("k1").build(), null, null);
    try (SoftTokenStore store = store(file, Duration.ZERO)) {
      store.begin();
      try (PreparedWrites writes = store.prepare(setup, List.of(key))) {
        writes.commit(done -> {});
      }
    }
    return file;
  }

  static Token login(Path file) throws IOException {
    Token token = Token.open(file);
    token.login(PASSWORD.toCharArray());
    return token;
  }

  public static Keyring keyring() {
    return new Keyring(PASSWORD.toCharArray(), 10_000);
  }

  static String hex(byte[] bytes) {
    return HexFormat.of().formatHex(bytes);
  }

  /** Runs a peer to its end, and returns what it printed. */
  static byte[] run(Object... command) throws IOException, InterruptedException {
    Process process =
        new ProcessBuilder(Stream.of(command).map(Object::toString).toList())
            .redirectError(ProcessBuilder.Redirect.INHERIT)
            .start();
    byte[] output = process.getInputStream().readAllBytes();
    assertThat(process.waitFor()).as("exit status of %s", command[0]).isZero();
    return output;
  }
}
