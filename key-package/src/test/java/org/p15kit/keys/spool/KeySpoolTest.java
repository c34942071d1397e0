package org.p15kit.keys.spool;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.p15kit.keys.KeyPackages;
import org.p15kit.keys.input.SpooledFile;
import org.p15kit.keys.model.Credentials;
import org.p15kit.keys.model.KeyFormat;
import org.p15kit.keys.model.KeyPackage;
import org.p15kit.keys.model.Progress;
import org.p15kit.keys.model.Protection;
import org.p15kit.keys.model.SymmetricKey;
import org.p15kit.keys.model.UnknownAttribute;
import org.p15kit.keys.testing.Samples;

class KeySpoolTest {
  @TempDir Path folder;

  /** A field that the model gains fails here until the sample, and then the codec, has it. */
  @Test
  void theSampleHasEveryAttribute() {
    SymmetricKey key = everything("id");
    for (Object part : List.of(key, key.device(), key.policy(), key.policy().pinPolicy())) {
      assertThat(part).extracting("values").hasNoNullFieldsOrProperties();
    }
  }

  @Test
  void keysComeBackEqualInAnyOrder() {
    List<SymmetricKey> keys = new ArrayList<>();
    for (int n = 0; n < 1500; n++) {
      keys.add(n % 3 == 0 ? SymmetricKey.builder().build() : everything("key \uD800 é " + n));
    }
    keys.add(700, everything("long".repeat(50_000)));
    try (KeySpool spool = KeySpool.of(keys);
        KeySpool.Loan loan = spool.lend()) {
      for (int n = 0; n < keys.size(); n++) {
        int position = n * 97 % keys.size();
        assertThat(loan.apply(position)).isEqualTo(keys.get(position));
      }
    }
  }

  @Test
  void secretsLastOnlyAsLongAsTheirLoan() {
    KeySpool spool = KeySpool.of(List.of(Samples.hotp("a")));
    SymmetricKey lent;
    try (KeySpool.Loan loan = spool.lend()) {
      lent = loan.apply(0);
      assertThat(Samples.secretOf(lent)).isEqualTo(Samples.SEED);
    }
    assertThatThrownBy(lent.secret()::bytes).hasMessageContaining("wiped");
    assertThatThrownBy(spool.attributes().get(0).secret()::bytes).hasMessageContaining("wiped");
    spool.close();
    assertThatThrownBy(() -> spool.lend().apply(0)).hasMessageContaining("closed");
  }

  @Test
  void theFileShowsNothingAndRefusesAlteredOrSwappedBlocks() throws IOException {
    Path path = folder.resolve("sealed");
    byte[] secret = "a secret of twenty b".getBytes(ISO_8859_1);
    try (SealedFile file = new SealedFile(new RandomAccessFile(path.toFile(), "rw"), () -> {})) {
      for (int block = 0; block < 3; block++) {
        file.append(secret, secret.length);
      }
      assertThat(Files.readString(path, ISO_8859_1)).doesNotContain("secret");
      byte[] bytes = Files.readAllBytes(path);
      System.arraycopy(bytes, 0, bytes, bytes.length / 3, bytes.length / 3);
      bytes[bytes.length - secret.length] ^= 1;
      Files.write(path, bytes);
      assertThat(file.read(0)).isEqualTo(secret);
      assertThatThrownBy(() -> file.read(1)).hasMessage("it was altered");
      assertThatThrownBy(() -> file.read(2)).hasMessage("it was altered");
    }
  }

  @Test
  void nothingIsLeftInTheFolder() throws IOException {
    try (SealedFile file = SealedFile.create(folder)) {
      file.append(new byte[] {1, 2, 3}, 2);
      assertThat(file.read(0)).containsExactly(1, 2);
    }
    assertThat(folder).isEmptyDirectory();
  }

  @Test
  void aSpooledFileHasTheKeysAndWarningsOfOneInMemoryWhateverBecomesOfIt() throws IOException {
    Path path = folder.resolve("keys.pskc");
    List<SymmetricKey> keys =
        IntStream.range(0, 200).mapToObj(n -> Samples.hotp("k" + n % 195)).toList();
    KeyPackages.write(keys, path, KeyFormat.PSKC, Protection.plain());
    try (KeyPackage whole = KeyPackages.read(path, Credentials.none());
        SpooledFile spooled = SpooledFile.read(path, Credentials.none(), Progress.NONE);
        KeySpool.Loan loan = spooled.keys().lend()) {
      Files.writeString(path, "other content");
      assertThat(IntStream.range(0, keys.size()).mapToObj(loan)).isEqualTo(whole.keys());
      assertThat(spooled.report().warnings())
          .isEqualTo(whole.warnings())
          .contains(
              "one device has several keys with the same id (key k0, key k1, key k2 and 2 more)");
    }
  }

  private static SymmetricKey everything(String id) {
    SymmetricKey full = Samples.full();
    var unknown = List.of(new UnknownAttribute(UnknownAttribute.Syntax.XML, "x", "<x/>"));
    return full.toBuilder()
        .id(id)
        .timeDrift(Long.MIN_VALUE)
        .device(
            full.device().toBuilder()
                .start(Instant.ofEpochSecond(-1, 999_999_999))
                .unknownAttributes(unknown)
                .build())
        .policy(full.policy().toBuilder().notUnderstood(List.of("Moon", "")).build())
        .build();
  }
}
