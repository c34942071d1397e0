package org.p15kit.pkcs15.soft;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.p15kit.pkcs15.soft.Tokens.hex;

import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.util.Arrays;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.p15kit.ber.Tags;
import org.p15kit.pkcs15.syntax.Bytes;
import org.p15kit.pkcs15.syntax.Notation;
import org.p15kit.pkcs15.syntax.ObjectValue;

/** Every change to a soft token that we wrote is detected. */
class AlterationTest {
  @TempDir Path folder;
  private byte[] file;
  private Bytes inner;

  @BeforeEach
  void create() throws Exception {
    file = Files.readAllBytes(Tokens.create(folder.resolve("t.p15")));
    inner = Bytes.of(WrappedToken.read(file).mac().content().bytes());
    assertThat(SoftToken.read(file, Tokens.keyring()).isVerified()).isTrue();
  }

  private static void assertRefused(byte[] altered, String cause) {
    assertThatThrownBy(() -> SoftToken.read(altered, Tokens.keyring()))
        .isInstanceOf(SoftTokenException.class)
        .hasMessageContaining(cause);
  }

  private Bytes edited(String before, String after) {
    String from = hex(Notation.bytes(before));
    assertThat(inner.hex()).contains(from);
    return Bytes.fromHex(inner.hex().replace(from, hex(Notation.bytes(after))));
  }

  private static String sha256(Bytes bytes) throws Exception {
    return hex(MessageDigest.getInstance("SHA-256").digest(bytes.toArray()));
  }

  @Test
  void everyFlippedBitIsRefused() {
    for (int bit = 0; bit < Byte.SIZE * file.length; bit++) {
      byte[] altered = file.clone();
      altered[bit / Byte.SIZE] ^= (byte) (1 << (bit % Byte.SIZE));
      assertThatThrownBy(() -> SoftToken.read(altered, Tokens.keyring()), "bit %s", bit)
          .isInstanceOfSatisfying(
              SoftTokenException.class, e -> assertThat(e.isWrongPassword()).isFalse());
    }
  }

  @Test
  void everyOtherLengthIsRefused() {
    for (int length = 0; length < file.length; length++) {
      assertRefused(Arrays.copyOf(file, length), "damaged");
    }
    assertRefused(Arrays.copyOf(file, file.length + 1), "not as it was written");
  }

  @Test
  void theWrapperCannotBeStripped() throws Exception {
    assertRefused(inner.toArray(), "wrapper was removed");
    assertRefused(
        Notation.bytes("30{06{2A864886F70D010F0301} A0{" + inner + "}}"), "wrapper was removed");
    assertRefused(Foreign.signed(inner.toArray()), "wrapper was removed");
    assertRefused(edited("'p15kit'01", "'p15kiT'01").toArray(), "password is wrong");
  }

  @Test
  void theWrapperCannotBeReplaced() throws Exception {
    Bytes relabelled = edited("'Desk'", "'Dusk'");
    assertRefused(
        SoftTokenFormat.authenticate(relabelled.toArray(), new byte[32]), "key of its MAC");
    assertRefused(Foreign.authenticated(relabelled.toArray()), "not as it was written");
  }

  @Test
  void aRecomputedDigestStillFailsTheMac() throws Exception {
    Bytes relabelled = edited("'Desk'", "'Dusk'");
    String altered =
        hex(file).replace(inner.hex(), relabelled.hex()).replace(sha256(inner), sha256(relabelled));
    assertRefused(Notation.bytes(altered), "a MAC does not match");
  }

  @Test
  void anEnvelopeCannotBeMovedToAFileWithoutAWrapper() throws Exception {
    SoftToken token = SoftToken.read(file, null);
    ProtectedValue moved =
        ProtectedValue.read((ObjectValue.DirectProtected) token.members().get(1).object().value());
    String value =
        "A2{02{02} 31{A3{02{00} A0%s %s 04{%s}}} 30{06{2A864886F70D010701} %s 80{%s}}}"
            .formatted(
                hex(token.ownDerivation().encode(Tags.SEQUENCE, 32)).substring(2),
                hex(moved.recipients().get(0).algorithm().encoded()),
                hex(moved.recipients().get(0).encryptedKey()),
                hex(moved.envelope().algorithm().encoded()),
                hex(moved.envelope().ciphertext()));
    assertRefused(Foreign.token("", Foreign.key(value)), "taken out of its authenticated wrapper");
  }

  @Test
  void aFileOfPlainKeysTakesNoPassword() {
    assertRefused(
        Foreign.token("", Foreign.key("A0{04{'planted'}}")), "no password can be checked");
  }

  @Test
  void aLaterVersionIsNamed() {
    Bytes later = edited("'p15kit'01", "'p15kit'02");
    assertRefused(SoftTokenFormat.authenticate(later.toArray(), new byte[32]), "version 2");
  }
}
