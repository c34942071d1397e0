package org.p15kit.pkcs15;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.p15kit.pkcs15.Refusals.refused;

import java.io.IOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.p15kit.keys.model.Device;
import org.p15kit.keys.model.KeyPackage;
import org.p15kit.keys.model.Policy;
import org.p15kit.keys.model.ResponseFormat;
import org.p15kit.keys.model.Secret;
import org.p15kit.keys.model.SymmetricKey;
import org.p15kit.keys.otp.OtpInput;
import org.p15kit.pkcs15.model.ComputedOn;
import org.p15kit.pkcs15.model.Contents;
import org.p15kit.pkcs15.model.KeyOutcome;
import org.p15kit.pkcs15.model.KeyOutcome.Action;
import org.p15kit.pkcs15.model.NoRoomException;
import org.p15kit.pkcs15.model.PersonaliseOptions;
import org.p15kit.pkcs15.model.PinException;
import org.p15kit.pkcs15.model.PinRole;
import org.p15kit.pkcs15.model.Plan;
import org.p15kit.pkcs15.model.RefusedException;
import org.p15kit.pkcs15.model.RefusedException.Reason;
import org.p15kit.pkcs15.model.Setup;
import org.p15kit.pkcs15.model.StoredKey;
import org.p15kit.sim.CardOptions;
import org.p15kit.sim.SimulatedCard;

class PersonaliseTest {
  private static final PersonaliseOptions DEFAULTS = PersonaliseOptions.defaults();
  private static final Secret RFC_4226 = Secret.copyOf("12345678901234567890".getBytes(US_ASCII));

  @ParameterizedTest
  @EnumSource
  void codesAreThoseOfRfc4226AndARerunResetsNoCounter(Cards.Kind kind) throws IOException {
    KeyPackage keys = Keys.of(Keys.hotp("a").secret(RFC_4226));
    SimulatedCard card = kind.blank();
    List<String> codes = new ArrayList<>();
    List<Action> actions = new ArrayList<>();
    for (int run = 0; run < 3; run++) {
      try (Token token = Token.open(card.terminal())) {
        actions.add(token.personalise(keys, DEFAULTS.withSetup(kind.setup)).keys().get(0).action());
        codes.add(token.otp("a").next());
      }
    }
    assertThat(codes).containsExactly("755224", "287082", "359152");
    assertThat(actions).containsExactly(Action.ADD, Action.KEEP, Action.KEEP);
    assertThat(Cards.ask(card, Token::check)).isEmpty();
  }

  @Test
  void totpAndOcraGiveTheVectorsOfTheirRfcs() throws IOException {
    SimulatedCard card = Cards.Kind.NATIVE.with(0);
    SymmetricKey.Builder totp =
        Keys.hotp("t")
            .algorithmName(Keys.PSKC + "totp")
            .suite("HMAC-SHA256")
            .responseFormat(ResponseFormat.decimal(8))
            .secret(Secret.copyOf("12345678901234567890123456789012".getBytes(US_ASCII)));
    SymmetricKey.Builder ocra =
        Keys.hotp("o")
            .algorithmName(Keys.PSKC + "ocra")
            .suite("OCRA-1:HOTP-SHA1-6:QN08")
            .secret(RFC_4226);
    OtpInput input = OtpInput.at(Instant.ofEpochSecond(59));
    Cards.run(
        card,
        token -> {
          token.personalise(Keys.of(totp, ocra));
          assertThat(token.otp("t").next(input)).isEqualTo("46119246");
          assertThat(token.otp("o").next(input.withChallenge("11111111"))).isEqualTo("243178");
        });
  }

  @Test
  void aListingNeedsNoPinAndShowsMoreAfterOne() throws IOException {
    SimulatedCard card = Cards.Kind.NATIVE.with(0);
    SymmetricKey.Builder aes =
        Keys.hotp("k").algorithmName("http://www.w3.org/2001/04/xmlenc#aes128-cbc");
    SymmetricKey.Builder named = Keys.hotp("h").friendlyName("Schl\u00fcssel").counter(5L);
    Cards.run(card, token -> token.personalise(Keys.of(named, aes)));
    try (Token token = Token.open(card.terminal())) {
      Contents contents = token.contents();
      assertThat(contents.serial()).isEqualTo(Keys.SERIAL);
      assertThat(contents.keys())
          .containsExactly(
              new StoredKey("h", "Schl\u00fcssel", "hotp", 160, ComputedOn.CARD, "01", null),
              new StoredKey("k", "k", "aes", 160, ComputedOn.HOST, "01", null));
      Refusals.pin(PinException.Reason.REQUIRED, token, each -> each.otp("h").next());
      token.login(Cards.PIN);
      assertThat(token.key("Schl\u00fcssel").attributes()).isEqualTo(named.secret(null).build());
      assertThat(token.key("68").id()).isEqualTo("h");
    }
  }

  @Test
  void aPlanListsEveryWriteAndMakesNone() throws IOException {
    SimulatedCard card = Cards.Kind.HOST_SHORT.with(1);
    card.resetCounts();
    Plan plan = Cards.ask(card, token -> token.plan(Keys.range(1, 2), DEFAULTS));
    assertThat(card.counts().writes()).isZero();
    Cards.run(card, token -> token.personalise(Keys.range(1, 2)));

    assertThat(plan.writes().stream().mapToLong(Plan.Write::bytes).sum())
        .isEqualTo(card.counts().bytesWritten());
    assertThat(Cards.ask(card, Token::contents).space().freeBytes())
        .isEqualTo(plan.bytesFree() - plan.bytesNeeded());
  }

  @Test
  void anotherSecretUnderTheSameIdNeedsReplace() throws IOException {
    SimulatedCard card = Cards.Kind.NATIVE.with(1);
    KeyPackage other = Keys.of(Keys.hotp("key-0").secret(RFC_4226));
    refused(card, Reason.EXISTS, "another secret", token -> token.personalise(other));
    Cards.run(card, token -> token.personalise(other, DEFAULTS.withReplace(true)));
    assertThat(Cards.<String>ask(card, token -> token.otp("key-0").next())).isEqualTo("755224");
  }

  @Test
  void theCardsSerialPicksTheDevice() throws IOException {
    SimulatedCard card = Cards.Kind.NATIVE.with(0);
    KeyPackage box = Keys.of(of("A"), Keys.hotp("mine"), of("B"));
    KeyPackage others = Keys.of(of("A"), of("B"));
    refused(card, Reason.AMBIGUOUS, "2 devices", token -> token.personalise(others));
    refused(
        card, Reason.OTHER_DEVICE, "\"B\"", t -> t.personalise(others, DEFAULTS.withDevice("B")));
    refused(card, Reason.NOT_FOUND, "\"C\"", t -> t.personalise(others, DEFAULTS.withDevice("C")));
    refused(
        card, Reason.NOT_FOUND, "\"x\"", t -> t.personalise(box, DEFAULTS.withKeys(List.of("x"))));
    Cards.run(card, token -> token.personalise(box));
    Cards.run(card, token -> token.personalise(box, DEFAULTS.withDevice("B").withAnySerial(true)));
    assertThat(Cards.ask(card, Token::contents).keys())
        .map(StoredKey::id)
        .containsExactly("mine", "of-B");
  }

  @ParameterizedTest
  @EnumSource
  void aPackageThatDoesNotFitIsRefusedWithItsFigures(Cards.Kind kind) throws IOException {
    SimulatedCard card = kind.with(1);
    int free = Cards.ask(card, Token::contents).space().freeBytes();
    NoRoomException pool =
        Refusals.unchanged(card, NoRoomException.class, t -> t.personalise(Keys.range(1, 300)));
    assertThat(pool.bytesFree()).isEqualTo(free).isLessThan(pool.bytesNeeded());
    KeyPackage named =
        KeyPackage.of(
            IntStream.range(1, 60)
                .mapToObj(n -> Keys.hotp("key-" + n).friendlyName("n".repeat(70)).build())
                .toList());
    NoRoomException directory =
        Refusals.unchanged(card, NoRoomException.class, t -> t.personalise(named));
    assertThat(directory).hasMessageContaining("SKDF");
  }

  @ParameterizedTest
  @EnumSource
  void separateCallsInOneTransactionDoWhatOneCallDoes(Cards.Kind kind) throws IOException {
    SimulatedCard card = kind.blank();
    try (Token token = Token.open(card.terminal())) {
      token.transaction(
          () -> {
            token.plan(Keys.range(0, 2), DEFAULTS.withSetup(kind.setup));
            token.initialise(kind.setup);
            token.personalise(Keys.range(0, 1));
            token.plan(Keys.range(0, 3), DEFAULTS);
            token.personalise(Keys.range(0, 3));
            token.deleteKey("key-2");
            assertThat(token.contents().keys()).hasSize(2);
            return token;
          });
    }
    assertThat(Snapshot.of(card)).isEqualTo(Snapshot.of(kind.with(2)));
  }

  @Test
  void aBlankCardStaysBlankIfItsKeysWouldNotFit() throws IOException {
    SimulatedCard card = SimulatedCard.blank(CardOptions.defaults().withMemory(8192));
    try (Token token = Token.open(card.terminal())) {
      assertThatThrownBy(
              () -> token.personalise(Keys.range(0, 40), DEFAULTS.withSetup(Cards.setup())))
          .isInstanceOf(NoRoomException.class);
      assertThat(card.files()).isEmpty();
      token.personalise(Keys.range(0, 5), DEFAULTS.withSetup(Cards.setup()));
      assertThat(token.contents().keys()).hasSize(5);
    }
  }

  @Test
  void aKeyWithoutASecretIsAReferenceOrAnUpdate() throws IOException {
    SimulatedCard card = Cards.Kind.HOST_SHORT.with(1);
    Cards.run(card, token -> token.setCounter("key-0", 9));
    KeyPackage bare =
        Keys.of(
            Keys.hotp("key-0").secret(null).issuer(null).userId("u").counter(2L),
            Keys.hotp("ref").secret(null).reference("elsewhere"));
    assertThat(Cards.ask(card, token -> token.personalise(bare)).keys())
        .containsExactly(
            new KeyOutcome("key-0", Action.UPDATE, ComputedOn.HOST),
            new KeyOutcome("ref", Action.ADD, null));
    assertThat(Cards.ask(card, token -> token.personalise(bare)).keys())
        .allMatch(outcome -> outcome.action() == Action.KEEP);
    assertThat(Cards.ask(card, token -> token.key("key-0")).attributes())
        .isEqualTo(Keys.hotp("key-0").secret(null).userId("u").counter(9L).build());
    refused(card, Reason.UNSUPPORTED, "only a reference", token -> token.otp("ref").next());
    refused(card, Reason.POLICY, "repeat codes", token -> token.setCounter("key-0", 8));
    Cards.run(card, token -> token.personalise(Keys.of(Keys.hotp("ref"))));
    assertThat(Cards.<String>ask(card, token -> token.otp("ref").next()))
        .isEqualTo(Keys.code(Keys.secret("ref"), 0));
    assertThat(Cards.faults(card)).isEmpty();
  }

  @ParameterizedTest
  @EnumSource
  void longAndOddIdsAreKeptWhole(Cards.Kind kind) throws IOException {
    SimulatedCard card = kind.with(0);
    List<String> ids = List.of("x".repeat(64), "\u00e9".repeat(300), "tab\there", "y".repeat(60));
    Policy dated =
        Policy.builder().start(Instant.EPOCH).expiry(Instant.parse("2999-01-01T00:00:00Z")).build();
    List<SymmetricKey> keys =
        ids.stream().map(id -> Keys.hotp(id).friendlyName("n" + id).policy(dated).build()).toList();
    Cards.run(card, token -> token.personalise(KeyPackage.of(keys)));
    Cards.run(card, token -> token.rename(ids.get(0), "z".repeat(80)));
    Cards.run(card, token -> token.deleteKey(ids.get(1)));
    assertThat(Cards.ask(card, Token::contents).keys())
        .map(StoredKey::id)
        .containsExactlyInAnyOrder(ids.get(0), ids.get(2), ids.get(3));
    assertThat(Cards.<String>ask(card, token -> token.otp("z".repeat(80)).next()))
        .isEqualTo(Keys.code(Keys.secret(ids.get(0)), 0));
    assertThat(Cards.faults(card)).isEmpty();
  }

  @Test
  void generatedPinsAreHandedOverBeforeTheFirstWrite() throws IOException {
    SimulatedCard card = SimulatedCard.blank();
    Map<PinRole, char[]> kept = new EnumMap<>(PinRole.class);
    try (Token token = Token.open(card.terminal())) {
      Refusals.refused(
          RefusedException.Reason.INVALID,
          "needs a PUK",
          () -> token.initialise(Setup.of(Cards.PIN)));
      token.initialise(
          Setup.of(Cards.PIN)
              .withKeeper(
                  (role, value) -> {
                    assertThat(card.counts().writes()).isZero();
                    kept.put(role, value.clone());
                  }));
      token.pin(PinRole.SO).verify(kept.get(PinRole.SO));
      token.pin(PinRole.USER).unblock(kept.get(PinRole.PUK), "9999".toCharArray());
      assertThat(token.serial()).matches("[0-9A-F]{16}");
    }
  }

  @Test
  void erasingIsAskedForAndTakesTheSoPin() throws IOException {
    SimulatedCard card = Cards.Kind.HOST_SHORT.with(2);
    Setup again = Cards.setup().withSerial("SN-2");
    refused(card, Reason.EXISTS, "already initialised", token -> token.initialise(again));
    Setup wrong = again.withErase(true).withSoPin("00000000".toCharArray());
    Refusals.unchanged(card, PinException.class, token -> token.initialise(wrong));
    Cards.run(card, token -> token.initialise(again.withErase(true)));
    assertThat(Cards.ask(card, Token::serial)).isEqualTo("SN-2");
    assertThat(Cards.memoryHolds(card, Keys.secret("key-0"))).isFalse();
    assertThat(Snapshot.of(card)).isEqualTo(Snapshot.of(Cards.Kind.HOST_SHORT.with(0)));
  }

  @ParameterizedTest
  @EnumSource
  void aTraceShowsNeitherKeysNorPins(Cards.Kind kind) throws IOException {
    StringBuilder trace = new StringBuilder();
    TokenOptions traced = TokenOptions.defaults().withTrace(trace::append);
    try (Token token = Token.open(kind.blank().terminal(), traced)) {
      token.personalise(
          Keys.of(Keys.hotp("a"), Keys.hotp("b"), Keys.guarded("c"), Keys.pinKey("471147")),
          DEFAULTS.withSetup(kind.setup));
      token.otp("b").next();
      token.deleteKey("a");
      token.repair();
    }
    assertThat(trace).contains("00A40");
    Stream.concat(
            Stream.of("a", "b", "c").map(Keys::secret),
            Stream.of("123456", "87654321", "11223344", "471147").map(p -> p.getBytes(UTF_8)))
        .forEach(
            secret ->
                assertThat(trace).doesNotContainIgnoringCase(HexFormat.of().formatHex(secret)));
  }

  @Test
  void aResetByAnotherProgramEndsTheLoginAndWritesNothing() throws IOException {
    SimulatedCard card = Cards.Kind.NATIVE.with(1);
    try (Token token = Token.open(card.terminal())) {
      token.login(Cards.PIN);
      card.faults().reset();
      card.resetCounts();
      Refusals.pin(PinException.Reason.REQUIRED, token, t -> t.personalise(Keys.range(1, 2)));
      assertThat(card.counts().writes()).isZero();
      token.login(Cards.PIN);
      assertThat(token.otp("key-0").next()).isEqualTo(Keys.code(Keys.secret("key-0"), 0));
    }
  }

  private static SymmetricKey.Builder of(String serial) {
    return Keys.hotp("of-" + serial).device(Device.builder().serial(serial).build());
  }
}
