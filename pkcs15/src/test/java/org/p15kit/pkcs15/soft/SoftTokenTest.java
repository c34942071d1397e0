package org.p15kit.pkcs15.soft;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.p15kit.pkcs15.soft.Tokens.PASSWORD;
import static org.p15kit.pkcs15.soft.Tokens.SEED;
import static org.p15kit.pkcs15.soft.Tokens.hex;
import static org.p15kit.pkcs15.soft.Tokens.hotp;
import static org.p15kit.pkcs15.soft.Tokens.login;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.security.KeyPair;
import java.security.KeyPairGenerator;
import java.util.List;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.p15kit.keys.model.KeyPackage;
import org.p15kit.keys.model.PinPolicy;
import org.p15kit.keys.model.Policy;
import org.p15kit.keys.model.Secret;
import org.p15kit.keys.model.SymmetricKey;
import org.p15kit.pkcs15.Token;
import org.p15kit.pkcs15.model.Contents;
import org.p15kit.pkcs15.model.KeyOutcome;
import org.p15kit.pkcs15.model.NewObject;
import org.p15kit.pkcs15.model.PersonaliseOptions;
import org.p15kit.pkcs15.model.PinException;
import org.p15kit.pkcs15.model.PinRole;
import org.p15kit.pkcs15.model.RefusedException;
import org.p15kit.pkcs15.model.Remedy;
import org.p15kit.pkcs15.model.Setup;
import org.p15kit.pkcs15.model.StoredObject;
import org.p15kit.pkcs15.model.UnreadableException;

/** A soft token through the same API as a card. The codes are those of RFC 4226 annex D. */
class SoftTokenTest {
  @TempDir Path folder;
  private Path file;

  @BeforeEach
  void create() throws IOException {
    file = Tokens.create(folder.resolve("t.p15"));
  }

  private static KeyPackage keys(SymmetricKey.Builder key) {
    return KeyPackage.of(List.of(key.build()));
  }

  private static void assertPin(ThrowingCallable call, PinException.Reason reason) {
    assertThatThrownBy(call)
        .isInstanceOfSatisfying(PinException.class, e -> assertThat(e.reason()).isEqualTo(reason));
  }

  @Test
  void aMissingFileIsCreatedOnlyByInitialising() throws Exception {
    Path fresh = Files.createDirectory(folder.resolve("new")).resolve("new.p15");
    try (Token token = Token.open(fresh)) {
      assertThat(token.isInitialised()).isFalse();
      assertThatThrownBy(token::contents)
          .isInstanceOfSatisfying(
              UnreadableException.class, e -> assertThat(e.remedy()).isEqualTo(Remedy.INITIALISE))
          .hasMessageContaining("new.p15");
      assertPin(
          () -> token.initialise(Setup.of("123".toCharArray())), PinException.Reason.MALFORMED);
      PersonaliseOptions options =
          PersonaliseOptions.defaults().withSetup(Setup.of("1234".toCharArray()));
      assertThat(token.plan(keys(hotp("a")), options).writes()).hasSize(1);
      assertThat(fresh.getParent()).isEmptyDirectory();

      token.personalise(keys(hotp("a")), options);
      assertThat(token.otp("a").next()).isEqualTo("755224");
    }
    byte[] written = Files.readAllBytes(fresh);
    assertThat(hex(written)).doesNotContain(hex(SEED));
    assertThat(SoftToken.read(written, null).ownDerivation().rounds()).isEqualTo(600_000);
    if (fresh.getFileSystem().supportedFileAttributeViews().contains("posix")) {
      assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(fresh)))
          .isEqualTo("rw-------");
    }
  }

  @Test
  void theCounterSurvivesClosingAndPersonalisingAgain() throws IOException {
    try (Token token = login(file)) {
      assertThat(token.otp("k1").next()).isEqualTo("755224");
      assertThat(token.otp("k1").next()).isEqualTo("287082");
    }
    try (Token token = login(file)) {
      assertThat(token.personalise(keys(hotp("k1"))).keys())
          .extracting(KeyOutcome::action)
          .containsExactly(KeyOutcome.Action.KEEP);
      assertThat(token.otp("k1").next()).isEqualTo("359152");
      token.setCounter("k1", 9);
      assertThat(token.otp("k1").next()).isEqualTo("520489");
    }
  }

  @Test
  void withoutThePasswordOnlyThePublicPartShowsAndIsUnverified() throws IOException {
    try (Token token = Token.open(file)) {
      Contents contents = token.contents();
      assertThat(List.of(contents.serial(), contents.label())).containsExactly("S1", "Desk");
      assertThat(contents.keys().get(0).algorithm()).isEqualTo("hotp");
      assertThat(contents.keys().get(0).attributes()).isNull();
      assertThat(contents.warnings()).singleElement().asString().contains("unverified");
      assertPin(() -> token.otp("k1").next(), PinException.Reason.REQUIRED);
      assertPin(() -> token.deleteKey("k1"), PinException.Reason.REQUIRED);

      token.login(PASSWORD.toCharArray());
      assertThat(token.contents().warnings()).isEmpty();
      assertThat(token.contents().keys().get(0).attributes().counter()).isZero();
      assertThat(token.check()).isEmpty();

      assertPin(() -> token.login("wrong".toCharArray()), PinException.Reason.WRONG);
      assertThat(token.pin(PinRole.USER).status().verified()).isFalse();
    }
  }

  @Test
  void keysAreRenamedUpdatedReplacedAndDeleted() throws IOException {
    try (Token token = login(file)) {
      token.personalise(keys(hotp("k2").secret(null)));
      assertThat(token.key("k2").computedOn()).isNull();
      token.rename("k1", "Mail");
      token.personalise(keys(SymmetricKey.builder().id("k1").issuer("Acme")));
      assertThat(token.key("Mail").attributes().issuer()).isEqualTo("Acme");
      assertThat(token.otp("Mail").next()).isEqualTo("755224");

      KeyPackage other = keys(hotp("k1").secret(Secret.copyOf(new byte[20])));
      assertThatThrownBy(() -> token.personalise(other)).isInstanceOf(RefusedException.class);
      token.personalise(other, PersonaliseOptions.defaults().withReplace(true));
      assertThat(token.otp("k1").next()).isEqualTo("328482");

      token.deleteKey("k1");
      token.deleteKey("k2");
      assertThat(token.contents().objects())
          .extracting(StoredObject::kind)
          .containsExactly(StoredObject.Kind.AUTHENTICATION);
    }
  }

  @Test
  void usesAreCountedAcrossSessions() throws IOException {
    try (Token token = login(file)) {
      token.personalise(keys(hotp("k2").policy(Policy.builder().numberOfTransactions(2L).build())));
      token.otp("k2").next();
    }
    try (Token token = login(file)) {
      token.otp("k2").next();
      assertThatThrownBy(() -> token.otp("k2").next()).isInstanceOf(RefusedException.class);
    }
  }

  @Test
  void objectsComeBackAsTheyWentIn() throws Exception {
    KeyPair ec = KeyPairGenerator.getInstance("EC").generateKeyPair();
    KeyPairGenerator rsa = KeyPairGenerator.getInstance("RSA");
    rsa.initialize(1024);
    List<NewObject> objects =
        List.of(
            NewObject.certificate("cert", Foreign.certificate(ec).getEncoded()),
            NewObject.publicKey("ec", ec.getPublic().getEncoded()),
            NewObject.publicKey("rsa", rsa.generateKeyPair().getPublic().getEncoded()),
            NewObject.data("TokenInfo", new byte[] {4, 1, 0}));
    byte[] note = "a private note".getBytes(US_ASCII);
    try (Token token = login(file)) {
      for (NewObject object : objects) {
        token.putObject(object);
      }
      token.putObject(NewObject.data("note", note).withPrivate(true));
    }
    assertThat(hex(Files.readAllBytes(file))).doesNotContain(hex(note));
    try (Token token = Token.open(file)) {
      for (NewObject object : objects) {
        assertThat(token.readObject(object.kind(), object.label())).isEqualTo(object.value());
      }
      assertPin(() -> token.readObject(null, "note"), PinException.Reason.REQUIRED);
      token.login(PASSWORD.toCharArray());
      assertThat(token.readObject(null, "note")).isEqualTo(note);
      token.deleteObject(null, "TokenInfo");
      assertThat(token.serial()).isEqualTo("S1");
      assertThat(token.contents().warnings()).isEmpty();
    }
  }

  @Test
  void aNewPasswordEndsTheLoginsOfOtherSessions() throws IOException {
    try (Token token = Token.open(file);
        Token other = login(file)) {
      token.pin(PinRole.USER).change(PASSWORD.toCharArray(), "fresh".toCharArray());
      assertThat(token.otp("k1").next()).isEqualTo("755224");
      assertPin(() -> other.otp("k1").next(), PinException.Reason.REQUIRED);
      assertThatThrownBy(
              () -> token.pin(PinRole.USER).unblock("1234".toCharArray(), "5678".toCharArray()))
          .isInstanceOf(RefusedException.class);
    }
  }

  @Test
  void aKeyWithItsOwnPinIsRefused() throws IOException {
    byte[] before = Files.readAllBytes(file);
    PinPolicy local = PinPolicy.builder().pinKeyId("p").mode(PinPolicy.Mode.LOCAL).build();
    KeyPackage keys =
        KeyPackage.of(
            List.of(
                hotp("k2").policy(Policy.builder().pinPolicy(local).build()).build(),
                SymmetricKey.builder()
                    .id("p")
                    .algorithmName("urn:ietf:params:xml:ns:keyprov:pskc:pin")
                    .secret(Secret.copyOf("1234".getBytes(US_ASCII)))
                    .build()));
    try (Token token = login(file)) {
      assertThatThrownBy(() -> token.personalise(keys))
          .isInstanceOfSatisfying(
              RefusedException.class,
              e -> assertThat(e.reason()).isEqualTo(RefusedException.Reason.UNSUPPORTED))
          .hasMessageContaining("cannot enforce");
    }
    assertThat(file).hasBinaryContent(before);
  }

  @Test
  void aFileThatIsNoTokenIsNeverOverwritten() throws IOException {
    Files.writeString(file, "my letter");
    try (Token token = Token.open(file)) {
      assertThatThrownBy(() -> token.initialise(Setup.of("1234".toCharArray()).withErase(true)))
          .isInstanceOf(UnreadableException.class)
          .hasMessageContainingAll("t.p15", "is no soft token");
    }
    assertThat(file).hasContent("my letter");
  }

  @Test
  void aFileThatIsAlteredWhileOpenIsRefused() throws IOException {
    try (Token token = login(file)) {
      byte[] altered = Files.readAllBytes(file);
      altered[altered.length - 1] ^= 1;
      Files.write(file, altered);
      assertThatThrownBy(() -> token.otp("k1").next())
          .isInstanceOf(UnreadableException.class)
          .hasMessageContaining("altered");
    }
  }

  /** Version 1 of the format, which every later release must open. Never write it again. */
  @Test
  void theFirstVersionOpens() throws IOException {
    try (InputStream fixture = getClass().getResourceAsStream("version-1.p15")) {
      Files.write(file, fixture.readAllBytes());
    }
    try (Token token = login(file)) {
      assertThat(token.contents().warnings()).isEmpty();
      assertThat(token.serial()).isEqualTo("FIXTURE-1");
      assertThat(token.readObject(null, "note")).asString(UTF_8).isEqualTo("private");
      assertThat(token.readObject(null, "notice")).asString(UTF_8).isEqualTo("public");
      assertThat(token.otp("k1").next()).isEqualTo("287082");
      assertThatThrownBy(() -> token.otp("k1").next())
          .as("the second of two uses")
          .isInstanceOf(RefusedException.class);
    }
  }
}
