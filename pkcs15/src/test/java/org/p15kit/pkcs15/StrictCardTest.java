package org.p15kit.pkcs15;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;

import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import javax.smartcardio.Card;
import javax.smartcardio.CardException;
import javax.smartcardio.CardTerminal;
import javax.smartcardio.CommandAPDU;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.p15kit.keys.model.KeyUsage;
import org.p15kit.keys.model.Policy;
import org.p15kit.keys.model.Secret;
import org.p15kit.keys.otp.Hash;
import org.p15kit.pkcs15.model.ComputedOn;
import org.p15kit.pkcs15.model.NoRoomException;
import org.p15kit.pkcs15.model.PersonaliseOptions;
import org.p15kit.pkcs15.model.PinException;
import org.p15kit.pkcs15.model.PinRole;
import org.p15kit.pkcs15.model.Setup;
import org.p15kit.pkcs15.torn.Interruptions;
import org.p15kit.pkcs15.torn.Scenario;
import org.p15kit.sim.CardOptions;
import org.p15kit.sim.SimulatedCard;
import org.p15kit.sim.Strictness;

/** The driver on a card with every strict setting, which other programs use between its calls. */
class StrictCardTest {
  private static final CardOptions STRICT =
      CardOptions.defaults().withStrictness(Strictness.values());
  private static final String AID = "A000000063504B43532D3135";
  private static final String CARD_MANAGER = "A000000151000000";

  private final SimulatedCard card = SimulatedCard.blank(STRICT);

  @Test
  void aLoginLastsFromCallToCall() throws IOException {
    try (Token token = Token.open(card.terminal())) {
      token.initialise(Cards.setup());
      token.personalise(Keys.range(0, 3));
      card.faults().idle(Duration.ofMinutes(1));
      token.deleteKey("key-1");
      assertThat(token.applications()).hasSize(1);
      assertThat(token.otp("key-0").next()).isEqualTo(code("key-0"));
    }
    try (Token token = Token.open(card.terminal())) {
      token.login(Cards.PIN);
      assertThat(token.check()).isEmpty();
      assertThat(token.otp("key-2").next()).isEqualTo(code("key-2"));
    }
  }

  @Test
  void aKeysOwnPinLastsToo() throws IOException {
    try (Token token = Token.open(card.terminal())) {
      token.initialise(Cards.setup());
      token.personalise(Keys.of(Keys.guarded("own"), Keys.pinKey("4711")));
    }
    try (Token token = Token.open(card.terminal())) {
      token.login(Cards.PIN);
      token.otp("own").pin().verify("4711".toCharArray());
      assertThat(token.otp("own").next()).isEqualTo(code("own"));
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {AID, CARD_MANAGER})
  void aLoginThatAnotherProgramEndedIsAskedForAgain(String selected) throws Exception {
    Cards.initialised(card, Cards.setup(), 2);
    CardTerminal terminal = card.terminal();
    try (Token token = Token.open(terminal)) {
      token.login(Cards.PIN);
      selectAsAnotherProgram(terminal, selected);
      byte[] before = card.dump();
      List<byte[]> sent = commands();

      assertThat(token.contents().keys()).hasSize(2);
      assertThatExceptionOfType(PinException.class)
          .isThrownBy(() -> token.deleteKey("key-0"))
          .matches(e -> e.reason() == PinException.Reason.REQUIRED && e.pinId().equals("01"));

      assertThat(card.dump()).isEqualTo(before);
      assertThat(sent).as("no PIN is sent unasked").noneMatch(c -> c[1] == 0x20 && c.length > 5);
      token.login(Cards.PIN);
      assertThat(token.otp("key-0").next()).isEqualTo(code("key-0"));
    }
  }

  @Test
  void everyFirstCallFindsTheApplet() throws IOException {
    String chip = first(card.terminal(), TokenOptions.defaults(), Token::chipId).orElseThrow();
    Cards.initialised(card, Cards.setup(), 1);
    TokenOptions chosen = TokenOptions.defaults().withApplication(AID);

    assertThat(first(card.terminal(), chosen, Token::chipId)).hasValue(chip);
    assertThat(first(card.terminal(), chosen, Token::serial)).isEqualTo(Keys.SERIAL);
    assertThat(first(card.terminal(), chosen, Token::applications)).hasSize(1);
  }

  @Test
  void aCardOfNoKnownFamilyIsReadAndUsed() throws IOException {
    CardOptions options =
        CardOptions.defaults()
            .withStrictness(
                Strictness.PLAIN_SELECT, Strictness.OTHER_APPLET, Strictness.RESELECT_LOGS_OUT);
    Disguise unknown =
        new Disguise(Cards.initialised(SimulatedCard.blank(options), Cards.setup(), 1));
    TokenOptions chosen = TokenOptions.defaults().withApplication(AID);

    assertThat(first(unknown, chosen, Token::serial)).isEqualTo(Keys.SERIAL);
    try (Token token = Token.open(unknown)) {
      token.login(Cards.PIN);
      assertThat(token.otp("key-0").next()).isEqualTo(code("key-0"));
    }
  }

  @Test
  void erasingTakesAnSoPinFromAnEarlierCall() throws IOException {
    Cards.initialised(card, Cards.setup(), 1);
    try (Token token = Token.open(card.terminal())) {
      token.pin(PinRole.SO).verify(Cards.SO_PIN);
      token.initialise(Cards.setup().withSoPin("55556666".toCharArray()).withErase(true));
      token.personalise(Keys.range(1, 2));
      assertThat(token.otp("key-1").next()).isEqualTo(code("key-1"));
    }
  }

  @Test
  void anEraseWhoseKeyWouldNotFitACommandWipesNothing() throws IOException {
    Cards.initialised(card, Cards.setup(), 1);
    byte[] before = card.dump();
    Setup records = Cards.setup().withLayout(Setup.Layout.RECORDS).withErase(true);
    PersonaliseOptions options = PersonaliseOptions.defaults().withSetup(records);

    try (Token token = Token.open(card.terminal())) {
      assertThatExceptionOfType(NoRoomException.class)
          .isThrownBy(() -> token.personalise(Keys.of(Keys.hotp("x".repeat(64))), options));
    }

    assertThat(card.dump()).isEqualTo(before);
  }

  @Test
  void longKeysStayInThePoolAndLongMessagesAreChained() throws IOException {
    Cards.initialised(card, Cards.setup(), 0);
    byte[] longKey = "k".repeat(129).getBytes(US_ASCII);
    byte[] message = new byte[200];
    Policy integrity = Policy.builder().usages(List.of(KeyUsage.INTEGRITY)).build();
    Cards.run(
        card,
        token -> {
          token.personalise(
              Keys.of(
                  Keys.hotp("long").secret(Secret.copyOf(longKey)),
                  Keys.hotp("mac").policy(integrity)));

          assertThat(token.key("long").computedOn()).isEqualTo(ComputedOn.HOST);
          assertThat(token.otp("long").next()).isEqualTo(Keys.code(longKey, 0));
          assertThat(token.key("mac").computedOn()).isEqualTo(ComputedOn.CARD);
          assertThat(token.mac("mac", Hash.SHA1, message))
              .isEqualTo(Keys.hmac("HmacSHA1", Keys.secret("mac"), message));
        });
  }

  /** The first is longer than the last, so that its place takes it; the second is shorter. */
  @ParameterizedTest
  @ValueSource(ints = {0, 1})
  void entriesLargerThanACommandSurviveEveryCutOfADelete(int victim) throws IOException {
    List<String> ids = List.of("a".repeat(64), "b".repeat(50), "c".repeat(60));
    Cards.initialised(card, Cards.setup(), 0);
    for (String id : ids) {
      Cards.run(card, token -> token.personalise(Keys.of(Keys.hotp(id).friendlyName(id + id))));
    }
    Cards.Job delete = Scenario.again(token -> token.deleteKey(ids.get(victim)));

    new Interruptions(
            card,
            SimulatedCard::terminal,
            terminal -> Cards.run(terminal, delete),
            Keys.secret(ids.get(victim)))
        .cutAndFailEveryWrite();

    Cards.run(card, delete);
    assertThat(Cards.entriesBeforeAnyGap(card)).hasSize(2);
  }

  private List<byte[]> commands() {
    List<byte[]> sent = new ArrayList<>();
    card.addListener((command, response) -> sent.add(command.clone()));
    return sent;
  }

  private <T> T first(CardTerminal terminal, TokenOptions options, Cards.Question<T> question)
      throws IOException {
    try (Token token = Token.open(terminal, options)) {
      return question.of(token);
    } finally {
      card.faults().reset();
    }
  }

  private static void selectAsAnotherProgram(CardTerminal terminal, String aid)
      throws CardException {
    Card other = terminal.connect("*");
    CommandAPDU select = new CommandAPDU(0, 0xA4, 4, 0, HexFormat.of().parseHex(aid));
    assertThat(other.getBasicChannel().transmit(select).getSW()).isEqualTo(0x9000);
    other.disconnect(false);
  }

  private static String code(String id) {
    return Keys.code(Keys.secret(id), 0);
  }
}
