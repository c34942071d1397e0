package org.p15kit.pkcs15;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.p15kit.pkcs15.model.PinException.Reason;
import org.p15kit.pkcs15.model.PinRole;
import org.p15kit.pkcs15.model.PinStatus;
import org.p15kit.pkcs15.model.RefusedException;
import org.p15kit.pkcs15.model.Setup;
import org.p15kit.pkcs15.syntax.DirectoryKind;
import org.p15kit.pkcs15.syntax.Flags;
import org.p15kit.pkcs15.syntax.PinAttributes;
import org.p15kit.pkcs15.syntax.PinFlag;
import org.p15kit.pkcs15.syntax.PinType;
import org.p15kit.pkcs15.syntax.Pkcs15Object;
import org.p15kit.pkcs15.syntax.TokenFlag;
import org.p15kit.sim.SimulatedCard;

class PinTest {
  private static final char[] WRONG = "654321".toCharArray();
  private static final char[] NEW = "24680".toCharArray();

  @Test
  void theLastTryIsSpentOnlyWhenAllowedAndThePukGivesThemBack() throws IOException {
    try (Token token = Token.open(Cards.Kind.NATIVE.with(0).terminal())) {
      Pin pin = token.pin(PinRole.USER);
      assertThat(Refusals.pin(Reason.WRONG, token, t -> t.login(WRONG)).triesLeft()).hasValue(2);
      Refusals.pin(Reason.WRONG, token, t -> pin.change(WRONG, NEW));
      Refusals.pin(Reason.LAST_TRY, token, t -> t.login(Cards.PIN));
      Refusals.pin(Reason.LAST_TRY, token, t -> pin.change(Cards.PIN, NEW));
      assertThat(pin.status()).isEqualTo(new PinStatus(false, 1));
      Refusals.pin(Reason.BLOCKED, token, t -> pin.allowLastTry().verify(WRONG));
      Refusals.pin(Reason.BLOCKED, token, t -> pin.allowLastTry().verify(Cards.PIN));
      assertThat(Refusals.pin(Reason.WRONG, token, t -> pin.unblock(WRONG, NEW)))
          .hasMessageContaining("Wrong PUK: 9 tries left");
      pin.unblock(Cards.PUK, NEW);
      assertThat(pin.status().verified()).isTrue();
      pin.change(NEW, WRONG);
      token.login(WRONG);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "123", "12345a", "12345678901234567"})
  void aValueThatCannotBeThePinCostsNoTry(String value) throws IOException {
    try (Token token = Token.open(Cards.Kind.NATIVE.with(0).terminal())) {
      Pin pin = token.pin(PinRole.USER);
      char[] bad = value.toCharArray();
      Refusals.pin(Reason.MALFORMED, token, t -> t.login(bad));
      Refusals.pin(Reason.MALFORMED, token, t -> pin.change(Cards.PIN, bad));
      Refusals.pin(Reason.MALFORMED, token, t -> pin.unblock(Cards.PUK, bad));
      assertThat(pin.status().triesLeft()).isEqualTo(3);
      assertThat(token.pin(PinRole.PUK).status().triesLeft()).isEqualTo(10);
    }
  }

  @Test
  void aPassphraseKeepsItsCaseAndTheSoPinCanBeChanged() throws IOException {
    char[] phrase = "Gr\u00fcn wiese".toCharArray();
    Setup setup = Setup.of(phrase).withPuk(Cards.PUK).withSoPin(Cards.SO_PIN);
    try (Token token = Token.open(Cards.initialised(SimulatedCard.blank(), setup, 0).terminal())) {
      Refusals.pin(Reason.WRONG, token, t -> t.login("GR\u00dcN WIESE".toCharArray()));
      token.login(phrase);
      token.pin("SO PIN").change(Cards.SO_PIN, NEW);
      assertThat(token.pin(PinRole.SO).status().verified()).isTrue();
      Refusals.refused(
          RefusedException.Reason.POLICY,
          "cannot be unblocked",
          () -> token.pin(PinRole.SO).unblock(Cards.PUK, NEW));
    }
  }

  @Test
  void closingLeavesNoPinVerifiedForTheNextProgram() throws IOException {
    SimulatedCard card = Cards.Kind.NATIVE.with(0);
    Cards.run(card, Token::contents);
    try (Token token = Token.open(card.terminal())) {
      assertThat(token.pin(PinRole.USER).status()).isEqualTo(new PinStatus(false, 3));
    }
  }

  @ParameterizedTest
  @EnumSource(names = {"INTEGRITY_PROTECTED", "CONFIDENTIALITY_PROTECTED"})
  void aPinThatDemandsSecureMessagingGoesOnlyThroughAChannel(PinFlag flag) throws IOException {
    Disguise card = withPin(Issuer.pin(flag));
    List<Integer> plain = new ArrayList<>();
    card.card.addListener((command, answer) -> plain.add(command[1] & 0xFF));
    Refusals.refused(
        RefusedException.Reason.UNSUPPORTED, "secure messaging", () -> card.run(Token::contents));
    assertThat(plain).isNotEmpty().doesNotContain(0x20);
    List<Integer> wrapped = new ArrayList<>();
    TokenOptions options =
        TokenOptions.defaults()
            .withSecureChannel(
                inner ->
                    command -> {
                      wrapped.add(command.ins());
                      return inner.transmit(command);
                    });
    try (Token token = Token.open(card, options)) {
      token.login(Cards.PIN);
    }
    assertThat(wrapped).contains(0x20);
  }

  @Test
  void disabledOperationsAreNotAttempted() throws IOException {
    try (Token token =
        Token.open(withPin(Issuer.pin(PinFlag.CHANGE_DISABLED, PinFlag.UNBLOCK_DISABLED)))) {
      Pin pin = token.pin(PinRole.USER);
      Refusals.refused(
          RefusedException.Reason.POLICY, "be changed", () -> pin.change(Cards.PIN, NEW));
      Refusals.refused(
          RefusedException.Reason.POLICY, "be unblocked", () -> pin.unblock(Cards.PUK, NEW));
    }
  }

  @ParameterizedTest
  @CsvSource({
    "EXCHANGE_REF_DATA, 002400010b3132333435363234363830",
    "INITIALIZED, 00240101053234363830"
  })
  void exchangeRefDataDecidesWhetherTheOldPinIsSentAlong(PinFlag flag, String expected)
      throws IOException {
    Disguise card = withPin(Issuer.pin(flag));
    List<String> sent = new ArrayList<>();
    card.card.addListener((command, answer) -> sent.add(HexFormat.of().formatHex(command)));
    card.run(token -> token.pin(PinRole.USER).change(Cards.PIN, NEW));
    assertThat(sent).filteredOn(command -> command.startsWith("0024")).first().isEqualTo(expected);
  }

  @Test
  void aLocalPinsPathIsSelectedFirst() throws IOException {
    PinAttributes rules =
        PinAttributes.of(
            Flags.of(PinFlag.LOCAL),
            PinType.ASCII_NUMERIC,
            4,
            0,
            8,
            1,
            null,
            Issuer.path("3F004000"));
    Disguise card = withPin(Pkcs15Object.pin(Issuer.common("local", null), Issuer.AUTH_ID, rules));
    List<String> sent = new ArrayList<>();
    card.card.addListener((command, answer) -> sent.add(HexFormat.of().formatHex(command)));
    card.run(token -> {});
    assertThat(sent).endsWith("00a4080c024000", "00200001", "0020000106313233343536");
  }

  private static Disguise withPin(Pkcs15Object pin) {
    return new Issuer()
        .directory("3F004000", null)
        .directory("3F005015", null)
        .file("3F0050155032", Issuer.info("card", TokenFlag.LOGIN_REQUIRED))
        .file("3F0050155031", Issuer.listed(DirectoryKind.AUTH_OBJECTS, "4401"))
        .file("3F0050154401", pin)
        .issue();
  }
}
