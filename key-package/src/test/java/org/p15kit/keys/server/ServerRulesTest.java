package org.p15kit.keys.server;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.params.provider.Arguments.arguments;
import static org.p15kit.keys.model.ValidationServer.ENTRA;
import static org.p15kit.keys.model.ValidationServer.FREEIPA;
import static org.p15kit.keys.model.ValidationServer.KEYCLOAK;
import static org.p15kit.keys.model.ValidationServer.LINOTP;
import static org.p15kit.keys.model.ValidationServer.PAM_OATH;
import static org.p15kit.keys.model.ValidationServer.PRIVACYIDEA;
import static org.p15kit.keys.model.ValidationServer.YKMAN;
import static org.p15kit.keys.server.ServerSamples.hotp;
import static org.p15kit.keys.server.ServerSamples.serial;
import static org.p15kit.keys.server.ServerSamples.totp;
import static org.p15kit.keys.testing.Samples.refused;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.p15kit.keys.KeyPackages;
import org.p15kit.keys.model.Encoding;
import org.p15kit.keys.model.KeyPackageException.Reason;
import org.p15kit.keys.model.KeyUsage;
import org.p15kit.keys.model.Packaging;
import org.p15kit.keys.model.PinPolicy;
import org.p15kit.keys.model.Policy;
import org.p15kit.keys.model.Protection;
import org.p15kit.keys.model.ResponseFormat;
import org.p15kit.keys.model.Secret;
import org.p15kit.keys.model.SymmetricKey;
import org.p15kit.keys.model.ValidationServer;
import org.p15kit.keys.model.WriteReport;

/** What a server would lose or compute differently is refused or reported. */
class ServerRulesTest {
  private static final Instant EXPIRY = Instant.parse("2030-01-01T00:00:00Z");

  @TempDir Path folder;

  private static WriteReport check(ValidationServer server, SymmetricKey.Builder... keys)
      throws IOException {
    return KeyPackages.checkFor(built(keys), server, Protection.plain());
  }

  private static List<SymmetricKey> built(SymmetricKey.Builder... keys) {
    return Stream.of(keys).map(SymmetricKey.Builder::build).toList();
  }

  private String refusal(ValidationServer server, SymmetricKey.Builder... keys) {
    Path file = folder.resolve("out");
    String message =
        refused(
            Reason.UNSUPPORTED,
            () -> KeyPackages.writeFor(built(keys), file, server, Protection.plain()));
    assertThat(folder).isEmptyDirectory();
    assertThat(refused(Reason.UNSUPPORTED, () -> check(server, keys))).isEqualTo(message);
    return message;
  }

  private static SymmetricKey.Builder digits(int digits) {
    return totp("1").responseFormat(ResponseFormat.decimal(digits));
  }

  private static SymmetricKey.Builder step(long seconds) {
    return totp("1").timeInterval(seconds);
  }

  private static SymmetricKey.Builder counter(long counter) {
    return hotp("1").counter(counter);
  }

  private static SymmetricKey.Builder secret(int bytes) {
    return totp("1").secret(Secret.copyOf(new byte[bytes]));
  }

  private static SymmetricKey.Builder named(String serial) {
    return totp("1").device(serial(serial));
  }

  private static SymmetricKey.Builder user(String user) {
    return totp("1").userId(user);
  }

  /** The server, a key that it takes, the nearest one that it does not, and the cause. */
  static Stream<Arguments> limits() {
    long int32 = Integer.MAX_VALUE;
    return Stream.of(
        arguments(PRIVACYIDEA, step(90), step(91), "time step"),
        arguments(PRIVACYIDEA, counter(int32 - 1), counter(int32), "counter"),
        arguments(PRIVACYIDEA, named("A".repeat(40)), named("A".repeat(41)), "serial"),
        arguments(PRIVACYIDEA, named("a-_1"), named("a 1"), "serial"),
        arguments(LINOTP, counter(9), counter(10), "counter"),
        arguments(LINOTP, named("A".repeat(40)), named("A".repeat(41)), "serial"),
        arguments(LINOTP, secret(120), secret(121), "secret"),
        arguments(FREEIPA, digits(8), digits(7), "digits"),
        arguments(FREEIPA, step(5), step(4), "time step"),
        arguments(KEYCLOAK, digits(8), digits(9), "digits"),
        arguments(KEYCLOAK, user("a".repeat(255)), user("a".repeat(256)), "255"),
        arguments(KEYCLOAK, user("ada"), totp("1").userId(null), "needs a user"),
        arguments(KEYCLOAK, user("UID=ada,DC=x"), user("CN=Ada,DC=x"), "login name"),
        arguments(ENTRA, totp("1"), hotp("1"), "TOTP"),
        arguments(ENTRA, totp("1").suite("HMAC-SHA1"), totp("1").suite("SHA256"), "hash"),
        arguments(ENTRA, digits(6), digits(8), "digits"),
        arguments(ENTRA, step(60), step(45), "time step"),
        arguments(ENTRA, secret(80), secret(81), "secret"),
        arguments(ENTRA, user("a@example.com"), user("ada"), "principal name"),
        arguments(ENTRA, named("A 1"), named("=1+1"), "serial"),
        arguments(PAM_OATH, totp("1").suite("SHA1"), totp("1").suite("SHA512"), "hash"),
        arguments(PAM_OATH, digits(7), digits(9), "digits"),
        arguments(PAM_OATH, step(60), step(45), "time step"),
        arguments(PAM_OATH, secret(32), secret(33), "secret"),
        arguments(PAM_OATH, counter(Long.MAX_VALUE), counter(-1), "counter"),
        arguments(PAM_OATH, user("ada"), user("ada l"), "space"),
        arguments(PAM_OATH, user("ada"), user("ada\nHOTP"), "login name"),
        arguments(YKMAN, counter(0xFFFF_FFFFL), counter(1L << 32), "counter"),
        arguments(YKMAN, user("é".repeat(32)), user("é".repeat(33)), "64 bytes"),
        arguments(YKMAN, user("a".repeat(64)), step(60).userId("a".repeat(64)), "64 bytes"),
        arguments(YKMAN, user("a/15"), user("15/a"), "time step"),
        arguments(YKMAN, hotp("1").issuer("Steam"), totp("1").issuer("Steam"), "Steam"));
  }

  @ParameterizedTest(name = "{0}: {3}")
  @MethodSource("limits")
  void eachLimitIsExact(
      ValidationServer server, SymmetricKey.Builder taken, SymmetricKey.Builder not, String cause)
      throws IOException {
    assertThat(check(server, taken).keyCount()).isOne();
    assertThat(refusal(server, not)).contains("key 1", server.displayName(), cause);
  }

  @ParameterizedTest
  @EnumSource
  void codesThatNoServerComputesAreRefused(ValidationServer server) {
    ResponseFormat hex = new ResponseFormat(Encoding.HEXADECIMAL, 6, false);
    ResponseFormat luhn = new ResponseFormat(Encoding.DECIMAL, 6, true);
    Policy encrypt = Policy.builder().usages(List.of(KeyUsage.ENCRYPT)).build();
    assertThat(refusal(server, totp("1").secret(null))).contains("secret");
    assertThat(refusal(server, totp("1").suite("MD5"))).contains("MD5");
    assertThat(refusal(server, totp("1").responseFormat(hex))).contains("hexadecimal");
    assertThat(refusal(server, totp("1").responseFormat(luhn))).contains("check digit");
    assertThat(refusal(server, totp("1").policy(encrypt))).contains("policy");
  }

  @ParameterizedTest
  @EnumSource
  void keysOfOtherKindsAreLeftOutByName(ValidationServer server) throws IOException {
    SymmetricKey.Builder aes = secret(16).id("disk").algorithmName("aes");
    WriteReport report =
        check(
            server,
            aes,
            totp("1"),
            totp("1").id("p").algorithmName("pin"),
            totp("1").id("o").algorithmName("ocra").suite("OCRA-1:HOTP-SHA1-6:QN08"),
            totp("1").id("v").algorithmName("urn:vendor"),
            totp("1").id("n").algorithmName(null));
    assertThat(report.keyCount()).isOne();
    assertThat(String.join("\n", report.losses()))
        .contains("AES key is left out (key disk)", "PIN key is left out (key p)")
        .contains("OCRA key is left out (key o)", "urn:vendor", "no algorithm is left out (key n)");
    assertThat(refusal(server, aes)).contains("no key is left", "AES");
  }

  @ParameterizedTest
  @EnumSource(names = {"PRIVACYIDEA", "LINOTP", "ENTRA"})
  void aSecondKeyUnderOneSerialIsRefused(ValidationServer server) {
    Stream<SymmetricKey.Builder> many = IntStream.range(0, 200).mapToObj(i -> totp("" + i));
    SymmetricKey.Builder[] keys =
        Stream.concat(many, Stream.of(totp("again").device(serial("sn-3"))))
            .toArray(SymmetricKey.Builder[]::new);
    assertThat(refusal(server, keys)).contains("key again", "sn-3");
  }

  @Test
  void otherServersRefuseWhatCollidesThere() throws IOException {
    SymmetricKey.Builder second = totp("2").userId("U1@example.com");
    assertThat(refusal(KEYCLOAK, totp("1"), second)).contains("key 2", "another key");
    assertThat(refusal(YKMAN, totp("1"), second)).contains("key 2", "overwrite");
    assertThat(refusal(FREEIPA, totp("1"), totp("1"), totp("1"))).contains("id of its own");
    assertThat(check(PAM_OATH, totp("1"), second).keyCount()).isEqualTo(2);
    SymmetricKey.Builder[] six = new SymmetricKey.Builder[6];
    IntStream.range(0, 6).forEach(i -> six[i] = totp("" + i).userId("a@example.com"));
    assertThat(refusal(ENTRA, six)).contains("key 5", "five");
  }

  /** The server, a key, and the loss that is reported. */
  static Stream<Arguments> losses() {
    PinPolicy pin = PinPolicy.builder().mode(PinPolicy.Mode.PREPEND).build();
    return Stream.of(
        arguments(PRIVACYIDEA, totp("1"), "the user"),
        arguments(PRIVACYIDEA, totp("1").timeDrift(2L), "time drift"),
        arguments(LINOTP, counter(1), "starts the counter at 0"),
        arguments(LINOTP, totp("1").policy(Policy.builder().expiry(EXPIRY).build()), "expiry"),
        arguments(FREEIPA, totp("1"), "owner"),
        arguments(FREEIPA, totp("1").time(100L), "true time"),
        arguments(FREEIPA, totp("1").policy(Policy.builder().pinPolicy(pin).build()), "PIN policy"),
        arguments(KEYCLOAK, user("UID=ada,DC=x"), "UID"),
        arguments(
            PAM_OATH,
            totp("1").policy(Policy.builder().numberOfTransactions(3L).build()),
            "number of transactions"));
  }

  @ParameterizedTest(name = "{0}: {2}")
  @MethodSource("losses")
  void aLossThatKeepsTheCodesValidIsReported(
      ValidationServer server, SymmetricKey.Builder key, String loss) throws IOException {
    assertThat(check(server, key).losses())
        .anySatisfy(line -> assertThat(line).contains(server.displayName(), loss, "(key 1)"));
  }

  @ParameterizedTest
  @EnumSource(names = {"PRIVACYIDEA", "LINOTP"})
  void onlyTheMandatoryAlgorithmsGoToPrivacyIdeaAndLinOtp(ValidationServer server)
      throws IOException {
    Protection aes128 = Protection.transportKey(new byte[16]);
    WriteReport report = KeyPackages.checkFor(built(totp("1").userId(null)), server, aes128);
    assertThat(report.losses()).isEmpty();
    assertThat(report.warnings()).isEmpty();
    assertThat(protectionRefusal(server, Protection.transportKey(new byte[32])))
        .contains("AES-128");
    assertThat(protectionRefusal(server, aes128.withPackaging(Set.of(Packaging.HMAC_SHA256))))
        .contains("HMAC-SHA-1");
  }

  @Test
  void otherProtectionsThatAServerCannotOpenAreRefused() {
    for (String password : List.of("short", "x".repeat(65), "pässword")) {
      assertThat(protectionRefusal(LINOTP, Protection.password(password.toCharArray())))
          .contains("ASCII");
    }
    Protection key = Protection.transportKey(new byte[16]);
    for (ValidationServer server : List.of(KEYCLOAK, ENTRA, PAM_OATH)) {
      refused(Reason.NEEDS_OPTION, () -> KeyPackages.checkFor(List.of(), server, key));
    }
  }

  private static String protectionRefusal(ValidationServer server, Protection protection) {
    return refused(Reason.UNSUPPORTED, () -> KeyPackages.checkFor(List.of(), server, protection));
  }
}
