package org.p15kit.hardware;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.assertThatIOException;
import static org.p15kit.hardware.Scenarios.PIN;
import static org.p15kit.hardware.Scenarios.PUK;
import static org.p15kit.hardware.Scenarios.SO_PIN;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import javax.smartcardio.CardTerminal;
import org.p15kit.cardio.apdu.Command;
import org.p15kit.cardio.apdu.Secrecy;
import org.p15kit.cardio.apdu.Transport;
import org.p15kit.cardio.connection.CardConnection;
import org.p15kit.keys.model.Algorithm;
import org.p15kit.keys.model.KeyPackage;
import org.p15kit.keys.model.Policy;
import org.p15kit.keys.model.SymmetricKey;
import org.p15kit.pkcs15.Token;
import org.p15kit.pkcs15.model.ComputedOn;
import org.p15kit.pkcs15.model.KeyOutcome;
import org.p15kit.pkcs15.model.PersonaliseOptions;
import org.p15kit.pkcs15.model.PinException;
import org.p15kit.pkcs15.model.PinRole;
import org.p15kit.pkcs15.model.RefusedException;
import org.p15kit.pkcs15.model.Setup;

/** The recorded tests that use our driver alone. */
final class DriverCases {
  private static final PersonaliseOptions WITH_SETUP =
      PersonaliseOptions.defaults().withSetup(CardFixture.setup());
  private static final char[] OTHER_PUK = "11112222".toCharArray();
  private static final String MYEID_AID = "A000000063504B43532D3135";
  private static final String ISOAPPLET_AID = "F276A288BCFBA69D34F31001";

  private DriverCases() {}

  /** The second run gets the card that the first one left. */
  static void scenariosTwice(CardFixture fixture, CardTerminal terminal) throws IOException {
    List<String> names = new ArrayList<>(List.of(AllowList.BLANK));
    fixture.withoutLogin(token -> token.chipId().ifPresent(names::add));
    for (int i = 0; i < 2; i++) {
      List<String> report = new ArrayList<>();
      ScenarioRunner run = new ScenarioRunner(terminal, CardFixture.CLOCK, report::add);
      assertThat(run.start(new AllowList(Path.of("list"), names), null))
          .as(() -> String.join("\n", report))
          .isEqualTo(ScenarioRunner.Verdict.PASSED);
    }
  }

  /**
   * The jobs whose number of commands is limited, one after the other on one card. The card may
   * need an extra command to initialise. Key files take more than the limits for seeds.
   */
  static void jobs(CardFixture fixture, Algorithm algorithm, int extra) throws IOException {
    ApduCount first =
        fixture.withoutLogin(
            t -> t.personalise(NumberedKeys.numbered(algorithm, 1, 1), WITH_SETUP));
    ApduCount one =
        fixture.asUser(token -> token.personalise(NumberedKeys.numbered(algorithm, 2, 2)));
    ApduCount nine =
        fixture.asUser(token -> token.personalise(NumberedKeys.numbered(algorithm, 3, 11)));
    ApduCount list = fixture.withoutLogin(token -> assertThat(token.contents().keys()).hasSize(11));
    boolean onCard = algorithm == Algorithm.AES;
    ApduCount attributes =
        fixture.asUser(
            token ->
                assertThat(token.contents().keys())
                    .allMatch(key -> key.attributes().issuer().equals("Issuer"))
                    .allMatch(key -> (key.computedOn() == ComputedOn.CARD) == onCard));
    if (fixture instanceof LiveCardFixture) {
      System.out.printf(
          "init + 1: %s%nadd 1: %s%nadd 9: %s%nlist 11: %s%nlist 11 after the PIN: %s%n",
          first, one, nine, list, attributes);
    }
    assertThat(first.apdus()).isLessThanOrEqualTo(onCard ? 43 + extra : 42);
    assertThat(one.apdus()).isLessThanOrEqualTo(onCard ? 34 : 32);
    assertThat(one.written()).isLessThanOrEqualTo(600);
    assertThat(nine.apdus()).isLessThanOrEqualTo(onCard ? 90 : 60);
    assertThat(list.apdus()).isLessThanOrEqualTo(22);
  }

  /** What a holder does every day, with 1 key on the card and with 50, and deleting the first. */
  static void dailyUse(CardFixture fixture) throws IOException {
    fixture.withoutLogin(token -> token.personalise(plainSeeds(1, 1), WITH_SETUP));
    ApduCount one = fixture.asUser(token -> assertCode(token, 1, 0));
    fixture.asUser(token -> token.personalise(plainSeeds(2, 50)));
    ApduCount last = fixture.asUser(token -> assertCode(token, 50, 0));
    int further;
    try (Token token = Token.open(fixture.terminal(), CardFixture.OPTIONS)) {
      token.login(PIN.toCharArray());
      assertCode(token, 50, 1);
      int before = fixture.commands().size();
      assertCode(token, 50, 2);
      further = fixture.commands().size() - before;
    }
    ApduCount delete = fixture.asUser(token -> token.deleteKey(NumberedKeys.id(1)));
    if (fixture instanceof LiveCardFixture) {
      System.out.printf(
          "code: %s%nlast of 50: %s%nfurther code: %d%ndelete: %s%n", one, last, further, delete);
    }

    assertThat(one.apdus()).isLessThanOrEqualTo(16);
    assertThat(last.apdus()).isLessThanOrEqualTo(32);
    assertThat(further).isLessThanOrEqualTo(8);
    assertThat(delete.apdus()).isLessThanOrEqualTo(65);
    assertThat(delete.written()).isLessThanOrEqualTo(1000);
  }

  /** Without a usage, a key's state and attributes fit one READ BINARY. */
  private static KeyPackage plainSeeds(int first, int last) {
    return KeyPackage.of(
        NumberedKeys.numbered(Algorithm.HOTP, first, last).keys().stream()
            .map(key -> key.toBuilder().policy(Policy.builder().build()).build())
            .toList());
  }

  private static void assertCode(Token token, int number, long counter) throws IOException {
    SymmetricKey key = NumberedKeys.key(Algorithm.HOTP, number, 0);
    assertThat(token.otp(key.id()).next()).isEqualTo(NumberedKeys.code(key, counter));
  }

  /**
   * These keys get key files, and are listed only once the card has enciphered as the JDK does. The
   * others stay in the pool.
   */
  static void keyFiles(CardFixture fixture, List<String> onCard) throws IOException {
    String bytes = "Every part of this key differs..";
    List<SymmetricKey> keys = new ArrayList<>();
    for (int length : List.of(16, 24, 32)) {
      keys.add(TestKeys.key("aes" + length, Algorithm.AES, bytes.substring(0, length)).build());
    }
    for (int length : List.of(8, 16, 24)) {
      Algorithm des = length == 8 ? Algorithm.DES : Algorithm.TRIPLE_DES;
      keys.add(TestKeys.key("des" + length, des, bytes.substring(0, length)).build());
    }
    fixture.withoutLogin(
        token ->
            assertThat(token.personalise(KeyPackage.of(keys), WITH_SETUP).keys())
                .hasSize(6)
                .allMatch(
                    key -> (key.computedOn() == ComputedOn.CARD) == onCard.contains(key.id())));
    fixture.asUser(
        token -> {
          assertThat(token.personalise(KeyPackage.of(keys)).keys())
              .allMatch(key -> key.action() == KeyOutcome.Action.KEEP);
          for (SymmetricKey key : keys) {
            if (onCard.contains(key.id())) {
              assertThatExceptionOfType(RefusedException.class)
                  .isThrownBy(() -> token.secret(key.id()));
            } else {
              assertThat(token.secret(key.id())).isEqualTo(key.secret());
            }
          }
          NumberedKeys.assertClean(token);
        });
  }

  /** A login outlasts our own calls, but not another program's selecting the applet. */
  static void lostLogin(CardFixture fixture) throws Exception {
    SymmetricKey key = NumberedKeys.key(Algorithm.HOTP, 1, 0);
    try (Token token = Token.open(fixture.terminal(), CardFixture.OPTIONS)) {
      token.personalise(KeyPackage.of(List.of(key)), WITH_SETUP);
      assertThat(token.otp(key.id()).next()).isEqualTo(NumberedKeys.code(key, 0));
      try (CardConnection other = CardConnection.open(fixture.terminal())) {
        for (String aid : List.of(MYEID_AID, ISOAPPLET_AID)) {
          other.transmit(
              Command.of(0x00, 0xA4, 0x04, 0x00)
                  .withData(Recording.HEX.parseHex(aid), Secrecy.PUBLIC));
        }
      }
      assertThat(token.contents().keys()).hasSize(1);
      assertThatExceptionOfType(PinException.class)
          .isThrownBy(() -> token.otp(key.id()).next())
          .matches(e -> e.reason() == PinException.Reason.REQUIRED && e.pinId().equals("01"));
      token.login(PIN.toCharArray());
      assertThat(token.otp(key.id()).next()).isEqualTo(NumberedKeys.code(key, 1));
    }
  }

  /** MyEID tells the tries of a PUK only through a command of its own. */
  static void lastPukTry(CardFixture fixture) throws IOException {
    fixture.withoutLogin(
        token -> {
          token.initialise(CardFixture.setup());
          for (int left = 9; left >= 0; left--) {
            PinException.Reason reason =
                left > 0 ? PinException.Reason.WRONG : PinException.Reason.LAST_TRY;
            int told = Math.max(left, 1);
            assertThatExceptionOfType(PinException.class)
                .isThrownBy(() -> token.pin(PinRole.USER).unblock(OTHER_PUK, PIN.toCharArray()))
                .matches(e -> e.reason() == reason && e.triesLeft().getAsInt() == told);
          }
          token.pin(PinRole.USER).allowLastTry().unblock(PUK.toCharArray(), "4321".toCharArray());
        });
    fixture.withoutLogin(token -> token.login("4321".toCharArray()));
  }

  /** Erasing takes the present SO PIN, and a wrong one changes no file. */
  static void erase(CardFixture fixture) throws IOException {
    Setup erasing = CardFixture.setup().withErase(true);
    fixture.withoutLogin(
        token -> token.personalise(NumberedKeys.numbered(Algorithm.AES, 1, 1), WITH_SETUP));
    fixture.withoutLogin(t -> t.pin(PinRole.SO).change(SO_PIN.toCharArray(), "7777".toCharArray()));
    ApduCount refused =
        fixture.withoutLogin(
            token ->
                assertThatExceptionOfType(PinException.class)
                    .isThrownBy(() -> token.initialise(erasing)));
    assertThat(refused.written()).isZero();
    fixture.withoutLogin(token -> token.initialise(erasing.withSoPin("7777".toCharArray())));
    fixture.asUser(token -> assertThat(token.contents().keys()).isEmpty());
  }

  /** IsoApplet is pulled between its PUK and its PIN, and later cannot be erased. */
  static void interruptedPuk(CardFixture fixture) throws IOException {
    try (Token token =
        Token.open(
            fixture.terminal(),
            CardFixture.OPTIONS.withSecureChannel(DriverCases::failingAtThePin))) {
      assertThatIOException()
          .isThrownBy(() -> token.initialise(CardFixture.setup()))
          .withMessage("Pulled");
    }
    assertRefusedUnchanged(
        fixture,
        CardFixture.setup().withPuk(OTHER_PUK),
        RefusedException.Reason.INVALID,
        "another PUK");
    fixture.withoutLogin(token -> token.initialise(CardFixture.setup()));
    fixture.withoutLogin(t -> t.pin(PinRole.USER).unblock(PUK.toCharArray(), PIN.toCharArray()));
    assertRefusedUnchanged(
        fixture,
        CardFixture.setup().withErase(true),
        RefusedException.Reason.UNSUPPORTED,
        "cannot be erased");
    fixture.asUser(NumberedKeys::assertClean);
  }

  private static void assertRefusedUnchanged(
      CardFixture fixture, Setup setup, RefusedException.Reason reason, String why)
      throws IOException {
    ApduCount cost =
        fixture.withoutLogin(
            token ->
                assertThatExceptionOfType(RefusedException.class)
                    .isThrownBy(() -> token.initialise(setup))
                    .matches(e -> e.reason() == reason)
                    .withMessageContaining(why));
    assertThat(cost.written()).isZero();
  }

  private static Transport failingAtThePin(Transport card) {
    return command -> {
      if (command.ins() == 0x24 && command.p2() == 1) {
        throw new IOException("Pulled");
      }
      return card.transmit(command);
    };
  }
}
